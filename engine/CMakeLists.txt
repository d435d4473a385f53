add_library(hitless_engine STATIC
  attempt.cpp
  baselines.cpp
  bound.cpp
  call.cpp
  campaign.cpp
  compare.cpp
  corner.cpp
  covering.cpp
  destination.cpp
  dispatcher.cpp
  generation.cpp
  integer_step.cpp
  master.cpp
  options.cpp
  pcycles.cpp
  planning.cpp
  residues.cpp
  restricted.cpp
  rounding.cpp
  schedule.cpp
  single_block.cpp
  spare.cpp
  standing.cpp
  two_step.cpp
)
target_link_libraries(hitless_engine PUBLIC hitless_model hitless_lp hitless_pricing PRIVATE fmt::fmt)
target_compile_definitions(hitless_engine PRIVATE HITLESS_VERSION="${PROJECT_VERSION}")
