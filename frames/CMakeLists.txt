add_library(hitless_frames STATIC
  codec.cpp
  masks.cpp
  outage.cpp
)
target_link_libraries(hitless_frames PUBLIC hitless_model)
