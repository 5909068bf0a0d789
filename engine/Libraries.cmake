# What other projects link to. The parts are always built as static libraries, which our own tests and
# programs use. With BUILD_SHARED_LIBS, the same objects also make one shared library that exports only
# the public API, and each name in the patchloom:: namespace then stands for that.
if(NOT BUILD_SHARED_LIBS)
    foreach(part IN LISTS patchloom_parts)
        add_library(patchloom::${part} ALIAS patchloom_${part})
        set_target_properties(patchloom_${part} PROPERTIES EXPORT_NAME ${part})
        install(TARGETS patchloom_${part} EXPORT patchloom)
    endforeach()
    add_library(patchloom::patchloom ALIAS patchloom)
    install(TARGETS patchloom EXPORT patchloom)
    return()
endif()

add_library(patchloom_shared SHARED)
foreach(part IN LISTS patchloom_parts)
    target_compile_definitions(patchloom_${part} PRIVATE PATCHLOOM_EXPORTS)
    set_target_properties(patchloom_${part} PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
    target_sources(patchloom_shared PRIVATE $<TARGET_OBJECTS:patchloom_${part}>)
    # Its objects are all here already, so this brings only the other libraries that it needs.
    target_link_libraries(patchloom_shared PRIVATE $<BUILD_INTERFACE:patchloom_${part}>)
endforeach()
# The structs of the C++ API grow from one minor release to the next, so programs must be built again.
set_target_properties(patchloom_shared PROPERTIES OUTPUT_NAME patchloom EXPORT_NAME shared LINKER_LANGUAGE CXX
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
                      INSTALL_RPATH_USE_LINK_PATH ON)
target_compile_features(patchloom_shared INTERFACE cxx_std_20)
target_compile_definitions(patchloom_shared INTERFACE PATCHLOOM_SHARED)
target_include_directories(patchloom_shared INTERFACE "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
                                                      "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(patchloom_shared INTERFACE glm::glm)
if(UNIX AND NOT APPLE)
    # Hidden visibility does not reach the standard library's templates, nor static libraries of others.
    target_link_options(patchloom_shared PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map"
                                                 LINKER:--no-undefined)
endif()
install(TARGETS patchloom_shared EXPORT patchloom)

foreach(name IN LISTS patchloom_parts ITEMS patchloom)
    add_library(patchloom_shared_${name} INTERFACE)
    add_library(patchloom::${name} ALIAS patchloom_shared_${name})
    set_target_properties(patchloom_shared_${name} PROPERTIES EXPORT_NAME ${name})
    target_link_libraries(patchloom_shared_${name} INTERFACE patchloom_shared)
    install(TARGETS patchloom_shared_${name} EXPORT patchloom)
endforeach()
if(PATCHLOOM_GPU)
    target_link_libraries(patchloom_shared_gpu INTERFACE $<BUILD_INTERFACE:Vulkan::Headers>)
    target_link_libraries(patchloom_shared_c INTERFACE $<BUILD_INTERFACE:Vulkan::Headers>)
endif()
