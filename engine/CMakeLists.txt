add_library(hitless_engine STATIC
  baselines.cpp
  bound.cpp
  compare.cpp
  master/column_generation.cpp
  master/corner_relaxation.cpp
  master/covering.cpp
  master/covering_solver.cpp
  master/integer_step.cpp
  master/master_lp.cpp
  master/residues.cpp
  master/restricted_mip.cpp
  master/rounding.cpp
  options.cpp
  planning.cpp
  schedule/budget_policy.cpp
  schedule/destination_solver.cpp
  schedule/dispatcher.cpp
  schedule/scheduler.cpp
  schedule/solve_context.cpp
  schemes/destination_problem.cpp
  schemes/linear_code.cpp
  schemes/pcycles.cpp
  schemes/scheme_solver.cpp
  schemes/single_block.cpp
  schemes/two_step.cpp
  schemes/xor_codes.cpp
)
target_link_libraries(hitless_engine PUBLIC hitless_model hitless_lp hitless_pricing PRIVATE fmt::fmt)
target_compile_definitions(hitless_engine PRIVATE HITLESS_VERSION="${PROJECT_VERSION}")
hitless_compile_in_batches(hitless_engine)
