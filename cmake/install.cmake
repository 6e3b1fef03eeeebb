# What `cmake --install` and `cpack` give: the program, and the libraries for `find_package(unmill)`.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(public_headers
    brep/measure/mass.h
    brep/refusal.h
    brep/step/reader.h
    brep/step/writer.h
    recognition/recognize.h
    recognition/taxonomy.h
    views/comparison/diff.h
    views/conversion/convert.h
    views/conversion/edits.h
    views/design/hierarchy/hierarchy.h
    views/design/model.h
    views/design/objects/objects.h
    views/design/relations/relation_graph.h
    views/manufacturing/plan.h
    views/matching/matching.h
    views/upkeep/simplify.h)

install(TARGETS unmill COMPONENT program)

add_library(unmill_library INTERFACE)
add_library(unmill::unmill ALIAS unmill_library)
set_target_properties(unmill_library PROPERTIES EXPORT_NAME unmill)
target_link_libraries(unmill_library INTERFACE unmill::views)
target_compile_features(unmill_library INTERFACE cxx_std_20)
install(TARGETS unmill_library unmill_views unmill_recognition unmill_regions unmill_brep EXPORT unmill
        ARCHIVE COMPONENT development INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")

configure_file(cmake/install_headers.cmake.in install_headers.cmake @ONLY)
install(SCRIPT "${PROJECT_BINARY_DIR}/install_headers.cmake" COMPONENT development)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/unmill")
install(EXPORT unmill NAMESPACE unmill:: FILE unmill-targets.cmake DESTINATION "${package_folder}"
        COMPONENT development)
write_basic_package_version_file(unmill-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/unmill-config.cmake "${PROJECT_BINARY_DIR}/unmill-config-version.cmake"
        DESTINATION "${package_folder}" COMPONENT development)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "unmill" CACHE STRING "The maintainer that the .deb files name")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "machining features and plans from STEP files")
set(CPACK_STRIP_FILES ON)
set(CPACK_COMPONENTS_ALL program development)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME unmill)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION "The unmill command.")
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_NAME libunmill-dev)
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_DEVELOPMENT_PACKAGE_DEPENDS
    "libeigen3-dev (>= 3.4), libfmt-dev, libtbb-dev, libtomlplusplus-dev (>= 3.3), zlib1g-dev")
set(CPACK_DEBIAN_DEVELOPMENT_DESCRIPTION "Headers and static libraries, for find_package(unmill).")
include(CPack)
