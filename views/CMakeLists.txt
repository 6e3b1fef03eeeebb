find_package(tomlplusplus 3.3 REQUIRED)

unmill_layer(views unmill::recognition)
target_link_libraries(unmill_views PRIVATE tomlplusplus::tomlplusplus)

# The standard feature classes are data, which is built in as a string.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS design/format/standard.toml)
file(READ design/format/standard.toml standard_library)
file(CONFIGURE OUTPUT standard_library.inc CONTENT "R\"toml(@standard_library@)toml\"\n" @ONLY)
set_source_files_properties(design/format/library.cpp PROPERTIES INCLUDE_DIRECTORIES "${CMAKE_CURRENT_BINARY_DIR}")
