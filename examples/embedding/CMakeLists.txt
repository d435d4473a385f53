# Uses an installed hitless, or with -DHITLESS_GIT=URL, fetches and builds one.
cmake_minimum_required(VERSION 3.25)
project(provision LANGUAGES C CXX)

if(HITLESS_GIT)
  include(FetchContent)
  FetchContent_Declare(hitless GIT_REPOSITORY ${HITLESS_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(hitless)
else()
  find_package(hitless 0.1 REQUIRED)
endif()

add_executable(provision_cpp provision.cpp)
target_link_libraries(provision_cpp PRIVATE hitless::hitless)

add_executable(provision_c provision.c)
target_link_libraries(provision_c PRIVATE hitless::hitless)

add_executable(controller controller.cpp)
target_link_libraries(controller PRIVATE hitless::hitless)
