add_library(hitless_backbone STATIC backbone.cpp)
target_link_libraries(hitless_backbone PUBLIC hitless_model)

add_executable(hitless_generate generate.cpp)
target_link_libraries(hitless_generate PRIVATE hitless_backbone hitless_io)
set_target_properties(hitless_generate PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(hitless_latency latency/calls.cpp latency/main.cpp latency/replans.cpp)
target_link_libraries(hitless_latency PRIVATE hitless::hitless fmt::fmt)
set_target_properties(hitless_latency PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(hitless_blocking blocking/main.cpp)
target_link_libraries(hitless_blocking PRIVATE hitless::hitless fmt::fmt)
set_target_properties(hitless_blocking PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# It sees the LPs of a run by standing in for lp::run_primal, lp::run_dual and lp::DenseSimplex::solve, which the
# linker knows by these names.
set(run_primal _ZN7hitless2lp10run_primalERNS0_7TableauERKNS0_6LimitsE)
set(run_dual _ZN7hitless2lp8run_dualERNS0_7TableauERKNS0_6LimitsE)
set(solve_dense _ZN7hitless2lp12DenseSimplex5solveERKNS0_6LimitsE)
add_executable(hitless_simplex simplex.cpp)
target_compile_definitions(hitless_simplex PRIVATE HITLESS_RUN_PRIMAL="${run_primal}" HITLESS_RUN_DUAL="${run_dual}"
  HITLESS_SOLVE_DENSE="${solve_dense}")
target_link_options(hitless_simplex PRIVATE LINKER:--wrap=${run_primal} LINKER:--wrap=${run_dual}
  LINKER:--wrap=${solve_dense})
target_link_libraries(hitless_simplex PRIVATE hitless_engine hitless_io)
set_target_properties(hitless_simplex PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(HITLESS_BENCHMARKS)
  find_package(benchmark REQUIRED)
  add_executable(hitless_benchmarks benchmarks.cpp frames.cpp)
  target_link_libraries(hitless_benchmarks PRIVATE hitless_backbone hitless_engine hitless_frames ${ISAL_LIBRARY}
                        benchmark::benchmark_main)
  target_include_directories(hitless_benchmarks SYSTEM PRIVATE ${ISAL_INCLUDE_DIR})
  set_target_properties(hitless_benchmarks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()
