cmake_minimum_required(VERSION 3.25)
project(hitless VERSION 0.1.0 DESCRIPTION "Plans diversity coding for backbone networks" LANGUAGES CXX)

option(HITLESS_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(HITLESS_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(HITLESS_FUZZ "Link the libFuzzer targets, which needs Clang" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(pugixml REQUIRED)
find_package(TBB REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)

# A fused multiply-add rounds differently, and would make plans depend on the processor.
add_compile_options(-ffp-contract=off -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                    -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 gives these wrongly, inside std::string and Boost's small_vector.
  add_compile_options(-Wno-restrict -Wno-stringop-overread)
endif()
add_compile_definitions(BOOST_ALLOW_DEPRECATED_HEADERS)
include_directories(${PROJECT_SOURCE_DIR})

add_subdirectory(model)
add_subdirectory(lp)
add_subdirectory(pricing)
add_subdirectory(engine)
add_subdirectory(io)
add_subdirectory(cli)
add_subdirectory(bench)
if(HITLESS_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(tests/fuzz)
endif()
