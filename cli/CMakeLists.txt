find_package(CLI11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources "${CMAKE_CURRENT_SOURCE_DIR}/main.cpp")
add_library(unmill_cli STATIC ${sources})
add_library(unmill::cli ALIAS unmill_cli)
target_link_libraries(unmill_cli PUBLIC unmill::views PRIVATE CLI11::CLI11)
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_DEFINITIONS UNMILL_VERSION="${PROJECT_VERSION}")
unmill_join_sources(unmill_cli)
include(html/assets.cmake)

add_executable(unmill main.cpp)
target_link_libraries(unmill PRIVATE unmill::cli)
set_target_properties(unmill PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
