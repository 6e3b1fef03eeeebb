find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

# nanobind's own sources are compiled here too, and its warnings are not ours to mend.
get_directory_property(our_options COMPILE_OPTIONS)
set_directory_properties(PROPERTIES COMPILE_OPTIONS "")

file(GLOB sources CONFIGURE_DEPENDS bindings/*.cpp)
nanobind_add_module(unmill_python NB_SUPPRESS_WARNINGS ${sources})
target_compile_options(unmill_python PRIVATE ${our_options})
target_link_libraries(unmill_python PRIVATE unmill::cli)
set_source_files_properties(bindings/module.cpp PROPERTIES COMPILE_DEFINITIONS
                            UNMILL_VERSION="${PROJECT_VERSION}")
set_target_properties(unmill_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY unmill)
install(TARGETS unmill_python LIBRARY DESTINATION unmill COMPONENT python EXCLUDE_FROM_ALL)

# Links to the sources make this build folder a package that PYTHONPATH can name.
file(GLOB modules CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" unmill/*.py*)
file(MAKE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/unmill")
foreach(module ${modules})
    file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/${module}" "${CMAKE_CURRENT_BINARY_DIR}/${module}" SYMBOLIC)
endforeach()

if(UNMILL_TESTS)
    add_test(NAME python COMMAND Python::Interpreter -m pytest -q -p no:cacheprovider
             WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
    set_tests_properties(python PROPERTIES ENVIRONMENT
                         "PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR};UNMILL=$<TARGET_FILE:unmill>")
endif()
