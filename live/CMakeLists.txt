add_library(hitless_live STATIC
  catalogue.cpp
  planner.cpp
  revision.cpp
  site.cpp
  station.cpp
  surgery.cpp
  transaction.cpp
)
target_link_libraries(hitless_live PUBLIC hitless_engine PRIVATE fmt::fmt)
