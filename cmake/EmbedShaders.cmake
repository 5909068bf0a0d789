# patchloom_embed_shaders(TARGET SOURCES file... [VARIANTS defines...])
#
# Compiles GLSL, and lets the target include <TARGET>_spirv.hpp. There, name.comp is the array of
# words spirv::name_comp. With VARIANTS it is an array of such spans, one for each variant, whose
# defines are parted by commas. With TEXT it is instead the string spirv::text::name_comp, to compile at
# run time. May be called more than once for a target.
function(patchloom_embed_shaders target)
    cmake_parse_arguments(arg "TEXT" "" "SOURCES;VARIANTS" ${ARGN})
    set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}_spirv")
    get_property(called_before TARGET ${target} PROPERTY PATCHLOOM_SPIRV SET)
    get_property(header TARGET ${target} PROPERTY PATCHLOOM_SPIRV)
    # glslc's own dependency files do not survive a space in the path.
    file(GLOB_RECURSE includes CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/shaders/*.glsl"
         "${PROJECT_SOURCE_DIR}/demo/*.glsl")
    foreach(source IN LISTS arg_SOURCES)
        cmake_path(ABSOLUTE_PATH source)
        cmake_path(GET source FILENAME file)
        string(MAKE_C_IDENTIFIER "${file}" name)
        if(arg_TEXT)
            _patchloom_flatten_shader(${name})
            continue()
        elseif(NOT arg_VARIANTS)
            _patchloom_compile_shader(${name} "")
            continue()
        endif()
        set(spans "")
        foreach(variant IN LISTS arg_VARIANTS)
            string(MAKE_C_IDENTIFIER "${name}_${variant}" variant_name)
            string(REPLACE "," ";" defines "${variant}")
            list(TRANSFORM defines PREPEND -D)
            _patchloom_compile_shader(${variant_name} "${defines}")
            string(APPEND spans "${variant_name}, ")
        endforeach()
        string(APPEND header "inline constexpr std::span<const std::uint32_t> ${name}[]{${spans}};\n")
    endforeach()
    set_property(TARGET ${target} PROPERTY PATCHLOOM_SPIRV "${header}")
    if(NOT called_before)
        file(GENERATE OUTPUT "${folder}/${target}_spirv.hpp" CONTENT
             "#pragma once\n#include <cstdint>\n#include <span>\nnamespace patchloom::spirv {\n$<TARGET_PROPERTY:${target},PATCHLOOM_SPIRV>}\n")
        target_include_directories(${target} SYSTEM PRIVATE "${folder}")
    endif()
endfunction()

function(_patchloom_compile_shader array defines)
    add_custom_command(
        OUTPUT "${folder}/${array}.inc"
        COMMAND "${PATCHLOOM_GLSLC}" -O -Werror --target-env=vulkan1.2 -mfmt=num ${defines}
                -I "${PATCHLOOM_GLSL_INCLUDE_DIR}" -o "${folder}/${array}.inc" "${source}"
        DEPENDS "${source}" ${includes}
        COMMENT "Compiling shader ${array}"
        VERBATIM)
    target_sources(${target} PRIVATE "${folder}/${array}.inc")
    set(header "${header}inline constexpr std::uint32_t ${array}[]{\n#include \"${array}.inc\"\n};\n"
        PARENT_SCOPE)
endfunction()

function(_patchloom_flatten_shader array)
    set(script "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/FlattenGlsl.cmake")
    set(output "${folder}/${array}_text.inc")
    add_custom_command(
        OUTPUT "${output}"
        COMMAND "${CMAKE_COMMAND}" "-DSOURCE=${source}" "-DINCLUDE=${PATCHLOOM_GLSL_INCLUDE_DIR}"
                "-DOUTPUT=${output}" -P "${script}"
        DEPENDS "${source}" "${script}" ${includes}
        VERBATIM)
    target_sources(${target} PRIVATE "${output}")
    string(APPEND header "namespace text {\ninline constexpr char ${array}[]{\n#include \"${array}_text.inc\"\n};\n}\n")
    set(header "${header}" PARENT_SCOPE)
endfunction()
