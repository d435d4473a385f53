find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
include(GoogleTest)

add_executable(hitless_tests
  engine/attempt_test.cpp
  engine/baselines_test.cpp
  engine/planning_test.cpp
  io/graph_formats_test.cpp
  io/mps_test.cpp
  io/network_test.cpp
  io/plan_json_test.cpp
  io/tables_test.cpp
  lp/branch_and_bound_test.cpp
  lp/simplex_test.cpp
  model/code_tree_test.cpp
  model/traffic_test.cpp
  model/verifier_test.cpp
  pricing/exact_test.cpp
  support/brute_force.cpp
  support/networks.cpp
)
target_link_libraries(hitless_tests PRIVATE hitless_backbone hitless_engine hitless_io GTest::gmock_main)
target_compile_definitions(hitless_tests PRIVATE HITLESS_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(hitless_tests PRIVATE $<$<CONFIG:Release>:-O1>)  # They take longer to compile than to run.
gtest_discover_tests(hitless_tests DISCOVERY_MODE PRE_TEST)

add_test(NAME CommandLine COMMAND Python3::Interpreter -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR}/cli)
set_tests_properties(CommandLine PROPERTIES ENVIRONMENT HITLESS=$<TARGET_FILE:hitless_cli>)

# Debian's own Python, which is the one that has its Matplotlib.
find_program(HITLESS_SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME Harness COMMAND ${HITLESS_SYSTEM_PYTHON} -B -m unittest discover -s ${CMAKE_CURRENT_SOURCE_DIR}/bench)
set_tests_properties(Harness PROPERTIES ENVIRONMENT BUILD=${PROJECT_BINARY_DIR})
