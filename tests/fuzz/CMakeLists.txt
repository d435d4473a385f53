# Without the fuzz preset there is no libFuzzer to link, but the target is still compiled, so that it cannot rot.
if(NOT HITLESS_FUZZ)
  add_library(hitless_fuzz_check OBJECT readers.cpp)
  target_link_libraries(hitless_fuzz_check PRIVATE hitless_io)
  target_compile_definitions(hitless_fuzz_check PRIVATE HITLESS_FUZZ_TARGET="auto")
  return()
endif()

foreach(format IN ITEMS auto gml json mps plan sndlib table xml)
  add_executable(fuzz_${format} readers.cpp)
  target_link_libraries(fuzz_${format} PRIVATE hitless_io)
  target_compile_definitions(fuzz_${format} PRIVATE HITLESS_FUZZ_TARGET="${format}")
  target_link_options(fuzz_${format} PRIVATE -fsanitize=fuzzer)
endforeach()
