#include "io/mesh_formats.hpp"
#include "io/output_file.hpp"

namespace patchloom {
namespace {

/// Of one length for any count of vertices.
std::string ply_header(const MeshFeed& feed, std::uint32_t vertices, bool in_doubles) {
    constexpr std::size_t most_digits = 10;
    return fmt::format(
        "ply\nformat binary_little_endian 1.0\ncomment Patchloom{4}\n"
        "element vertex {0}\nproperty {1} x\nproperty {1} y\nproperty {1} z\n"
        "property float nx\nproperty float ny\nproperty float nz\n{2}"
        "element face {3}\nproperty list uchar int vertex_indices\nend_header\n",
        vertices, in_doubles ? "double" : "float",
        feed.has_uvs() ? "property float s\nproperty float t\n" : "", feed.triangle_count(),
        std::string(most_digits - std::to_string(vertices).size(), ' '));
}

}  // namespace

void write_ply(const std::filesystem::path& path, MeshFeed& feed) {
    const bool in_doubles = feed.loss_in_floats() > 0;
    OutputFile file(path);
    OutputFile faces(path);
    file.put_text(ply_header(feed, 0, in_doubles));
    const std::uint32_t count =
        feed.joined_in_place([&](const Mesh& batch, const JoinedVertices& vertices) {
            vertices.for_each_new([&](std::uint32_t vertex) {
                if (in_doubles) {
                    file.put(true_position(batch, vertex));
                } else {
                    file.put(glm::vec3(true_position(batch, vertex)));
                }
                file.put(batch.normals[vertex]);
                if (feed.has_uvs()) {
                    file.put(batch.uvs[vertex]);
                }
            });
            for (const glm::uvec3& triangle : batch.triangles) {
                faces.put(std::uint8_t{3});
                faces.put(vertices.renumber(triangle));
                feed.tick();
            }
        });
    file.append(faces);
    file.overwrite_start(ply_header(feed, count, in_doubles));
    file.commit();
}

}  // namespace patchloom
