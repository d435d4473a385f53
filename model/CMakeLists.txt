add_library(hitless_model STATIC
  backups.cpp
  bound.cpp
  code_statistics.cpp
  cycle_verifier.cpp
  decoding.cpp
  delay_verifier.cpp
  delays.cpp
  exposure.cpp
  failures.cpp
  graph.cpp
  legs.cpp
  limits.cpp
  linear_decoding.cpp
  loads.cpp
  network.cpp
  parallel.cpp
  plan.cpp
  remains.cpp
  schemes.cpp
  survival.cpp
  traffic.cpp
  tree_verifier.cpp
  verifier.cpp
)
target_link_libraries(hitless_model PUBLIC Boost::headers TBB::tbb PRIVATE fmt::fmt)
hitless_compile_in_batches(hitless_model)
