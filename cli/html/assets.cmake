# Builds the page's files, and three.js, into unmill_cli.

find_file(UNMILL_THREE three.min.js PATH_SUFFIXES share/javascript/three DOC "three.min.js, for the HTML report")
find_file(UNMILL_THREE_NOTICE copyright PATH_SUFFIXES share/doc/libjs-three NO_CMAKE_ENVIRONMENT_PATH
          DOC "The licence of three.js, which each report carries")
set(page "${CMAKE_CURRENT_LIST_DIR}/page")
file(GLOB_RECURSE page_files CONFIGURE_DEPENDS "${page}/*.html" "${page}/*.css" "${page}/*.js")
if(UNMILL_THREE AND UNMILL_THREE_NOTICE)
    list(APPEND page_files "${UNMILL_THREE}" "${UNMILL_THREE_NOTICE}")
else()
    message(WARNING "three.js was not found, so this build cannot write HTML reports. Install libjs-three, or set "
                    "UNMILL_THREE to three.min.js and UNMILL_THREE_NOTICE to its licence.")
endif()

set(assets "${CMAKE_CURRENT_BINARY_DIR}/page_assets.cpp")
add_custom_command(
    OUTPUT "${assets}"
    COMMAND "${CMAKE_COMMAND}" "-DOUTPUT=${assets}" "-DPAGE=${page}" "-DTHREE=${UNMILL_THREE}"
            "-DTHREE_NOTICE=${UNMILL_THREE_NOTICE}" -P "${CMAKE_CURRENT_LIST_DIR}/embed.cmake"
    DEPENDS ${page_files} "${CMAKE_CURRENT_LIST_DIR}/embed.cmake"
    VERBATIM)
target_sources(unmill_cli PRIVATE "${assets}")
set_source_files_properties("${assets}" PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
