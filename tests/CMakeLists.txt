find_package(doctest REQUIRED)

if(UNMILL_SANITIZE)
    add_subdirectory(fuzz)
endif()

# Test code is quick to run and slow to optimise.
add_compile_options(-O0)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support OBJECT ${support_sources})
target_link_libraries(test_support PUBLIC unmill::brep doctest::doctest)
target_compile_definitions(test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                           PRIVATE UNMILL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# One program for each layer, from the folder of the same name.
foreach(layer brep regions recognition views cli)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
    if(sources)
        add_executable(test_${layer} ${sources})
        target_link_libraries(test_${layer} PRIVATE unmill::${layer} test_support)
        unmill_join_sources(test_${layer})
        add_test(NAME ${layer} COMMAND test_${layer})
        set_tests_properties(${layer} PROPERTIES LABELS sanitized)
    endif()
endforeach()

find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
add_test(NAME scorer COMMAND Python3::Interpreter -B -m unittest tests/bench/scorer_test.py tests/bench/peers_test.py
         WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
set_tests_properties(scorer PROPERTIES ENVIRONMENT "UNMILL=$<TARGET_FILE:unmill>")

add_executable(report_parts fixtures/report_parts.cpp)
target_link_libraries(report_parts PRIVATE unmill::cli)
if(UNMILL_BROWSER_TESTS)
    add_test(NAME report COMMAND node tests/cli/html/report_test.js WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
    add_test(NAME diff_report COMMAND node tests/cli/html/diff_test.js WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
    set_tests_properties(report diff_report PROPERTIES ENVIRONMENT
                         "UNMILL=$<TARGET_FILE:unmill>;REPORT_PARTS=$<TARGET_FILE:report_parts>")
endif()
