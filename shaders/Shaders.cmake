# engine/src/gpu/kernels.cpp relies on the order of the variants.
set(layouts SCALAR_LAYOUT=0 SCALAR_LAYOUT=1)
list(TRANSFORM layouts APPEND ",BINNED" OUTPUT_VARIABLE binned_layouts)
set(outputs OUTPUTS=0 OUTPUTS=1 OUTPUTS=2 OUTPUTS=3)
list(TRANSFORM outputs APPEND ",BINNED")

function(_patchloom_embed how)
    list(TRANSFORM ARGN PREPEND "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/")
    patchloom_embed_shaders(patchloom_gpu SOURCES ${ARGN} ${how})
endfunction()

_patchloom_embed("VARIANTS;${binned_layouts};${layouts}" inner_vertices.comp side_vertices.comp)
_patchloom_embed("VARIANTS;${binned_layouts}" small_patches.comp cells/cell_vertices.comp)
_patchloom_embed("VARIANTS;${layouts}" inner_triangles.comp limit_normals.comp side_triangles.comp)
_patchloom_embed("VARIANTS;BINNED;LOOSE" tangents.comp)
_patchloom_embed("VARIANTS;BINNED" tile_borders.comp)
_patchloom_embed("VARIANTS;${outputs}" mesh/tile.mesh tessellation/tile.tese)
_patchloom_embed(TEXT displaced_vertices.comp mesh/tile.mesh tessellation/tile.tese)
_patchloom_embed("VARIANTS;MULTISAMPLED=0;MULTISAMPLED=1" culling/pyramid_base.comp)
_patchloom_embed("" edge_lines.comp labels.comp listed_triangles.comp loose_vertices.comp stencils.comp
                 culling/cluster_bounds.comp culling/count_cut_instances.comp
                 culling/cull_clusters.comp culling/cull_instances.comp culling/cull_patches.comp
                 culling/cull_tiles.comp culling/list_cut_instances.comp culling/list_patches.comp
                 culling/patch_bounds.comp culling/prototype_bounds.comp culling/pyramid_level.comp
                 culling/recull.comp culling/scan_clusters.comp culling/scan_cut_instances.comp
                 planning/count_output.comp planning/place_shared.comp planning/scan_output.comp
                 planning/write_draws.comp planning/write_plans.comp planning/write_tasks.comp
                 rays/ray_instances.comp rays/triangle_soup.comp
                 mesh/tile.task tessellation/tile.tesc tessellation/tile.vert)

# The layouts are C++ too.
target_include_directories(patchloom_gpu_private SYSTEM INTERFACE "${CMAKE_CURRENT_LIST_DIR}")
