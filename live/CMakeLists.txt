add_library(hitless_live STATIC
  circuits.cpp
  delay_budget.cpp
  design_catalogue.cpp
  disjoint_routes.cpp
  group_edits.cpp
  group_service.cpp
  inherited_limits.cpp
  installed_groups.cpp
  installed_trees.cpp
  ledger.cpp
  limited_admission.cpp
  limiter.cpp
  live_destination.cpp
  planner.cpp
  replanning.cpp
  roster.cpp
  saved_circuits.cpp
  service.cpp
  signal_routes.cpp
  spare_streams.cpp
  transaction.cpp
  tree_designs.cpp
  tree_router.cpp
  tree_service.cpp
)
target_link_libraries(hitless_live PUBLIC hitless_engine PRIVATE fmt::fmt)
hitless_compile_in_batches(hitless_live)
