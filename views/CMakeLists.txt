find_package(tomlplusplus 3.3 REQUIRED)

unmill_layer(views unmill::recognition)
target_link_libraries(unmill_views PRIVATE tomlplusplus::tomlplusplus)
