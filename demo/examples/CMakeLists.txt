foreach(example 01_mesh_a_file 02_loft_sections)
    add_executable(${example} ${example}.cpp)
    target_link_libraries(${example} PRIVATE patchloom::patchloom)
endforeach()
foreach(example 03_record_commands 04_follow_a_camera 05_displace_a_surface 06_wave_a_loft
                07_skin_a_cage)
    add_executable(${example} ${example}.cpp)
    target_link_libraries(${example} PRIVATE patchloom::patchloom patchloom::gpu)
endforeach()

# This one has a shader of its own, and so calls Vulkan itself.
find_package(Vulkan REQUIRED)
find_program(GLSLC glslc HINTS ENV VULKAN_SDK PATH_SUFFIXES bin REQUIRED)
add_custom_command(OUTPUT 07_skin_a_cage.comp.inc DEPENDS 07_skin_a_cage.comp VERBATIM
                   COMMAND "${GLSLC}" -mfmt=num -o 07_skin_a_cage.comp.inc
                           "${CMAKE_CURRENT_SOURCE_DIR}/07_skin_a_cage.comp")
target_sources(07_skin_a_cage PRIVATE 07_skin_a_cage.comp.inc)
target_include_directories(07_skin_a_cage PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(07_skin_a_cage PRIVATE Vulkan::Vulkan)

foreach(example 08_mesh_from_c 09_live_from_c)
    add_executable(${example} ${example}.c)
    set_target_properties(${example} PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
    target_link_libraries(${example} PRIVATE patchloom::c)
endforeach()
target_link_libraries(09_live_from_c PRIVATE Vulkan::Vulkan)
