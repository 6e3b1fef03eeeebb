cmake_minimum_required(VERSION 3.25)
project(unmill VERSION 0.1.0 LANGUAGES CXX)

option(UNMILL_TESTS "Build the tests" ON)
option(UNMILL_BROWSER_TESTS "Add the tests of the HTML report, which need Chromium and Node.js" OFF)
option(UNMILL_BENCH "Build the benchmarks" OFF)
option(UNMILL_PYTHON "Build the Python module" OFF)
option(UNMILL_JOIN_SOURCES "Compile the sources of a folder as one text, which takes a third of the time" ON)
option(UNMILL_SANITIZE "Build with the address and undefined-behaviour sanitizers, and add the fuzzers" OFF)
option(UNMILL_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # With paths made relative, any build folder directly inside any copy of the sources finds the same objects.
    set(CMAKE_CXX_COMPILER_LAUNCHER "${CMAKE_COMMAND}" -E env "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}"
                                    "${CCACHE_PROGRAM}")
endif()

find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)
find_package(ZLIB REQUIRED)

# Fused multiply-adds would make results differ from one processor to the next.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off -fno-math-errno -fno-trapping-math)
if(UNMILL_WERROR)
    add_compile_options(-Werror)
endif()

include(cmake/joining.cmake)
if(UNMILL_SANITIZE)
    include(cmake/sanitize.cmake)
endif()

# One library from every source below the current folder, which may use the libraries listed.
function(unmill_layer name)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
    add_library(unmill_${name} STATIC ${sources})
    add_library(unmill::${name} ALIAS unmill_${name})
    unmill_join_sources(unmill_${name})
    set_target_properties(unmill_${name} PROPERTIES EXPORT_NAME ${name})
    target_include_directories(unmill_${name} PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>")
    target_link_libraries(unmill_${name} PUBLIC ${ARGN})
endfunction()

add_subdirectory(brep)
add_subdirectory(regions)
add_subdirectory(recognition)
add_subdirectory(views)
add_subdirectory(cli)

# Most of the run time is in these, whose vector arithmetic gains from more inlining. The rest would only compile longer.
foreach(hot unmill_brep unmill_recognition)
    target_compile_options(${hot} PRIVATE $<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU>>:-O3>)
endforeach()

# One set of objects serves the program, the Python module and the installed libraries. Hidden symbols let the
# compiler inline in position-independent code as it does in any other.
set_target_properties(unmill_brep unmill_regions unmill_recognition unmill_views unmill_cli
                      PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)

include(cmake/install.cmake)

if(UNMILL_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()

if(UNMILL_PYTHON)
    add_subdirectory(python)
endif()

if(UNMILL_BENCH)
    add_subdirectory(bench)
endif()
