# One instrumented build serves the tests and the fuzzers. Any finding ends the program.
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
    message(FATAL_ERROR "UNMILL_SANITIZE needs Clang")
endif()

string(REPLACE "-O2" "-O1" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
add_compile_definitions(_GLIBCXX_ASSERTIONS)
add_compile_options(-gline-tables-only -fsanitize=address,undefined -fno-sanitize=vptr,function,object-size
                    -fno-sanitize-recover=all "-fsanitize-ignorelist=${CMAKE_CURRENT_LIST_DIR}/sanitize_ignored.txt"
                    "SHELL:-Xclang -fno-pch-timestamp")
add_link_options(-fsanitize=address,undefined)

# A precompiled header holds whole paths, so these objects are not shared between copies of the sources.
if(CCACHE_PROGRAM)
    set(CMAKE_CXX_COMPILER_LAUNCHER "${CMAKE_COMMAND}" -E env CCACHE_SLOPPINESS=pch_defines,time_macros
                                    "${CCACHE_PROGRAM}")
endif()

# The targets have the same flags, and share the headers that take a quarter of the time to compile.
function(unmill_share_headers first)
    target_precompile_headers(${first} PRIVATE <algorithm> <filesystem> <functional> <map> <numeric> <set>
                              <unordered_map> <fmt/format.h> "${PROJECT_SOURCE_DIR}/brep/topology/solid.h")
    foreach(target ${ARGN})
        target_precompile_headers(${target} REUSE_FROM ${first})
    endforeach()
endfunction()

function(unmill_instrument_targets)
    # Tracing comparisons would slow geometry down a lot, and the fuzzers' dictionaries know the words.
    set(fuzzed unmill_brep unmill_regions unmill_recognition unmill_views)
    foreach(target ${fuzzed})
        target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link
                               -fno-sanitize-coverage=trace-cmp,indirect-calls,stack-depth)
    endforeach()
    unmill_share_headers(${fuzzed})
    target_compile_options(unmill_cli PRIVATE -O0)
    unmill_share_headers(unmill_cli)
    if(UNMILL_TESTS)
        set(tests test_brep test_regions test_recognition test_views test_cli)
        unmill_share_headers(test_support ${tests})
        add_custom_target(sanitized)
        add_dependencies(sanitized ${tests} fuzz_step fuzz_model)
    endif()
endfunction()
cmake_language(DEFER CALL unmill_instrument_targets)
