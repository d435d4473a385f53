add_library(hitless_capi STATIC options.cpp planner.cpp)
target_link_libraries(hitless_capi PUBLIC hitless_live hitless_io)
hitless_compile_in_batches(hitless_capi)
