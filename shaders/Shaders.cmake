# engine/src/gpu/kernels.cpp relies on the order of the variants.
set(degrees FIXED_DEGREE=2 FIXED_DEGREE=3 ANY_DEGREE)
set(layouts SCALAR_LAYOUT=0 SCALAR_LAYOUT=1)
foreach(layout IN LISTS layouts)
    list(TRANSFORM degrees PREPEND "${layout}," OUTPUT_VARIABLE variants)
    list(APPEND layouts_and_degrees ${variants})
endforeach()
list(TRANSFORM degrees PREPEND "WITH_UV," OUTPUT_VARIABLE degrees_with_uv)

function(_patchloom_embed variants)
    list(TRANSFORM ARGN PREPEND "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/")
    patchloom_embed_shaders(patchloom_gpu SOURCES ${ARGN} VARIANTS ${variants})
endfunction()

_patchloom_embed("${layouts_and_degrees}" edge_positions.comp inner_vertices.comp side_normals.comp)
_patchloom_embed("${layouts}" inner_triangles.comp limit_normals.comp side_triangles.comp)
_patchloom_embed("${degrees};${degrees_with_uv}" tessellation/tile.tese)
_patchloom_embed("" uvs.comp planning/count_output.comp planning/patch_bounds.comp planning/patch_demands.comp
         planning/scan_output.comp planning/write_plans.comp planning/write_tasks.comp
         tessellation/tile.tesc tessellation/tile.vert)
