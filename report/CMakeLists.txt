# The page's files become string literals. The scripts share one scope, in this order.
set(scripts data.js failure.js linear.js recovery.js shared.js layout.js table.js headline.js map.js overlay.js
            code.js trees.js backups.js outcome.js inspector.js details.js main.js)

function(literal_of variable)
  foreach(name IN LISTS ARGN)
    file(READ web/${name} text)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS web/${name})
    string(APPEND literals "${separator}R\"file(${text})file\"")
    set(separator ", ")
  endforeach()
  set(${variable} "${literals}" PARENT_SCOPE)
endfunction()

literal_of(PAGE page.html)
literal_of(STYLE style.css)
literal_of(SCRIPTS ${scripts})
configure_file(web.h.in generated/report/web.h @ONLY)

add_library(hitless_report STATIC
  comparison_rows.cpp
  duties.cpp
  failure_names.cpp
  figures.cpp
  geojson.cpp
  mps_models.cpp
  page.cpp
  protection.cpp
  recoveries.cpp
  result_json.cpp
  review.cpp
  revision.cpp
  routes.cpp
  signal_paths.cpp
  simulation_json.cpp
  span_loads.cpp
  table_kinds.cpp
  tables.cpp
  tree_ways.cpp
  verification.cpp
  wording.cpp
  workbook.cpp
)
target_include_directories(hitless_report PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_link_libraries(hitless_report PUBLIC hitless_analysis hitless_engine hitless_io hitless_live)
hitless_compile_in_batches(hitless_report)
