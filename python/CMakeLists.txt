# The Python package. pip builds it through pyproject.toml; the tests use it from the build folder.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

# nanobind's own library is compiled here too, and is not ours to lint or to warn about.
set(CMAKE_UNITY_BUILD OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS OFF)
nanobind_add_module(_core STABLE_ABI NB_SUPPRESS_WARNINGS src/builders.cpp src/call.cpp src/meshes.cpp
                          src/models.cpp src/module.cpp)
set(package "${CMAKE_CURRENT_BINARY_DIR}/patchloom")
set_target_properties(_core PROPERTIES UNITY_BUILD ON EXPORT_COMPILE_COMMANDS ON LIBRARY_OUTPUT_DIRECTORY "${package}")
get_target_property(linked _core LINK_LIBRARIES)
list(FILTER linked INCLUDE REGEX "^nanobind")
target_compile_options(${linked} PRIVATE -w)
target_link_libraries(_core PRIVATE patchloom_bindings patchloom_bindings_private patchloom_render)
# Another module in the process may hold its own copy of Patchloom.
target_link_options(_core PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
set_target_properties(patchloom_demo patchloom_render PROPERTIES POSITION_INDEPENDENT_CODE ON)

if(NOT SKBUILD)
    file(MAKE_DIRECTORY "${package}")
    file(GLOB sources CONFIGURE_DEPENDS patchloom/*.py)
    foreach(source IN LISTS sources)
        configure_file("${source}" "${package}" COPYONLY)
    endforeach()
    file(CREATE_LINK "${PROJECT_BINARY_DIR}/bin" "${package}/bin" RESULT ignored SYMBOLIC)
    return()
endif()

# The wheel carries each library that it links to, but for those that every system has.
if(APPLE)
    set(here @loader_path)
else()
    set(here $ORIGIN)
endif()
set_target_properties(_core PROPERTIES INSTALL_RPATH "${here}/bin")
set_target_properties(patchloom_tool PROPERTIES INSTALL_RPATH "${here}" INSTALL_RPATH_USE_LINK_PATH OFF)
install(TARGETS _core RUNTIME_DEPENDENCY_SET carried LIBRARY DESTINATION patchloom COMPONENT python)
install(TARGETS patchloom_tool RUNTIME_DEPENDENCY_SET carried RUNTIME DESTINATION patchloom/bin COMPONENT python)
install(RUNTIME_DEPENDENCY_SET carried DESTINATION patchloom/bin COMPONENT python
        PRE_EXCLUDE_REGEXES "^ld-" "^lib(c|m|dl|rt|pthread|stdc\\+\\+|gcc_s|z)\\.so" "^(api|ext)-ms-" "^python"
        POST_EXCLUDE_REGEXES "[Ss]ystem32")
install(FILES ../third_party/README.md DESTINATION patchloom RENAME THIRD_PARTY.md COMPONENT python)
