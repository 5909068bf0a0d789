# patchloom_embed_shaders(TARGET SOURCES file... [SPECIALISED file...])
#
# Compiles GLSL, and lets the target include <TARGET>_spirv.hpp. There, name.comp is the array
# spirv::name_comp. A SPECIALISED file also gives name_comp_2 and name_comp_3, for FIXED_DEGREE.
function(patchloom_embed_shaders target)
    cmake_parse_arguments(arg "" "" "SOURCES;SPECIALISED" ${ARGN})
    set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}_spirv")
    set(header "#pragma once\n#include <cstdint>\nnamespace patchloom::spirv {\n")
    foreach(source IN LISTS arg_SOURCES arg_SPECIALISED)
        set(degrees any)
        if(source IN_LIST arg_SPECIALISED)
            list(APPEND degrees 2 3)
        endif()
        cmake_path(ABSOLUTE_PATH source)
        cmake_path(GET source FILENAME file)
        foreach(degree IN LISTS degrees)
            string(MAKE_C_IDENTIFIER "${file}" name)
            set(define "")
            if(NOT degree STREQUAL any)
                string(APPEND name "_${degree}")
                set(define "-DFIXED_DEGREE=${degree}")
            endif()
            # glslc's own dependency files do not survive a space in the path.
            file(GLOB_RECURSE includes CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/shaders/*.glsl")
            add_custom_command(
                OUTPUT "${folder}/${name}.inc"
                COMMAND "${PATCHLOOM_GLSLC}" -O -Werror --target-env=vulkan1.2 -mfmt=num ${define}
                        -I "${PROJECT_SOURCE_DIR}/shaders/include" -o "${folder}/${name}.inc"
                        "${source}"
                DEPENDS "${source}" ${includes}
                COMMENT "Compiling shader ${name}"
                VERBATIM)
            target_sources(${target} PRIVATE "${folder}/${name}.inc")
            string(APPEND header
                   "inline constexpr std::uint32_t ${name}[] = {\n#include \"${name}.inc\"\n};\n")
        endforeach()
    endforeach()
    file(CONFIGURE OUTPUT "${folder}/${target}_spirv.hpp" CONTENT "${header}}\n")
    target_include_directories(${target} SYSTEM PRIVATE "${folder}")
endfunction()
