add_library(hitless_capi STATIC loading.cpp options.cpp planner.cpp planning.cpp)
target_link_libraries(hitless_capi PUBLIC hitless_live hitless_io)
hitless_compile_in_batches(hitless_capi)
