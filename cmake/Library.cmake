# The shared library, hitless::hitless. What it links is its own affair, so its users need no other headers.
set(parts hitless_model hitless_lp hitless_pricing hitless_engine hitless_live hitless_frames hitless_analysis
          hitless_io hitless_report hitless_capi)
list(TRANSFORM parts REPLACE ".+" "$<TARGET_OBJECTS:\\0>" OUTPUT_VARIABLE objects)
add_library(hitless_library SHARED ${objects})
add_library(hitless::hitless ALIAS hitless_library)
target_link_libraries(hitless_library PRIVATE ${parts})
target_include_directories(hitless_library INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(hitless_library INTERFACE cxx_std_20)
set_target_properties(hitless_library PROPERTIES
  OUTPUT_NAME hitless EXPORT_NAME hitless LINKER_LANGUAGE CXX LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
