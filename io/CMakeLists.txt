add_library(hitless_io STATIC
  assemble.cpp
  files.cpp
  formats.cpp
  json_field.cpp
  json_writer.cpp
  lengths.cpp
  load.cpp
  mps.cpp
  network_json.cpp
  node_names.cpp
  plan_json.cpp
  sndlib.cpp
  sndlib_native.cpp
  sndlib_xml.cpp
  text.cpp
  xml.cpp
)
target_link_libraries(hitless_io PUBLIC hitless_model hitless_lp fmt::fmt nlohmann_json::nlohmann_json PRIVATE pugixml::pugixml)
