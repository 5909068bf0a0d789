#include "io/mesh_formats.hpp"

namespace patchloom {

void write_obj(OutputFile& file, const Mesh& mesh, const Progress& progress) {
    const JoinedVertices vertices(mesh);
    Ticker ticker(progress, vertices.count() + mesh.triangles.size());
    const auto print_position = [&](const auto& p) {
        file.print(FMT_COMPILE("v {} {} {}\n"), p.x, p.y, p.z);
    };
    file.put_text("# Patchloom\n");
    vertices.for_each([&](std::uint32_t vertex) {
        // About zero, a float's digits are all that there are.
        if (mesh.origin == glm::dvec3(0)) {
            print_position(mesh.positions[vertex]);
        } else {
            print_position(true_position(mesh, vertex));
        }
        const glm::vec3& n = mesh.normals[vertex];
        file.print(FMT_COMPILE("vn {} {} {}\n"), n.x, n.y, n.z);
        if (!mesh.uvs.empty()) {
            file.print(FMT_COMPILE("vt {} {}\n"), mesh.uvs[vertex].x, mesh.uvs[vertex].y);
        }
        ticker.tick();
    });
    for (const glm::uvec3& triangle : mesh.triangles) {
        const glm::uvec3 t = vertices.renumber(triangle) + 1U;
        if (mesh.uvs.empty()) {
            file.print(FMT_COMPILE("f {0}//{0} {1}//{1} {2}//{2}\n"), t.x, t.y, t.z);
        } else {
            file.print(FMT_COMPILE("f {0}/{0}/{0} {1}/{1}/{1} {2}/{2}/{2}\n"), t.x, t.y, t.z);
        }
        ticker.tick();
    }
}

}  // namespace patchloom
