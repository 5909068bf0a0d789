// Reads patches, meshes them on the CPU, and writes the mesh. Failures are values.
#include <iostream>

#include <patchloom/patchloom.hpp>

int fail(const patchloom::Error& error) {
    std::cerr << error.describe() << '\n';
    return 1;
}

int main(int count, char** arguments) {
    if (count != 3) {
        std::cerr << "usage: 01_mesh_a_file INPUT.bpt OUTPUT.ply\n";
        return 2;
    }
    const auto patches = patchloom::read_patches(arguments[1]);
    if (!patches) {
        return fail(patches.error());
    }
    const auto mesh = patchloom::tessellate(*patches, {.level = 16});
    if (!mesh) {
        return fail(mesh.error());
    }
    const auto written = patchloom::write_mesh(arguments[2], *mesh);
    return written ? 0 : fail(written.error());
}
