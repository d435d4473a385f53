add_library(hitless_pricing STATIC
  basin.cpp
  column.cpp
  diagram.cpp
  diagram_pricer.cpp
  edge_order.cpp
  flow.cpp
  frontier.cpp
  local_search.cpp
  method.cpp
  neighbourhood.cpp
  paths.cpp
  relaxation.cpp
  routing.cpp
  search.cpp
  search_walk.cpp
  steiner.cpp
  streams.cpp
  systematic.cpp
)
target_link_libraries(hitless_pricing PUBLIC hitless_model TBB::tbb)
