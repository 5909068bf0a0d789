add_compile_options("${PATCHLOOM_QUICK_TO_COMPILE}")

add_library(test_support STATIC support/awkward_patches.cpp support/cages.cpp support/checks.cpp
                                support/distance.cpp support/main.cpp support/sections.cpp support/shapes.cpp
                                support/trimmed_faces.cpp)
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                                               PATCHLOOM_FUZZ_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/fuzz")
target_link_libraries(test_support PUBLIC patchloom doctest::doctest PRIVATE patchloom_mesh_private)

add_library(test_gpu_support STATIC support/least_device.cpp support/validated_gpu.cpp)
target_link_libraries(test_gpu_support PUBLIC test_support patchloom_demo)

add_library(test_contract OBJECT mesh/contract.cpp)
target_link_libraries(test_contract PUBLIC test_support)

# One program for each folder.
function(patchloom_suite folder)
    cmake_parse_arguments(arg "" "" "SOURCES;USES" ${ARGN})
    list(TRANSFORM arg_SOURCES PREPEND ${folder}/)
    add_executable(test_${folder} ${arg_SOURCES})
    set_target_properties(test_${folder} PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                                                    "${CMAKE_CURRENT_BINARY_DIR}")
    target_link_libraries(test_${folder} PRIVATE test_support ${arg_USES})
    add_test(NAME ${folder} COMMAND test_${folder})
endfunction()

patchloom_suite(core SOURCES limits_test.cpp parallel_test.cpp USES patchloom_core_private)
patchloom_suite(spline SOURCES curve_test.cpp interpolate_test.cpp measure_test.cpp stencil_test.cpp
                USES patchloom_spline_private)
patchloom_suite(patch SOURCES joining_test.cpp patch_set_test.cpp reference_test.cpp triangulate_test.cpp
                USES patchloom_patch_private)
patchloom_suite(model SOURCES bicubic_grid_test.cpp cusp_test.cpp deformable_test.cpp linked_splines_test.cpp
                              loft_match_test.cpp loft_methods_test.cpp loft_solid_test.cpp network_test.cpp
                              nurbs_test.cpp quadratic_loft_test.cpp subdivision_test.cpp sweep_test.cpp
                              trimmed_test.cpp)
patchloom_suite(mesh SOURCES mesh_test.cpp tolerance_test.cpp trim_tolerance_test.cpp verdict_test.cpp
                USES test_contract patchloom_mesh_private)
patchloom_suite(cpu SOURCES cpu_test.cpp USES test_contract hwy::hwy patchloom_cpu_private)
patchloom_suite(gpu SOURCES bins_test.cpp cells_test.cpp deforming_test.cpp ladder_test.cpp live_cage_test.cpp
                            live_scene_test.cpp live_surface_test.cpp meshers.cpp rays_test.cpp
                            spirv_test.cpp tessellator_test.cpp
                USES test_contract test_gpu_support patchloom_check patchloom_gpu_private)
patchloom_embed_shaders(test_gpu SOURCES gpu/double_height.comp render/own.tese)
patchloom_suite(embed SOURCES bad_values_test.cpp lifetime_test.cpp memory_test.cpp output_test.cpp
                              watched_vulkan.cpp
                USES test_gpu_support patchloom_gpu_private)
patchloom_suite(io SOURCES deformable_faces_test.cpp inspector_test.cpp read_cad_test.cpp read_obj_test.cpp read_patches_test.cpp
                           read_sections_test.cpp read_wing_test.cpp scene_test.cpp write_test.cpp)
patchloom_suite(render SOURCES flight_test.cpp render_test.cpp scene_test.cpp
                USES test_gpu_support patchloom_render)
patchloom_embed_shaders(test_render SOURCES ../demo/check/facing.frag render/facets.frag
                                            render/off_sphere.frag render/own.mesh render/own.tese)
patchloom_suite(fuzz SOURCES replay_test.cpp USES fuzz_targets)
patchloom_suite(cad SOURCES boolean_test.cpp step_test.cpp thicken_test.cpp USES patchloom_cad_private)
patchloom_suite(c SOURCES model_test.cpp USES patchloom_c)
if(NOT CMAKE_CROSSCOMPILING)
    target_sources(test_c PRIVATE c/live_test.cpp)
    target_link_libraries(test_c PRIVATE test_gpu_support)
endif()
if(PATCHLOOM_VMA_INCLUDE)
    target_sources(test_embed PRIVATE embed/vma_test.cpp)
    target_include_directories(test_embed SYSTEM PRIVATE "${PATCHLOOM_VMA_INCLUDE}")
    set_source_files_properties(embed/vma_test.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
    target_sources(test_embed PRIVATE embed/soak_test.cpp)
endif()
if(PATCHLOOM_SHADERC)
    target_sources(test_embed PRIVATE embed/displacement_test.cpp)
    target_compile_definitions(test_render PRIVATE PATCHLOOM_HAS_SHADERC)
endif()

# AMD's compiler needs no GPU. It fails if a shader is past its budget of registers or scratch memory.
file(GLOB radv /usr/share/vulkan/icd.d/radeon_icd*.json)
if(radv)
    list(JOIN radv ":" radv)
    add_test(NAME shader_budgets COMMAND patchloom_shaders)
    set_property(TEST shader_budgets PROPERTY ENVIRONMENT "VK_ICD_FILENAMES=${radv}" RADV_FORCE_FAMILY=navi21)
endif()

# It fails if a model that is closed when exported is open live.
add_test(NAME live_cad COMMAND patchloom_live_cad step-rod step-ball step-assembly
         WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/fuzz/seeds")

# No other examples are built for another system. This one runs against the shared library there.
if(CMAKE_CROSSCOMPILING)
    add_executable(mesh_from_c ../demo/examples/08_mesh_from_c.c)
    target_link_libraries(mesh_from_c PRIVATE patchloom::c)
    add_test(NAME mesh_from_c COMMAND mesh_from_c)
endif()

# Files must not depend on the host program's locale.
find_program(PATCHLOOM_LOCALEDEF localedef)
if(PATCHLOOM_LOCALEDEF)
    add_test(NAME make_locale COMMAND "${PATCHLOOM_LOCALEDEF}" -i de_DE -f ISO-8859-1 ./decimal_comma)
    set_property(TEST make_locale PROPERTY FIXTURES_SETUP locale)
    foreach(suite io cad)
        add_test(NAME ${suite}_with_decimal_comma COMMAND test_${suite} --source-file-exclude=*boolean_test*,*thicken_test*)
        set_tests_properties(${suite}_with_decimal_comma PROPERTIES FIXTURES_REQUIRED locale ENVIRONMENT
                             "LOCPATH=${CMAKE_CURRENT_BINARY_DIR};PATCHLOOM_TEST_LOCALE=decimal_comma")
    endforeach()
endif()

function(patchloom_python_suite name folder)
    add_test(NAME ${name} COMMAND "${PATCHLOOM_PYTHON}" -B -m unittest discover ${ARGN}
             WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/${folder}")
    set_property(TEST ${name} PROPERTY ENVIRONMENT "PATCHLOOM=$<TARGET_FILE:patchloom_tool>"
                 "ASSIMP=${PATCHLOOM_ASSIMP}" "ADMESH=${PATCHLOOM_ADMESH}" "CMAKE=${CMAKE_COMMAND}"
                 "BUILD=${PROJECT_BINARY_DIR}" "SHADERC=$<BOOL:${PATCHLOOM_SHADERC}>"
                 "CAD=$<BOOL:${PATCHLOOM_CAD}>" "SHARED=$<BOOL:${BUILD_SHARED_LIBS}>" "CC=${CMAKE_C_COMPILER}"
                 "EMULATOR=${CMAKE_CROSSCOMPILING_EMULATOR}" "CFLAGS=${CMAKE_C_FLAGS}"
                 "CMAKE_GENERATOR=${CMAKE_GENERATOR}" "CXX=${CMAKE_CXX_COMPILER}"
                 "CXXFLAGS=${CMAKE_CXX_FLAGS}")
endfunction()

patchloom_python_suite(cli cli)
patchloom_python_suite(devices cli -p devices.py)
set_property(TEST c devices embed gpu render PROPERTY LABELS device)
patchloom_python_suite(docs docs)
patchloom_python_suite(unicode ports)
if(PATCHLOOM_PYTHON_PACKAGE)
    find_package(Python REQUIRED COMPONENTS Interpreter)
    add_test(NAME python COMMAND "${Python_EXECUTABLE}" -B -m unittest discover
             WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/python")
    set_property(TEST python PROPERTY ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python")
endif()
patchloom_python_suite(installed install -k installed)
patchloom_python_suite(fetched install -k fetched)
# It links nothing of this build, so it takes the system's own compiler and no flags.
set_property(TEST fetched PROPERTY ENVIRONMENT_MODIFICATION CC=unset: CFLAGS=unset: CXX=unset: CXXFLAGS=unset:
             "STRICT=set:${PATCHLOOM_WARNINGS_AS_ERRORS}")
find_program(PATCHLOOM_SHLIBDEPS dpkg-shlibdeps)
if(PATCHLOOM_SHLIBDEPS)
    patchloom_python_suite(packaged install -k packaged)
endif()
if(PATCHLOOM_VIEWER)
    patchloom_suite(viewer SOURCES inspection_test.cpp workspace_test.cpp USES patchloom_workspace)
    patchloom_python_suite(window viewer)
    patchloom_python_suite(optional install -k optional)
    add_library(losing_layer MODULE viewer/losing_layer.cpp)
    target_link_libraries(losing_layer PRIVATE Vulkan::Headers)
    set_property(TEST window APPEND PROPERTY ENVIRONMENT "LOSING_LAYER=$<TARGET_FILE:losing_layer>")
    # It takes a pause in the viewer's use of the processor for the end of its work.
    set_property(TEST window PROPERTY RUN_SERIAL ON)
endif()

if(PATCHLOOM_PEERS)
    patchloom_suite(peers SOURCES curves_test.cpp subdivision_test.cpp USES found::occt patchloom_opensubdiv)
    # It fails if any contestant disagrees with the reference.
    add_test(NAME peer_grids COMMAND patchloom_peers --patches 16 --level 8 --rounds 1 --growth)
    add_test(NAME peer_kinds COMMAND patchloom_peers kinds --patches 16 --tiny 100 --rounds 1)
    add_test(NAME peer_mesher COMMAND patchloom_peers --patches 16 --tolerance 0.01 --rounds 1)
    add_test(NAME peer_cad COMMAND "${PATCHLOOM_PYTHON}" -B "${PROJECT_SOURCE_DIR}/demo/bench/cad_files.py"
                                   "$<TARGET_FILE_DIR:patchloom_peers>" --rounds 1 --growth 0.4)
    # Linked straight to the program, Open CASCADE's STEP translator leaves cycles of its own at exit.
    set_property(TEST peer_cad PROPERTY ENVIRONMENT_MODIFICATION ASAN_OPTIONS=string_append::detect_leaks=0)
    add_test(NAME peer_subdivision COMMAND patchloom_peers subdivision --faces 200 --depth 2 --rounds 1)
    add_test(NAME peer_deforming COMMAND patchloom_peers deforming --size 24 --rounds 1)
    add_test(NAME peer_booleans COMMAND patchloom_peers booleans --holes 10 --boxes 3 --rounds 1)
    add_test(NAME peer_links COMMAND patchloom_peers links --segments 30 --rounds 1)
    add_test(NAME peer_loft COMMAND patchloom_peers loft --sections 6 --points 30 --rounds 1 --growth)
endif()

# Short stacks make allocation cheap, of which a software driver's compiler does a great deal.
get_property(all_tests DIRECTORY PROPERTY TESTS)
set_property(TEST ${all_tests} APPEND PROPERTY ENVIRONMENT_MODIFICATION
             ASAN_OPTIONS=string_prepend:malloc_context_size=3:quarantine_size_mb=32:)
set_property(TEST ${all_tests} APPEND PROPERTY ENVIRONMENT
             "LSAN_OPTIONS=print_suppressions=0:suppressions='${CMAKE_CURRENT_SOURCE_DIR}/support/leaks.supp'"
             "PATCHLOOM_NOT_RUN=${PROJECT_BINARY_DIR}/not_run.txt"
             "XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/cache")
if(CMAKE_CXX_COMPILER_ID STREQUAL Clang AND CMAKE_CXX_FLAGS MATCHES "-fsanitize=address")
    add_library(keep_modules MODULE support/keep_modules.cpp)
    target_compile_options(keep_modules PRIVATE -fno-sanitize=all)
    target_link_options(keep_modules PRIVATE -fno-sanitize=all)
    set_property(TEST ${all_tests} APPEND PROPERTY ENVIRONMENT "LD_PRELOAD=$<TARGET_FILE:keep_modules>")
    if(PATCHLOOM_PYTHON_PACKAGE)
        # Python is not built with ASan, so that must be loaded first, and can only hook exceptions if the
        # C++ runtime is there by then. Python frees little at exit.
        execute_process(COMMAND "${CMAKE_CXX_COMPILER}" -print-file-name=libclang_rt.asan-${CMAKE_SYSTEM_PROCESSOR}.so
                        OUTPUT_VARIABLE asan OUTPUT_STRIP_TRAILING_WHITESPACE)
        set_property(TEST python APPEND PROPERTY ENVIRONMENT_MODIFICATION "LD_PRELOAD=set:${asan}:libstdc++.so.6"
                     ASAN_OPTIONS=string_append::detect_leaks=0)
    endif()
endif()

# The longest start first.
foreach(name fetched gpu embed cli mesh render installed)
    set_property(TEST ${name} PROPERTY COST 100)
endforeach()
