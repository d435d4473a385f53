add_library(hitless_analysis STATIC
  analysis.cpp
  backup_restoration.cpp
  backups.cpp
  broken_limits.cpp
  comparison.cpp
  cut.cpp
  cycles.cpp
  demand_delays.cpp
  groups.cpp
  losses.cpp
  simulation.cpp
  timing.cpp
  tree_trial.cpp
  trees.cpp
  trial.cpp
  unprotected.cpp
)
target_link_libraries(hitless_analysis PUBLIC hitless_engine hitless_pricing hitless_frames PRIVATE fmt::fmt)
hitless_compile_in_batches(hitless_analysis)
