add_library(hitless_frames STATIC
  codec.cpp
  coefficients.cpp
  linear_codec.cpp
  masks.cpp
  matrix.cpp
  outage.cpp
  payloads.cpp
  recovery.cpp
  tree_codec.cpp
  weighted_sums.cpp
)
target_link_libraries(hitless_frames PUBLIC hitless_model PRIVATE ${ISAL_LIBRARY})
target_include_directories(hitless_frames SYSTEM PRIVATE ${ISAL_INCLUDE_DIR})
hitless_compile_in_batches(hitless_frames)
