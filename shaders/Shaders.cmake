# engine/src/gpu/kernels.cpp relies on the order of the variants.
set(degrees FIXED_DEGREE=2 FIXED_DEGREE=3 ANY_DEGREE)
set(layouts SCALAR_LAYOUT=0 SCALAR_LAYOUT=1)
set(outputs OUTPUTS=0 OUTPUTS=1 OUTPUTS=2 OUTPUTS=3)
foreach(kind layouts outputs)
    foreach(choice IN LISTS ${kind})
        list(TRANSFORM degrees PREPEND "${choice}," OUTPUT_VARIABLE variants)
        list(APPEND ${kind}_and_degrees ${variants})
    endforeach()
endforeach()

function(_patchloom_embed how)
    list(TRANSFORM ARGN PREPEND "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/")
    patchloom_embed_shaders(patchloom_gpu SOURCES ${ARGN} ${how})
endfunction()

_patchloom_embed("VARIANTS;${layouts_and_degrees}" edge_positions.comp inner_vertices.comp side_normals.comp)
_patchloom_embed("VARIANTS;${layouts}" inner_triangles.comp limit_normals.comp side_triangles.comp)
_patchloom_embed("VARIANTS;${degrees};LOOSE" tangents.comp)
_patchloom_embed("VARIANTS;${outputs_and_degrees}" tessellation/tile.tese)
_patchloom_embed(TEXT displaced_vertices.comp tessellation/tile.tese)
_patchloom_embed("" labels.comp listed_triangles.comp loose_vertices.comp
                 planning/count_output.comp planning/patch_bounds.comp
                 planning/patch_demands.comp planning/scan_output.comp planning/write_plans.comp
                 planning/write_tasks.comp tessellation/tile.tesc tessellation/tile.vert)
