add_library(hitless_live STATIC
  design_catalogue.cpp
  group_edits.cpp
  installed_groups.cpp
  live_destination.cpp
  planner.cpp
  replanning.cpp
  spare_streams.cpp
  transaction.cpp
)
target_link_libraries(hitless_live PUBLIC hitless_engine PRIVATE fmt::fmt)
hitless_compile_in_batches(hitless_live)
