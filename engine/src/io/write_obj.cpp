#include <algorithm>
#include <set>
#include <utility>

#include <glm/common.hpp>

#include "io/mesh_formats.hpp"

namespace patchloom {
namespace {

/// OBJ has no quotes, so what would end a name, or start a comment or a new line, is replaced.
std::string one_word(std::string text) {
    std::ranges::replace_if(
        text, [](unsigned char c) { return c <= ' ' || c == 0x7F || c == '#' || c == '\\'; }, '_');
    return text.empty() ? "unnamed" : text;
}

std::string material_name(const std::optional<glm::vec4>& colour) {
    const glm::uvec4 bytes =
        glm::round(glm::clamp(colour.value_or(glm::vec4(0)), 0.0F, 1.0F) * 255.0F);
    return colour
               ? fmt::format("colour_{:02x}{:02x}{:02x}{:02x}", bytes.r, bytes.g, bytes.b, bytes.a)
               : "plain";
}

std::unique_ptr<OutputFile> write_materials(const std::filesystem::path& path,
                                            std::span<const Run> runs) {
    auto file = std::make_unique<OutputFile>(path);
    std::set<std::string> written;
    for (const Run& run : runs) {
        if (written.insert(material_name(run.colour)).second) {
            const glm::vec4 colour = run.colour.value_or(glm::vec4(0.8F, 0.8F, 0.8F, 1));
            file->put_text(fmt::format("newmtl {}\nKd {:.4f} {:.4f} {:.4f}\nd {:.4f}\n",
                                       material_name(run.colour), colour.r, colour.g, colour.b,
                                       colour.a));
        }
    }
    return file;
}

void write_faces(OutputFile& file, const Mesh& mesh, const Run& run, const JoinedVertices& vertices,
                 Ticker& ticker) {
    for (const glm::uvec3& triangle : std::span(mesh.triangles).subspan(run.first, run.count)) {
        const glm::uvec3 t = vertices.renumber(triangle) + 1U;
        if (mesh.uvs.empty()) {
            file.print(FMT_COMPILE("f {0}//{0} {1}//{1} {2}//{2}\n"), t.x, t.y, t.z);
        } else {
            file.print(FMT_COMPILE("f {0}/{0}/{0} {1}/{1}/{1} {2}/{2}/{2}\n"), t.x, t.y, t.z);
        }
        ticker.tick();
    }
}

}  // namespace

std::unique_ptr<OutputFile> write_obj(OutputFile& file, const std::filesystem::path& path,
                                      const Mesh& mesh, std::span<const Run> runs,
                                      const Progress& progress) {
    const JoinedVertices vertices(mesh);
    Ticker ticker(progress, vertices.count() + mesh.triangles.size());
    const auto print_position = [&](const auto& p) {
        file.print(FMT_COMPILE("v {} {} {}\n"), p.x, p.y, p.z);
    };
    file.put_text("# Patchloom\n");
    std::unique_ptr<OutputFile> materials;
    if (std::ranges::any_of(runs, [](const Run& run) { return run.colour.has_value(); })) {
        const std::string name = one_word(path.stem().string()) + ".mtl";
        materials = write_materials(path.parent_path() / name, runs);
        file.put_text("mtllib " + name + "\n");
    }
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
    std::string_view name;
    for (const Run& run : runs) {
        if (std::exchange(name, run.name) != run.name) {
            file.put_text("o " + one_word(run.name) + "\n");
        }
        if (materials) {
            file.put_text("usemtl " + material_name(run.colour) + "\n");
        }
        write_faces(file, mesh, run, vertices, ticker);
    }
    return materials;
}

}  // namespace patchloom
