# The gallery's models lie the same way from the program in the build tree as when installed.
set(models_folder "${CMAKE_INSTALL_DATADIR}/patchloom/models")

cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_DATADIR BASE_DIRECTORY "${CMAKE_INSTALL_FULL_BINDIR}"
           OUTPUT_VARIABLE data_from_program)
set(models_from_program "${data_from_program}/patchloom/models")
file(GLOB models CONFIGURE_DEPENDS ../models/*.bpt ../models/*.csv ../models/*.json ../models/*.obj)
foreach(model IN LISTS models)
    cmake_path(GET model FILENAME name)
    configure_file("${model}" "${PROJECT_BINARY_DIR}/bin/${models_from_program}/${name}" COPYONLY)
    install(FILES "${model}" DESTINATION "${models_folder}")
endforeach()

# What needs no window.
add_library(patchloom_workspace STATIC assembly_tree.cpp controls.cpp document.cpp gallery.cpp
                                       inspection.cpp opening.cpp orbit.cpp readout.cpp workspace.cpp)
target_compile_options(patchloom_workspace PRIVATE "${PATCHLOOM_QUICK_TO_COMPILE}")
target_link_libraries(patchloom_workspace PUBLIC patchloom_render Threads::Threads)
target_compile_definitions(patchloom_workspace PUBLIC PATCHLOOM_MODELS_FROM_PROGRAM="${models_from_program}")

add_executable(patchloom_view annotations.cpp dialog.cpp graphics.cpp inspect_panel.cpp markers.cpp
                              overlay.cpp panel.cpp part_dresser.cpp presenter.cpp scene_maker.cpp
                              stage.cpp theme.cpp viewer.cpp widgets.cpp window.cpp)
set_target_properties(patchloom_view PROPERTIES OUTPUT_NAME patchloom-view
                                                RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin"
                                                INSTALL_RPATH_USE_LINK_PATH ON)
target_compile_options(patchloom_view PRIVATE "${PATCHLOOM_QUICK_TO_COMPILE}")
target_compile_definitions(patchloom_view PRIVATE GLFW_INCLUDE_NONE)
target_link_libraries(patchloom_view PRIVATE patchloom_cli patchloom_workspace patchloom::imgui)
add_dependencies(patchloom_tool patchloom_view)
install(TARGETS patchloom_view)
