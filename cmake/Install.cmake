include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/patchloom")
set(module_folder "${CMAKE_INSTALL_LIBDIR}/patchloom")
set(shader_folder "${CMAKE_INSTALL_DATADIR}/patchloom/shaders")
install(DIRECTORY shaders/ DESTINATION "${shader_folder}" PATTERN *.cmake EXCLUDE)
install(EXPORT patchloom NAMESPACE patchloom:: FILE patchloom-targets.cmake
        DESTINATION "${package_folder}")
configure_package_config_file(cmake/patchloom-config.cmake.in patchloom-config.cmake
                              INSTALL_DESTINATION "${package_folder}"
                              PATH_VARS module_folder shader_folder)
# A minor release adds to the API and breaks none of it. So asking for 0.2 refuses 0.1, which lacks
# things, and takes 0.3. Only a new major number could mean that a program must change.
write_basic_package_version_file(patchloom-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/patchloom-config.cmake"
              "${PROJECT_BINARY_DIR}/patchloom-config-version.cmake" third_party/Shaderc.cmake
        DESTINATION "${package_folder}")

# pkg-config. A C program that links the static parts needs all that they do, and the C++ runtime too.
cmake_path(RELATIVE_PATH CMAKE_INSTALL_PREFIX BASE_DIRECTORY "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig"
           OUTPUT_VARIABLE prefix_from_pc)
if(BUILD_SHARED_LIBS)
    set(pc_flags -DPATCHLOOM_SHARED)
    set(pc_libraries -lpatchloom)
else()
    set(pc_requires "fmt libhwy zlib")
    get_directory_property(pc_libraries DIRECTORY engine DEFINITION patchloom_parts)
    list(REVERSE pc_libraries)
    list(TRANSFORM pc_libraries PREPEND patchloom_)
    if(PATCHLOOM_GPU)
        list(APPEND pc_libraries meshoptimizer)
    endif()
    if(PATCHLOOM_SHADERC)
        foreach(file IN LISTS patchloom_shaderc_libraries)
            cmake_path(GET file STEM name)
            string(REGEX REPLACE "^lib" "" name "${name}")
            list(APPEND pc_libraries ${name})
        endforeach()
    endif()
    list(APPEND pc_libraries ${CMAKE_DL_LIBS} $<IF:$<PLATFORM_ID:Darwin>,c++,stdc++> m pthread)
    list(JOIN pc_libraries " -l" pc_libraries)
    string(PREPEND pc_libraries -l)
endif()
configure_file(cmake/patchloom.pc.in patchloom.pc.in @ONLY)
file(GENERATE OUTPUT "${PROJECT_BINARY_DIR}/patchloom.pc" INPUT "${PROJECT_BINARY_DIR}/patchloom.pc.in")
install(FILES "${PROJECT_BINARY_DIR}/patchloom.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

install(FILES LICENSE README.md DESTINATION "${CMAKE_INSTALL_DOCDIR}")
install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DOCDIR}")
