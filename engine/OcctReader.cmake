# Open CASCADE's readers are in a program of their own, so that a crash in them costs one file.
add_executable(patchloom_occt_reader src/cad/occt/convert.cpp src/cad/occt/geometry_in.cpp
                                     src/cad/occt/read.cpp)

# It lies the same way from a program in the build tree as when installed.
set(reader_file "patchloom/occt-reader${CMAKE_EXECUTABLE_SUFFIX}")
cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_LIBDIR BASE_DIRECTORY "${CMAKE_INSTALL_FULL_BINDIR}"
           OUTPUT_VARIABLE libraries_from_program)
set(reader_folder "${PROJECT_BINARY_DIR}/bin/${libraries_from_program}/patchloom")
set_target_properties(patchloom_occt_reader PROPERTIES OUTPUT_NAME occt-reader
                      RUNTIME_OUTPUT_DIRECTORY "${reader_folder}" INSTALL_RPATH_USE_LINK_PATH ON)
target_compile_options(patchloom_occt_reader PRIVATE "${PATCHLOOM_QUICK_TO_COMPILE}")
target_link_libraries(patchloom_occt_reader PRIVATE patchloom_cad patchloom_cad_private found::occt)
install(TARGETS patchloom_occt_reader DESTINATION "${CMAKE_INSTALL_LIBDIR}/patchloom")

target_compile_definitions(patchloom_cad PRIVATE
                           PATCHLOOM_READER_FROM_PROGRAM="${libraries_from_program}/${reader_file}"
                           PATCHLOOM_OCCT_READER="${CMAKE_INSTALL_FULL_LIBDIR}/${reader_file}")
target_link_libraries(patchloom_cad PRIVATE ${CMAKE_DL_LIBS})

# Any other program finds it by its run path. The installed package adds its own, in the config file.
target_link_options(patchloom_cad INTERFACE
                    "$<BUILD_INTERFACE:$<$<NOT:$<BOOL:${PROJECT_IS_TOP_LEVEL}>>:SHELL:-Xlinker -rpath -Xlinker \"${reader_folder}\">>")
