# Open CASCADE's booleans are in a module, and its readers in a program that lies beside it.
add_library(patchloom_from_occt OBJECT src/cad/occt/convert.cpp src/cad/occt/geometry_in.cpp)
set(module_sources geometry_out.cpp splines.cpp topology.cpp)
list(TRANSFORM module_sources PREPEND src/cad/occt/)
add_library(patchloom_occt MODULE ${module_sources} $<TARGET_OBJECTS:patchloom_from_occt>)
add_executable(patchloom_occt_reader src/cad/occt/read.cpp $<TARGET_OBJECTS:patchloom_from_occt>)
add_dependencies(patchloom_occt patchloom_occt_reader)

# It lies the same way from a program in the build tree as when installed.
set(module_file "patchloom/cad${CMAKE_SHARED_MODULE_SUFFIX}")
cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_LIBDIR BASE_DIRECTORY "${CMAKE_INSTALL_FULL_BINDIR}"
           OUTPUT_VARIABLE libraries_from_program)
set(module_folder "${PROJECT_BINARY_DIR}/bin/${libraries_from_program}/patchloom")
set_target_properties(patchloom_occt PROPERTIES PREFIX "" OUTPUT_NAME cad
                      LIBRARY_OUTPUT_DIRECTORY "${module_folder}")
set_target_properties(patchloom_occt_reader PROPERTIES OUTPUT_NAME occt-reader
                      RUNTIME_OUTPUT_DIRECTORY "${module_folder}")
foreach(target patchloom_from_occt patchloom_occt patchloom_occt_reader)
    set_target_properties(${target} PROPERTIES CXX_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON
                          INSTALL_RPATH_USE_LINK_PATH ON)
    target_compile_options(${target} PRIVATE "${PATCHLOOM_QUICK_TO_COMPILE}")
    target_link_libraries(${target} PRIVATE patchloom_cad patchloom_cad_private found::occt)
endforeach()
target_compile_definitions(patchloom_occt PRIVATE PATCHLOOM_VERSION="${PROJECT_VERSION}")
install(TARGETS patchloom_occt patchloom_occt_reader DESTINATION "${CMAKE_INSTALL_LIBDIR}/patchloom")

target_compile_definitions(patchloom_cad PRIVATE
                           PATCHLOOM_CAD_FROM_PROGRAM="${libraries_from_program}/${module_file}"
                           PATCHLOOM_CAD_MODULE="${CMAKE_INSTALL_FULL_LIBDIR}/${module_file}")
target_link_libraries(patchloom_cad PRIVATE ${CMAKE_DL_LIBS})

# Any other program finds it by its run path. The installed package adds its own, in the config file.
target_link_options(patchloom_cad INTERFACE
                    "$<BUILD_INTERFACE:$<$<NOT:$<BOOL:${PROJECT_IS_TOP_LEVEL}>>:SHELL:-Xlinker -rpath -Xlinker \"${module_folder}\">>")
