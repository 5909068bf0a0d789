# patchloom_embed_shaders(TARGET SOURCES file... [VARIANTS defines...])
#
# Compiles GLSL, and lets the target include <TARGET>_spirv.hpp. There, name.comp is the array of
# words spirv::name_comp. With VARIANTS it is an array of such spans, one for each variant, whose
# defines are parted by commas. May be called more than once for a target.
function(patchloom_embed_shaders target)
    cmake_parse_arguments(arg "" "" "SOURCES;VARIANTS" ${ARGN})
    set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}_spirv")
    get_property(called_before TARGET ${target} PROPERTY PATCHLOOM_SPIRV SET)
    get_property(header TARGET ${target} PROPERTY PATCHLOOM_SPIRV)
    foreach(source IN LISTS arg_SOURCES)
        cmake_path(ABSOLUTE_PATH source)
        cmake_path(GET source FILENAME file)
        string(MAKE_C_IDENTIFIER "${file}" name)
        if(NOT arg_VARIANTS)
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
    # glslc's own dependency files do not survive a space in the path.
    file(GLOB_RECURSE includes CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/shaders/*.glsl"
         "${PROJECT_SOURCE_DIR}/demo/*.glsl")
    add_custom_command(
        OUTPUT "${folder}/${array}.inc"
        COMMAND "${PATCHLOOM_GLSLC}" -O -Werror --target-env=vulkan1.2 -mfmt=num ${defines}
                -I "${PROJECT_SOURCE_DIR}/shaders/include" -o "${folder}/${array}.inc" "${source}"
        DEPENDS "${source}" ${includes}
        COMMENT "Compiling shader ${array}"
        VERBATIM)
    target_sources(${target} PRIVATE "${folder}/${array}.inc")
    set(header "${header}inline constexpr std::uint32_t ${array}[]{\n#include \"${array}.inc\"\n};\n"
        PARENT_SCOPE)
endfunction()
