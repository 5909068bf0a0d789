# A project that knows Patchloom only as an installed package, and builds the examples with it.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES C CXX)
find_package(patchloom 0.1 REQUIRED COMPONENTS gpu)
add_subdirectory("${SOURCE}/demo/examples" examples)
add_executable(second_reader second_reader.cpp)
target_link_libraries(second_reader PRIVATE patchloom::patchloom)

find_program(GLSLC glslc HINTS ENV VULKAN_SDK PATH_SUFFIXES bin REQUIRED)
add_custom_target(own_shader ALL VERBATIM
                  COMMAND "${GLSLC}" -I "${PATCHLOOM_GLSL_INCLUDE_DIR}" -o own.spv
                          "${SOURCE}/tests/render/own.tese")
