# `cpack` in the build folder makes a .deb of all that is installed.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Patchloom developers")
set(CPACK_PACKAGE_DESCRIPTION
    "Meshes Bezier patches, NURBS, lofts and CAD models: a tool, a viewer and a C++ library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libvulkan1, mesa-vulkan-drivers | vulkan-icd, fonts-open-sans")
# What a program that links the library needs.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "libglm-dev, libfmt-dev, libhwy-dev, libvulkan-dev, libshaderc-dev, glslang-dev, spirv-tools")
include(CPack)
