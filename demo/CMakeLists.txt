# The programs. All but the benchmarks that are programs of their own use only the engine's public API.
add_library(patchloom_demo STATIC support/loft_job.cpp support/paths.cpp support/pipeline_cache.cpp
                                  support/vulkan.cpp)
if(WIN32)
    target_sources(patchloom_demo PRIVATE support/system_windows.cpp)
    # The macros of windows.h must not reach the other files.
    set_source_files_properties(support/system_windows.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
else()
    target_sources(patchloom_demo PRIVATE support/system_posix.cpp)
endif()
target_include_directories(patchloom_demo PUBLIC .)
target_compile_definitions(patchloom_demo PUBLIC VK_NO_PROTOTYPES)
target_link_libraries(patchloom_demo PUBLIC patchloom patchloom_gpu fmt::fmt)

add_library(patchloom_render STATIC render/camera.cpp render/canvas.cpp render/fixed_scene.cpp
                                    render/legend_stamp.cpp render/live_frame.cpp render/look.cpp
                                    render/model_buffer.cpp render/painter.cpp render/parts.cpp
                                    render/picture.cpp render/pipelines.cpp render/render.cpp
                                    render/shading.cpp)
target_include_directories(patchloom_render SYSTEM PRIVATE "${PATCHLOOM_STB_INCLUDE}")
target_link_libraries(patchloom_render PUBLIC patchloom_demo)
patchloom_embed_shaders(patchloom_render
                        SOURCES render/backdrop.frag render/backdrop.vert render/cap.frag render/cap.vert
                                render/net.frag render/net.vert render/shade.frag)
patchloom_embed_shaders(patchloom_render SOURCES render/surface.frag VARIANTS LABELS=0 LABELS=1 LABELS=2)
patchloom_embed_shaders(patchloom_render SOURCES render/surface.vert
                        VARIANTS PLACED=0,LABELS=0 PLACED=1,LABELS=0 PLACED=1,LABELS=1 PLACED=1,LABELS=2)

add_library(patchloom_bench STATIC bench/contestant.cpp bench/field.cpp bench/fixed_flight.cpp
                                   bench/flight.cpp bench/peak_memory.cpp bench/score.cpp
                                   bench/timing.cpp bench/workload.cpp)
target_link_libraries(patchloom_bench PUBLIC patchloom_render)

add_library(patchloom_check STATIC check/models.cpp check/promises.cpp check/ray_probe.cpp)
target_compile_options(patchloom_check PRIVATE "${PATCHLOOM_QUICK_TO_COMPILE}")
target_link_libraries(patchloom_check PUBLIC patchloom_bench)
patchloom_embed_shaders(patchloom_check SOURCES check/facing.frag check/ray_probe.comp)

add_library(patchloom_cli OBJECT cli/back_end_choice.cpp cli/bench_command.cpp cli/check_command.cpp
                                 cli/console.cpp cli/convert.cpp cli/convert_many.cpp
                                 cli/devices_command.cpp
                                 cli/files.cpp cli/fineness.cpp cli/flight_command.cpp
                                 cli/info_command.cpp cli/main.cpp
                                 cli/progress_bar.cpp cli/render_command.cpp cli/request.cpp)
target_compile_options(patchloom_cli PRIVATE "${PATCHLOOM_QUICK_TO_COMPILE}")
target_link_libraries(patchloom_cli PUBLIC patchloom_check CLI11::CLI11 nlohmann_json::nlohmann_json)

add_executable(patchloom_tool cli/view_command.cpp)
if(MSVC)
    target_sources(patchloom_cli INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}/cli/utf8.manifest")
elseif(WIN32)
    target_sources(patchloom_cli INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}/cli/utf8.rc")
endif()
set_target_properties(patchloom_tool PROPERTIES OUTPUT_NAME patchloom
                                                INSTALL_RPATH_USE_LINK_PATH ON)
target_link_libraries(patchloom_tool PRIVATE patchloom_cli)
install(TARGETS patchloom_tool)
# So that all that is installed has been built, once the tool has.
add_dependencies(patchloom_tool patchloom_c)
if(BUILD_SHARED_LIBS)
    add_dependencies(patchloom_tool patchloom_shared)
endif()
if(PATCHLOOM_CAD)
    add_dependencies(patchloom_tool patchloom_occt_reader)
endif()

if(PATCHLOOM_VIEWER)
    add_subdirectory(viewer)
endif()

if(PATCHLOOM_TESTS AND TARGET Vulkan::Vulkan AND NOT CMAKE_CROSSCOMPILING)
    add_subdirectory(examples)
    # The tests build it as a project of its own; here it gets the warnings and the linter.
    add_subdirectory(examples/embed)
endif()

add_executable(patchloom_shaders bench/shaders/compiler.cpp bench/shaders/main.cpp)
set_target_properties(patchloom_shaders PROPERTIES OUTPUT_NAME patchloom-shaders)
target_compile_options(patchloom_shaders PRIVATE "${PATCHLOOM_QUICK_TO_COMPILE}")
target_link_libraries(patchloom_shaders PRIVATE patchloom_render patchloom_gpu_private)
patchloom_embed_shaders(patchloom_shaders SOURCES bench/shaders/every_input.frag
                        VARIANTS TANGENTS=0 TANGENTS=1)
if(PATCHLOOM_SHADERC)
    target_compile_definitions(patchloom_shaders PRIVATE PATCHLOOM_HAS_SHADERC)
endif()

add_executable(patchloom_live_cad bench/live_cad.cpp)
set_target_properties(patchloom_live_cad PROPERTIES OUTPUT_NAME patchloom-live-cad)
target_compile_options(patchloom_live_cad PRIVATE "${PATCHLOOM_QUICK_TO_COMPILE}")
target_link_libraries(patchloom_live_cad PRIVATE patchloom_bench patchloom_mesh_private)

add_executable(patchloom_calls bench/calls.cpp)
set_target_properties(patchloom_calls PROPERTIES OUTPUT_NAME patchloom-calls)
target_link_libraries(patchloom_calls PRIVATE patchloom_bindings patchloom_bindings_private)
if(NOT PATCHLOOM_TESTS)
    set_target_properties(patchloom_calls patchloom_shaders patchloom_live_cad PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

# Never installed: SISL is under the AGPL.
if(PATCHLOOM_PEERS)
    # The tests take it as their oracle.
    add_library(patchloom_opensubdiv STATIC bench/peers/opensubdiv_cage.cpp)
    target_link_libraries(patchloom_opensubdiv PUBLIC patchloom_bench patchloom_mesh_private PRIVATE found::opensubdiv)
    add_executable(patchloom_peers bench/peers/booleans.cpp bench/peers/brep_mesh.cpp bench/peers/cad_files.cpp
                                   bench/peers/cages.cpp bench/peers/ceilings.cpp bench/peers/deforming.cpp
                                   bench/peers/links.cpp bench/peers/lofts.cpp bench/peers/main.cpp
                                   bench/peers/occt_solid.cpp bench/peers/open_cascade.cpp bench/peers/opensubdiv.cpp
                                   bench/peers/peer.cpp bench/peers/sisl.cpp
                                   bench/peers/thru_sections.cpp bench/peers/true_error.cpp
                                   bench/peers/vertices.cpp)
    set_target_properties(patchloom_peers PROPERTIES OUTPUT_NAME patchloom-peers)
    target_link_libraries(patchloom_peers PRIVATE patchloom_bench patchloom_cad_private CLI11::CLI11
                                                  patchloom_opensubdiv found::occt found::opensubdiv found::sisl)
    add_executable(occt-stl bench/peers/occt_stl.cpp)
    # It must not be slowed by loading libraries that it has no use for.
    target_link_options(occt-stl PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--as-needed>)
    target_link_libraries(occt-stl PRIVATE found::occt_stl found::occt)
    add_dependencies(patchloom_peers occt-stl)
    patchloom_embed_shaders(patchloom_peers SOURCES bench/peers/store_only.comp
                            VARIANTS SCALAR_LAYOUT=0 SCALAR_LAYOUT=1)
endif()
