add_executable(hitless_cli
  bound.cpp
  compare.cpp
  console.cpp
  convert.cpp
  interrupt.cpp
  lp.cpp
  main.cpp
  plan.cpp
  summary.cpp
  threads.cpp
  verify.cpp
)
target_link_libraries(hitless_cli PRIVATE hitless_engine hitless_io CLI11::CLI11)
target_compile_definitions(hitless_cli PRIVATE HITLESS_VERSION="${PROJECT_VERSION}")
set_target_properties(hitless_cli PROPERTIES OUTPUT_NAME hitless RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
