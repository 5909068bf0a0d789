#include "io/mesh_formats.hpp"

namespace patchloom {

void write_ply(OutputFile& file, const Mesh& mesh, bool in_doubles, const Progress& progress) {
    const JoinedVertices vertices(mesh);
    file.put_text(fmt::format(
        "ply\nformat binary_little_endian 1.0\ncomment Patchloom\n"
        "element vertex {0}\nproperty {1} x\nproperty {1} y\nproperty {1} z\n"
        "property float nx\nproperty float ny\nproperty float nz\n{2}"
        "element face {3}\nproperty list uchar int vertex_indices\nend_header\n",
        vertices.count(), in_doubles ? "double" : "float",
        mesh.uvs.empty() ? "" : "property float s\nproperty float t\n", mesh.triangles.size()));

    Ticker ticker(progress, vertices.count() + mesh.triangles.size());
    vertices.for_each([&](std::uint32_t vertex) {
        if (in_doubles) {
            file.put(true_position(mesh, vertex));
        } else {
            file.put(glm::vec3(true_position(mesh, vertex)));
        }
        file.put(mesh.normals[vertex]);
        if (!mesh.uvs.empty()) {
            file.put(mesh.uvs[vertex]);
        }
        ticker.tick();
    });
    for (const glm::uvec3& triangle : mesh.triangles) {
        file.put(std::uint8_t{3});
        file.put(vertices.renumber(triangle));
        ticker.tick();
    }
}

}  // namespace patchloom
