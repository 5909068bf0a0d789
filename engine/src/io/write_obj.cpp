#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include <glm/common.hpp>

#include "core/paths.hpp"
#include "io/mesh_formats.hpp"
#include "io/output_file.hpp"

namespace patchloom {
namespace {

/// OBJ has no quotes, so what would end a name, or start a comment or a new line, is replaced.
std::string one_word(std::string text) {
    std::ranges::replace_if(
        text, [](unsigned char c) { return c <= ' ' || c == 0x7F || c == '#' || c == '\\'; }, '_');
    return text.empty() ? "unnamed" : text;
}

/// For each run. A material keeps the name that its file gave it, unless another colour has that.
std::vector<std::string> material_names(std::span<const Run> runs) {
    std::map<std::string, std::string> colours_of_names;
    std::vector<std::string> names;
    for (const Run& run : runs) {
        const glm::uvec4 bytes =
            glm::round(glm::clamp(run.colour.value_or(glm::vec4(0)), 0.0F, 1.0F) * 255.0F);
        const std::string colour = run.colour ? fmt::format("colour_{:02x}{:02x}{:02x}{:02x}",
                                                            bytes.r, bytes.g, bytes.b, bytes.a)
                                              : "plain";
        std::string name = run.material.empty() ? colour : one_word(run.material);
        while (colours_of_names.try_emplace(name, colour).first->second != colour) {
            name += '_' + colour;
        }
        names.push_back(std::move(name));
    }
    return names;
}

std::unique_ptr<OutputFile> write_materials(const std::filesystem::path& path,
                                            std::span<const Run> runs,
                                            std::span<const std::string> names) {
    auto file = std::make_unique<OutputFile>(path);
    std::set<std::string> written;
    for (std::size_t i = 0; i < runs.size(); ++i) {
        if (written.insert(names[i]).second) {
            const glm::vec4 colour = runs[i].colour.value_or(glm::vec4(0.8F, 0.8F, 0.8F, 1));
            file->put_text(fmt::format("newmtl {}\nKd {:.4f} {:.4f} {:.4f}\nd {:.4f}\n", names[i],
                                       colour.r, colour.g, colour.b, colour.a));
        }
    }
    return file;
}

void write_vertex(OutputFile& file, const Mesh& mesh, std::uint32_t vertex) {
    const auto print_position = [&](const auto& p) {
        file.print(FMT_COMPILE("v {} {} {}\n"), p.x, p.y, p.z);
    };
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
}

void write_face(OutputFile& file, const glm::uvec3& t, bool has_uvs) {
    if (has_uvs) {
        file.print(FMT_COMPILE("f {0}/{0}/{0} {1}/{1}/{1} {2}/{2}/{2}\n"), t.x, t.y, t.z);
    } else {
        file.print(FMT_COMPILE("f {0}//{0} {1}//{1} {2}//{2}\n"), t.x, t.y, t.z);
    }
}

/// Numbered through all the parts.
std::vector<Run> all_runs(const MeshFeed& feed) {
    std::vector<Run> runs;
    std::uint32_t first = 0;
    for (const PlacedMesh& part : feed.parts()) {
        for (const Run& run : part.runs) {
            runs.emplace_back(run).first = std::exchange(first, first + run.count);
        }
    }
    return runs;
}

}  // namespace

void write_obj(const std::filesystem::path& path, MeshFeed& feed) {
    const std::vector<Run> runs = all_runs(feed);
    const std::vector<std::string> names = material_names(runs);
    OutputFile file(path);
    file.put_text("# Patchloom\n");
    std::unique_ptr<OutputFile> materials;
    if (std::ranges::any_of(runs,
                            [](const Run& run) { return run.colour || !run.material.empty(); })) {
        const std::string name = one_word(text_of_path(path.stem())) + ".mtl";
        materials = write_materials(path.parent_path() / path_of_text(name), runs, names);
        materials->settle();
        file.put_text("mtllib " + name + "\n");
    }
    std::string_view name;
    const auto start = [&](const Run& run) {
        if (std::exchange(name, run.name) != run.name) {
            file.put_text("o " + one_word(run.name) + "\n");
        }
        if (materials) {
            file.put_text("usemtl " + names[&run - runs.data()] + "\n");
        }
    };
    auto next = runs.begin();
    std::uint32_t written = 0;
    feed.joined_in_place([&](const Mesh& batch, const JoinedVertices& vertices) {
        vertices.for_each_new([&](std::uint32_t vertex) { write_vertex(file, batch, vertex); });
        for (const glm::uvec3& triangle : batch.triangles) {
            if (next != runs.end() && next->first == written) {
                start(*next++);
            }
            write_face(file, vertices.renumber(triangle) + 1U, feed.has_uvs());
            ++written;
            feed.tick();
        }
    });
    file.commit();
    if (materials) {
        materials->commit();
    }
}

}  // namespace patchloom
