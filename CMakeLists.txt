cmake_minimum_required(VERSION 3.22)
project(patchloom VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Curved surfaces to crack-free triangles on the GPU")

include(CMakeDependentOption)
include(GNUInstallDirs)

option(PATCHLOOM_GPU "Build the Vulkan back end" ON)
cmake_dependent_option(PATCHLOOM_TOOL "Build the command-line tool"
                       ${PROJECT_IS_TOP_LEVEL} PATCHLOOM_GPU OFF)
cmake_dependent_option(PATCHLOOM_TESTS "Build the tests and the examples" OFF PATCHLOOM_TOOL OFF)
cmake_dependent_option(PATCHLOOM_PEERS "Build the benchmark against other libraries"
                       OFF PATCHLOOM_TOOL OFF)
if(PROJECT_IS_TOP_LEVEL)
    option(BUILD_SHARED_LIBS "Install one shared library, and not a static one for each part" OFF)
endif()
cmake_dependent_option(PATCHLOOM_PYTHON_PACKAGE "Build the Python package" OFF PATCHLOOM_TOOL OFF)
option(PATCHLOOM_FUZZ "Build the fuzzer; the preset of that name has the flags" OFF)
option(PATCHLOOM_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)

if(PROJECT_IS_TOP_LEVEL)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
    endif()
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)  # With CMAKE_UNITY_BUILD, each target is compiled as one file.
set(PATCHLOOM_GLSL_INCLUDE_DIR "${PROJECT_SOURCE_DIR}/shaders/include" CACHE INTERNAL "")
include(cmake/Warnings.cmake)
include(cmake/Platform.cmake)
include(cmake/EmbedShaders.cmake)

# For code whose speed does not matter, and which then compiles much sooner.
set(PATCHLOOM_QUICK_TO_COMPILE "$<$<AND:$<CONFIG:Release>,$<CXX_COMPILER_ID:GNU,Clang>>:-O1>")

include(third_party/Dependencies.cmake)
add_subdirectory(engine)
if(PATCHLOOM_TOOL)
    add_subdirectory(demo)
endif()
if(PATCHLOOM_PYTHON_PACKAGE)
    add_subdirectory(python)
endif()
if(PATCHLOOM_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
if(PATCHLOOM_TESTS OR PATCHLOOM_FUZZ)
    add_subdirectory(tests/fuzz)
endif()
include(cmake/Install.cmake)
if(PROJECT_IS_TOP_LEVEL)
    include(cmake/Package.cmake)
endif()
