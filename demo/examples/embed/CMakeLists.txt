# A renderer of its own that draws with Patchloom. Copy this folder anywhere, and either
#     cmake -B build -DCMAKE_PREFIX_PATH=where/patchloom/is/installed
#     cmake -B build -DPATCHLOOM_GIT=url/of/its/repository
cmake_minimum_required(VERSION 3.22)
project(embed LANGUAGES CXX)

set(PATCHLOOM_GIT "" CACHE STRING "A git URL to fetch Patchloom from, instead of finding it installed")
set(PATCHLOOM_GIT_TAG main CACHE STRING "The branch, tag or commit to fetch")
if(PATCHLOOM_GIT)
    include(FetchContent)
    FetchContent_Declare(patchloom GIT_REPOSITORY "${PATCHLOOM_GIT}" GIT_TAG "${PATCHLOOM_GIT_TAG}")
    FetchContent_MakeAvailable(patchloom)
elseif(NOT TARGET patchloom::gpu)
    find_package(patchloom REQUIRED COMPONENTS gpu)
endif()
find_package(Vulkan REQUIRED)
find_program(GLSLC glslc HINTS ENV VULKAN_SDK PATH_SUFFIXES bin REQUIRED)

foreach(shader material.vert material.frag traced.frag)
    add_custom_command(OUTPUT ${shader}.inc DEPENDS ${shader} VERBATIM
                       COMMAND "${GLSLC}" --target-env=vulkan1.2 -mfmt=num -I "${PATCHLOOM_GLSL_INCLUDE_DIR}"
                               -o ${shader}.inc "${CMAKE_CURRENT_SOURCE_DIR}/${shader}")
endforeach()

add_library(embed_renderer STATIC passes.cpp png.cpp renderer.cpp yard.cpp material.vert.inc material.frag.inc)
target_include_directories(embed_renderer PUBLIC "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(embed_renderer PUBLIC patchloom::patchloom patchloom::gpu Vulkan::Vulkan)

add_executable(embed main.cpp)
add_executable(traced traced.cpp traced.frag.inc)
target_link_libraries(embed PRIVATE embed_renderer)
target_link_libraries(traced PRIVATE embed_renderer)
