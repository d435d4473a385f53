# cmake --install, find_package, pkg-config and the Debian package. The installed tree can be moved.
include(CMakePackageConfigHelpers)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/hitless)
install(TARGETS hitless_library EXPORT hitless)
install(DIRECTORY include/hitless TYPE INCLUDE)
install(EXPORT hitless NAMESPACE hitless:: FILE hitlessConfig.cmake DESTINATION ${config_dir})
# A program written against one release works with every later one.
write_basic_package_version_file(hitlessConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/hitlessConfigVersion.cmake DESTINATION ${config_dir})

file(RELATIVE_PATH lib_to_include ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/hitless.pc.in hitless.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/hitless.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(FILES README.md cmake/copyright TYPE DOC)
install(DIRECTORY docs examples TYPE DOC)
if(TARGET hitless_cli)
  install(TARGETS hitless_cli)
  install(FILES ${PROJECT_BINARY_DIR}/cli/hitless.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The hitless project" CACHE STRING "The package's maintainer")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION net)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "The program, the library for C++ and C, and its headers.")
  include(CPack)
endif()
