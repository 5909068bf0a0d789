# Makes `folder` visible to a target as `name` within `links`, and nothing beside it. Windows lets few
# users make links, so there the whole of `root` is used instead, and sets the variable `links`.
function(patchloom_show_folder root name links)
    # A link that is there is left alone, since a linter may be reading through it.
    if(NOT CMAKE_HOST_WIN32 AND NOT IS_SYMLINK "${${links}}/${name}")
        file(CREATE_LINK "${root}/${name}" "${${links}}/${name}" RESULT ignored SYMBOLIC)
    endif()
    if(NOT IS_SYMLINK "${${links}}/${name}")
        set(${links} "${root}" PARENT_SCOPE)
    endif()
endfunction()

# One target for each part. A part sees only the headers of the parts that it USES, through a
# folder of links, so an include against the order of the parts does not compile.
function(patchloom_part part)
    cmake_parse_arguments(arg "" "" "USES;SOURCES" ${ARGN})
    set(target patchloom_${part})
    set(patchloom_parts ${patchloom_parts} ${part} PARENT_SCOPE)
    set(public "${CMAKE_CURRENT_BINARY_DIR}/public/${part}")
    set(private "${CMAKE_CURRENT_BINARY_DIR}/private/${part}")
    file(MAKE_DIRECTORY "${public}/patchloom" "${private}")
    set(headers "${CMAKE_CURRENT_SOURCE_DIR}/include/patchloom/${part}")
    if(EXISTS "${headers}")
        patchloom_show_folder("${CMAKE_CURRENT_SOURCE_DIR}/include" patchloom/${part} public)
        install(DIRECTORY "${headers}" DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/patchloom")
    endif()
    patchloom_show_folder("${CMAKE_CURRENT_SOURCE_DIR}/src" ${part} private)

    add_library(${target}_private INTERFACE)
    target_include_directories(${target}_private INTERFACE "${private}")
    target_link_libraries(${target}_private INTERFACE fmt::fmt)

    list(TRANSFORM arg_SOURCES PREPEND "src/${part}/")
    add_library(${target} STATIC ${arg_SOURCES})
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
    target_compile_features(${target} PUBLIC cxx_std_20)
    # Position-independent code otherwise keeps GCC from inlining any function that other files can call.
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
    target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${public}>"
                                                "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
    target_link_libraries(${target} PRIVATE fmt::fmt "$<BUILD_INTERFACE:${target}_private>")
    foreach(used IN LISTS arg_USES)
        target_link_libraries(${target} PUBLIC patchloom_${used})
        target_link_libraries(${target}_private INTERFACE patchloom_${used}_private)
    endforeach()
endfunction()

patchloom_part(core SOURCES cancellation.cpp limits.cpp parallel.cpp result.cpp size_checks.cpp
                            strings.cpp text_file.cpp version.cpp)
target_link_libraries(patchloom_core PUBLIC glm::glm PRIVATE Threads::Threads)
target_compile_definitions(patchloom_core PRIVATE PATCHLOOM_VERSION="${PROJECT_VERSION}")
if(FastFloat_FOUND)
    target_compile_definitions(patchloom_core_private INTERFACE PATCHLOOM_HAS_FAST_FLOAT)
    target_link_libraries(patchloom_core_private INTERFACE FastFloat::fast_float)
endif()

patchloom_part(spline USES core
               SOURCES arc.cpp arc_length.cpp b_spline.cpp band_matrix.cpp bezier.cpp chain.cpp
                       cubic_spline.cpp curve.cpp fitter.cpp frames.cpp helix.cpp interpolate.cpp
                       joints.cpp nurbs_curve.cpp polynomial.cpp proximity.cpp quadratic_spline.cpp
                       stencil.cpp stencil_table.cpp trimmed_curve.cpp)

patchloom_part(patch USES spline
               SOURCES assembly.cpp box_tree.cpp brep.cpp deformable.cpp deformable_builder.cpp
                       face_surface.cpp iso_lines.cpp matrix_form.cpp nurbs_pieces.cpp orientation.cpp
                       overlaps.cpp parts.cpp patch_set.cpp point_pool.cpp predicates.cpp
                       rational_net.cpp shared_edges.cpp subdivide.cpp t_junctions.cpp triangulate.cpp
                       weld_corners.cpp)

patchloom_part(brep USES patch
               SOURCES archive.cpp baked.cpp build.cpp connect.cpp curve_fit.cpp draft.cpp edges.cpp end_pairs.cpp
                       from_patches.cpp heal.cpp loops.cpp nurbs_evaluator.cpp offset.cpp patch_grid.cpp
                       patch_regions.cpp projection.cpp recognise.cpp region.cpp seam.cpp sewing.cpp
                       sheet.cpp shells.cpp surface.cpp surface_map.cpp unwrap.cpp)

patchloom_part(model USES brep
               SOURCES bicubic_grid.cpp nurbs.cpp quadratic_loft.cpp solids.cpp triangle.cpp wing.cpp
                       links/linked_splines.cpp links/sparse_system.cpp
                       loft/cap.cpp loft/cap_layout.cpp loft/columns.cpp loft/corners.cpp
                       loft/crossings.cpp loft/deformable_loft.cpp loft/fit.cpp loft/holes.cpp
                       loft/horn.cpp loft/loft.cpp loft/match.cpp loft/membrane.cpp loft/monotone.cpp
                       loft/outline.cpp loft/pairing.cpp loft/polar.cpp loft/pose.cpp
                       loft/sheet_grid.cpp loft/shell.cpp loft/skin.cpp loft/stack.cpp loft/stretch.cpp
                       loft/tangency.cpp loft/thinning.cpp loft/tips.cpp loft/traced_caps.cpp
                       loft/tracing.cpp loft/wall.cpp loft/walls.cpp
                       network/boolean_sum.cpp network/coons.cpp network/deformable_coons.cpp
                       network/gordon.cpp network/knot_spline.cpp network/pacing.cpp network/sides.cpp
                       network/weave.cpp
                       subdivision/cap_error.cpp subdivision/conform.cpp subdivision/isolate.cpp
                       subdivision/nets.cpp subdivision/rings.cpp subdivision/subdivision.cpp
                       subdivision/topology.cpp
                       sweep/blend.cpp sweep/extrude.cpp sweep/moving_profile.cpp sweep/path_frames.cpp
                       sweep/placed_profiles.cpp sweep/revolve.cpp sweep/sweep.cpp
                       trim/domain_loops.cpp trim/trimmed.cpp)
target_link_libraries(patchloom_model PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen>)

patchloom_part(mesh USES patch
               SOURCES bending.cpp demand.cpp derivative_bounds.cpp edge_rates.cpp edge_report.cpp
                       fineness.cpp flat_mesh.cpp gentle_bending.cpp grid_plan.cpp hausdorff.cpp host_mesher.cpp
                       inspect.cpp jet_grid.cpp joined_vertices.cpp make_plan.cpp mesh_array.cpp
                       part_meshes.cpp plan.cpp reference.cpp splits.cpp triangles.cpp winding.cpp
                       cells/cell_bounds.cpp cells/cell_map.cpp cells/cells.cpp cells/face_cells.cpp
                       cells/face_mesh.cpp cells/outline.cpp
                       trim/boundary.cpp trim/creases.cpp trim/cut_plan.cpp trim/cutter.cpp
                       trim/edge_samples.cpp trim/face_grid.cpp trim/fill.cpp trim/gap.cpp
                       trim/gauge.cpp trim/raster.cpp trim/untangle.cpp trim/untrimmed.cpp
                       verdict/edge_ledger.cpp verdict/mesh_judge.cpp verdict/parts_judge.cpp
                       verdict/shells.cpp verdict/strays.cpp)
# Nothing reads errno, and setting it keeps square roots out of vector instructions.
target_compile_options(patchloom_mesh PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-fno-math-errno>)

patchloom_part(cpu USES mesh
               SOURCES basis_tables.cpp careful_normals.cpp kernels.cpp tessellate.cpp)
target_link_libraries(patchloom_cpu PRIVATE hwy::hwy)
# Sizeless vectors cannot be members of a struct. Those processors get NEON or plain code.
target_compile_definitions(patchloom_cpu_private INTERFACE
                           "HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
# Highway includes it once for each instruction set.
set_source_files_properties(src/cpu/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(PATCHLOOM_GPU)
    patchloom_part(gpu USES cpu
                   SOURCES batch_input.cpp batch_maker.cpp bins.cpp block_allocator.cpp buffer.cpp
                           descriptors.cpp device.cpp device_batch.cpp downloader.cpp engine.cpp
                           free_ranges.cpp graveyard.cpp instance.cpp kernels.cpp loader.cpp
                           mesh_writer.cpp schedule.cpp shaderc.cpp support.cpp surface.cpp
                           task_list.cpp tasks.cpp tessellate.cpp tessellator.cpp vulkan_api.cpp
                           ladder/bounded_collapse.cpp ladder/rung_maker.cpp ladder/rung_mesh.cpp
                           ladder/simplify.cpp ladder/specks.cpp
                           live/camera.cpp live/cell_words.cpp live/deformer.cpp
                           live/displaced_shaders.cpp live/frame_log.cpp live/live_model.cpp
                           live/live_pipelines.cpp live/live_surface.cpp live/prototype_block.cpp
                           live/seams.cpp live/view_buffers.cpp live/view_passes.cpp
                           rays/acceleration_structure.cpp rays/rung_structures.cpp rays/scene_rays.cpp
                           scene/assembly_input.cpp scene/budget.cpp scene/live_scene.cpp
                           scene/mirror.cpp scene/read_back.cpp scene/rung_store.cpp
                           scene/scene_buffers.cpp scene/scene_deformers.cpp scene/scene_state.cpp
                           scene/scene_tables.cpp scene/scene_upkeep.cpp)
    target_compile_definitions(patchloom_gpu PRIVATE VK_NO_PROTOTYPES)
    # The macros of windows.h must not reach the other files.
    set_source_files_properties(src/gpu/loader.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION "${WIN32}")
    target_link_libraries(patchloom_gpu PUBLIC $<BUILD_INTERFACE:Vulkan::Headers>
                                        PRIVATE meshoptimizer::meshoptimizer ${CMAKE_DL_LIBS})
    if(PATCHLOOM_SHADERC)
        target_compile_definitions(patchloom_gpu PRIVATE PATCHLOOM_HAS_SHADERC)
        target_link_libraries(patchloom_gpu PRIVATE patchloom::shaderc)
    endif()
    include(../shaders/Shaders.cmake)
endif()

patchloom_part(cad USES model cpu
               SOURCES archive.cpp cad.cpp curves.cpp document.cpp occt_process.cpp
                       read.cpp source.cpp surface_samples.cpp
                       boolean/check.cpp boolean/combined.cpp boolean/contacts.cpp boolean/face_pair.cpp
                       boolean/face_shape.cpp boolean/face_split.cpp boolean/imprint.cpp
                       boolean/many_solids.cpp boolean/marching.cpp boolean/operands.cpp
                       boolean/sections.cpp boolean/solids.cpp boolean/tidy.cpp boolean/trim_region.cpp
                       boolean/two_solids.cpp boolean/vertices.cpp
                       deform/cell_fit.cpp deform/deformable_faces.cpp
                       iges/curves.cpp iges/faces.cpp iges/file.cpp iges/read.cpp iges/surfaces.cpp
                       iges/trims.cpp
                       inspect/canonical.cpp inspect/exact_shape.cpp inspect/facts.cpp inspect/gaps.cpp
                       inspect/inspector.cpp inspect/ray_cast.cpp
                       step/cursor.cpp step/curves.cpp step/facets.cpp step/file.cpp step/products.cpp
                       step/read.cpp step/scan.cpp step/schema.cpp step/shapes.cpp step/strings.cpp
                       step/styles.cpp step/surfaces.cpp step/units.cpp step/write.cpp
                       step/write_geometry.cpp
                       thicken/base.cpp thicken/skin.cpp thicken/thicken.cpp thicken/tips.cpp thicken/wall.cpp)
target_link_libraries(patchloom_cad PRIVATE ZLIB::ZLIB $<BUILD_INTERFACE:Eigen3::Eigen>)
# These two have many small files with the same heavy headers, and compile far sooner as one each.
set_target_properties(patchloom_brep patchloom_cad PROPERTIES UNITY_BUILD ON)
if(PATCHLOOM_CAD)
    target_sources(patchloom_cad PRIVATE src/cad/occt_path.cpp)
    include(OcctReader.cmake)
endif()

patchloom_part(io USES cad
               SOURCES face_outlines.cpp glb_arrays.cpp heading.cpp mesh_feed.cpp number_stream.cpp
                       numbers.cpp obj_materials.cpp obj_statements.cpp obj_trims.cpp output_file.cpp
                       point_table.cpp read_airfoil.cpp read_cage.cpp read_obj.cpp read_patches.cpp
                       read_sections.cpp section_columns.cpp sewing.cpp station_table.cpp table_row.cpp
                       write.cpp write_3mf.cpp write_cage.cpp write_glb.cpp write_obj.cpp
                       write_patches.cpp write_ply.cpp write_sections.cpp write_stl.cpp zip_file.cpp
                       scene/builder.cpp scene/curve_types.cpp scene/fields.cpp scene/json_tree.cpp
                       scene/linked_curves.cpp scene/scene.cpp scene/shape_types.cpp
                       scene/solid_types.cpp scene/subdivision_type.cpp scene/tally.cpp)
target_link_libraries(patchloom_io PRIVATE ZLIB::ZLIB $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# GCC 16 warns of a write to an empty array inside fmt 12's own code for exponents.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 16)
    target_compile_options(patchloom_io PRIVATE -Wno-array-bounds)
endif()

patchloom_part(bindings USES io SOURCES models.cpp pickles.cpp)
target_link_libraries(patchloom_bindings PRIVATE ZLIB::ZLIB)

patchloom_part(c USES bindings SOURCES build.cpp call.cpp curves.cpp mesh.cpp model.cpp)
if(PATCHLOOM_GPU)
    target_sources(patchloom_c PRIVATE src/c/live.cpp)
    target_link_libraries(patchloom_c PUBLIC patchloom_gpu)
endif()

# Every part that needs no Vulkan, and the header that includes them all.
add_library(patchloom INTERFACE)
target_include_directories(patchloom INTERFACE
                           "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_link_libraries(patchloom INTERFACE patchloom_cpu patchloom_io)
install(FILES include/patchloom/patchloom.hpp DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/patchloom")

include(Libraries.cmake)
