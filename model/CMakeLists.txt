add_library(hitless_model STATIC
  bound.cpp
  code_tree.cpp
  cycle_verifier.cpp
  decoding.cpp
  graph.cpp
  legs.cpp
  network.cpp
  plan.cpp
  traffic.cpp
  verifier.cpp
)
target_link_libraries(hitless_model PUBLIC Boost::headers PRIVATE fmt::fmt)
