include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/patchloom")
install(EXPORT patchloom NAMESPACE patchloom:: FILE patchloom-targets.cmake
        DESTINATION "${package_folder}")
configure_package_config_file(cmake/patchloom-config.cmake.in patchloom-config.cmake
                              INSTALL_DESTINATION "${package_folder}")
# A program written against one release works with every later one.
write_basic_package_version_file(patchloom-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/patchloom-config.cmake"
              "${PROJECT_BINARY_DIR}/patchloom-config-version.cmake"
        DESTINATION "${package_folder}")
install(FILES LICENSE README.md DESTINATION "${CMAKE_INSTALL_DOCDIR}")
install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DOCDIR}")
