# hitless._core, with the library linked in. python/backend packs it into a wheel.
find_program(HITLESS_PYTHON python3 HINTS /usr/bin REQUIRED)
set(Python_EXECUTABLE ${HITLESS_PYTHON})
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

Python_add_library(hitless_python MODULE WITH_SOABI core.cpp)
target_link_libraries(hitless_python PRIVATE hitless_live hitless_report pybind11::headers)
target_compile_options(hitless_python PRIVATE $<$<CONFIG:Release>:-Os>)  # It only passes calls on.
target_link_options(hitless_python PRIVATE LINKER:--exclude-libs,ALL)  # So that it cannot clash with libhitless.so.
set_target_properties(hitless_python PROPERTIES OUTPUT_NAME _core)
