include(CMakeFindDependencyMacro)

find_dependency(Eigen3 3.4 NO_MODULE)
find_dependency(fmt)
find_dependency(TBB)
find_dependency(tomlplusplus 3.3)
find_dependency(ZLIB)

include("${CMAKE_CURRENT_LIST_DIR}/unmill-targets.cmake")
