#include <array>

#include <glm/geometric.hpp>

#include "io/mesh_formats.hpp"
#include "io/output_file.hpp"

namespace patchloom {

void write_stl(const std::filesystem::path& path, MeshFeed& feed) {
    OutputFile file(path);
    file.put(std::array<char, 80>{"Patchloom"});
    file.put(static_cast<std::uint32_t>(feed.triangle_count()));
    feed.in_place([&](const Mesh& mesh) {
        for (const glm::uvec3& triangle : mesh.triangles) {
            const glm::dvec3 a = true_position(mesh, triangle.x);
            const glm::dvec3 b = true_position(mesh, triangle.y);
            const glm::dvec3 c = true_position(mesh, triangle.z);
            const glm::dvec3 facing = glm::cross(b - a, c - a);
            const double length = glm::length(facing);
            file.put(std::array<glm::vec3, 4>{length > 0 ? facing / length : facing, a, b, c});
            file.put(std::uint16_t{0});
            feed.tick();
        }
    });
    file.commit();
}

}  // namespace patchloom
