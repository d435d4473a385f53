find_package(CLI11 REQUIRED)

add_executable(hitless_cli
  arguments.cpp
  availability.cpp
  bound.cpp
  commands.cpp
  compare.cpp
  console.cpp
  convert.cpp
  export.cpp
  flags.cpp
  interrupt.cpp
  limits.cpp
  lp.cpp
  main.cpp
  mpi_session.cpp
  plan.cpp
  protection.cpp
  replan.cpp
  report.cpp
  simulate.cpp
  simulate_trees.cpp
  solve_session.cpp
  summary.cpp
  threads.cpp
  verify.cpp
)
target_link_libraries(hitless_cli PRIVATE hitless_live hitless_report CLI11::CLI11)
hitless_compile_in_batches(hitless_cli)
set_target_properties(hitless_cli PROPERTIES OUTPUT_NAME hitless RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(HITLESS_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  target_sources(hitless_cli PRIVATE ranks_mpi.cpp)
  target_link_libraries(hitless_cli PRIVATE MPI::MPI_CXX)
else()
  target_sources(hitless_cli PRIVATE ranks_none.cpp)
endif()

configure_file(hitless.1.in hitless.1 @ONLY)
