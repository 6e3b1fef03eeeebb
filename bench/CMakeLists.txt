find_package(benchmark REQUIRED)

add_executable(unmill_bench main.cpp ratios.cpp stages.cpp)
target_link_libraries(unmill_bench PRIVATE unmill::cli benchmark::benchmark)
set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS UNMILL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

add_executable(unmill_bench_booleans booleans.cpp ../tests/brep/cells/operands.cpp)
target_link_libraries(unmill_bench_booleans PRIVATE unmill::cli)

add_executable(unmill_bench_models models.cpp)
target_link_libraries(unmill_bench_models PRIVATE unmill::cli)

add_executable(unmill_bench_cancel cancel.cpp ../tests/views/upkeep/blocks.cpp)
target_link_libraries(unmill_bench_cancel PRIVATE unmill::cli)

# OpenCASCADE's own CMake package insists on its viewer's libraries too, so its parts are found one by one.
find_path(OCCT_HEADERS STEPControl_Reader.hxx PATH_SUFFIXES opencascade)
find_library(OCCT_STEP NAMES TKSTEP TKDESTEP)
if(OCCT_HEADERS AND OCCT_STEP)
    cmake_path(GET OCCT_STEP PARENT_PATH occt_folder)
    add_executable(opencascade_read opencascade_read.cpp)
    target_link_libraries(opencascade_read PRIVATE unmill::brep)
    foreach(program opencascade_read unmill_bench unmill_bench_booleans unmill_bench_cancel)
        target_sources(${program} PRIVATE opencascade.cpp)
        target_compile_definitions(${program} PRIVATE UNMILL_HAS_OPENCASCADE)
        target_include_directories(${program} SYSTEM PRIVATE "${OCCT_HEADERS}")
        target_link_directories(${program} PRIVATE "${occt_folder}")
        target_link_libraries(${program} PRIVATE "${OCCT_STEP}" TKXSBase TKBO TKTopAlgo TKBRep TKG3d TKMath TKernel)
    endforeach()
endif()
