add_library(hitless_live STATIC
  design_catalogue.cpp
  group_edits.cpp
  group_service.cpp
  installed_groups.cpp
  installed_trees.cpp
  live_destination.cpp
  planner.cpp
  replanning.cpp
  service.cpp
  spare_streams.cpp
  transaction.cpp
  tree_designs.cpp
  tree_router.cpp
  tree_service.cpp
)
target_link_libraries(hitless_live PUBLIC hitless_engine PRIVATE fmt::fmt)
hitless_compile_in_batches(hitless_live)
