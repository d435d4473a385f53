find_package(GTest REQUIRED)
include(GoogleTest)
# Debian's own Python, which is the one that has its packages.
find_program(HITLESS_PYTHON python3 HINTS /usr/bin REQUIRED)

add_compile_options($<$<CONFIG:Release>:-O1>)  # They take longer to compile than to run.

add_executable(hitless_tests
  analysis/analysis_test.cpp
  analysis/failure_analysis_test.cpp
  analysis/shared_analysis_test.cpp
  engine/baselines_test.cpp
  engine/delay_test.cpp
  engine/destination_solver_test.cpp
  engine/failures_test.cpp
  engine/joint_test.cpp
  engine/linear_test.cpp
  engine/planning_test.cpp
  engine/scale_test.cpp
  engine/shared_test.cpp
  frames/codec_test.cpp
  frames/linear_codec_test.cpp
  frames/tree_codec_test.cpp
  io/columns_test.cpp
  io/graph_formats_test.cpp
  io/mps_test.cpp
  io/network_test.cpp
  io/option_mentions_test.cpp
  io/other_tools_test.cpp
  io/plan_json_test.cpp
  io/risks_test.cpp
  io/span_values_test.cpp
  io/table_shapes_test.cpp
  io/tables_test.cpp
  io/workbook_test.cpp
  live/c_test.cpp
  live/circuits_test.cpp
  live/failure_test.cpp
  live/group_edits_test.cpp
  live/limits_test.cpp
  live/planner_test.cpp
  live/protection_test.cpp
  live/trees_test.cpp
  live/watcher.cpp
  lp/branch_and_bound_test.cpp
  lp/dense_simplex_test.cpp
  lp/simplex_test.cpp
  model/bound_test.cpp
  model/exposure_test.cpp
  model/shared_plans_test.cpp
  model/traffic_test.cpp
  model/verifier_test.cpp
  pricing/code_tree_test.cpp
  pricing/directed_test.cpp
  pricing/exact_test.cpp
  pricing/greedy_cover_test.cpp
  pricing/greedy_trees_test.cpp
  pricing/linear_editor_test.cpp
  pricing/path_batch_test.cpp
  pricing/pricer_test.cpp
  report/outputs_test.cpp
  support/brute_force.cpp
  support/brute_force_failures.cpp
  support/brute_force_limits.cpp
  support/brute_force_shared.cpp
  support/networks.cpp
)
target_link_libraries(hitless_tests PRIVATE hitless_analysis hitless_backbone hitless_capi hitless_report GTest::gmock_main)
target_compile_definitions(hitless_tests PRIVATE HITLESS_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
hitless_compile_in_batches(hitless_tests)
gtest_discover_tests(hitless_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)

add_executable(hitless_concurrent live/concurrent.cpp)
target_link_libraries(hitless_concurrent PRIVATE hitless_live hitless_io)
add_test(NAME Concurrent COMMAND hitless_concurrent ${PROJECT_SOURCE_DIR}/examples/nsfnet.json)

# The arguments after the folder go to unittest.
function(add_python_test name folder)
  add_test(NAME ${name} COMMAND ${HITLESS_PYTHON} -B -m unittest ${ARGN} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "BUILD=${PROJECT_BINARY_DIR};HITLESS=$<TARGET_FILE:hitless_cli>;MPIEXEC=${MPIEXEC_EXECUTABLE}")
endfunction()

add_python_test(CommandLine cli)
set_tests_properties(CommandLine PROPERTIES COST 50 TIMEOUT 600)  # Long, so it starts early.
add_python_test(Harness bench)
add_python_test(Report report)
if(HITLESS_MPI)
  add_python_test(Ranks cli ranks)
endif()
if(HITLESS_INSTALL AND HITLESS_PYTHON_MODULE)
  add_python_test(Python python test_install)
  set_tests_properties(Python PROPERTIES COST 40)
endif()
if(HITLESS_INSTALL)
  add_python_test(Installed package test_package.Installed test_package.Debian)
  add_python_test(Fetched package test_package.Fetched)
  set_tests_properties(Fetched PROPERTIES COST 100 TIMEOUT 600)
endif()
