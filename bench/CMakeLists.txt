find_package(benchmark REQUIRED)

add_executable(unmill_bench main.cpp ratios.cpp stages.cpp)
target_link_libraries(unmill_bench PRIVATE unmill::cli benchmark::benchmark)
set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS UNMILL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# OpenCASCADE's own CMake package insists on its viewer's libraries too, so its parts are found one by one.
find_path(OCCT_HEADERS STEPControl_Reader.hxx PATH_SUFFIXES opencascade)
find_library(OCCT_STEP NAMES TKSTEP TKDESTEP)
if(OCCT_HEADERS AND OCCT_STEP)
    cmake_path(GET OCCT_STEP PARENT_PATH occt_folder)
    target_sources(unmill_bench PRIVATE opencascade.cpp)
    target_compile_definitions(unmill_bench PRIVATE UNMILL_HAS_OPENCASCADE)
    target_include_directories(unmill_bench SYSTEM PRIVATE "${OCCT_HEADERS}")
    target_link_directories(unmill_bench PRIVATE "${occt_folder}")
    target_link_libraries(unmill_bench PRIVATE "${OCCT_STEP}" TKXSBase TKBRep TKernel)
endif()
