#include "patchloom/io/write.hpp"

#include <algorithm>
#include <array>
#include <set>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "io/file_errors.hpp"
#include "io/mesh_formats.hpp"
#include "io/strings.hpp"
#include "mesh/plan.hpp"
#include "patchloom/cad/cad.hpp"

namespace patchloom {
namespace {

// Of the diagonal: half of what the back ends may be out by.
constexpr double negligible_rounding = 5e-7;

/// How far floats measured from zero would move a vertex, or 0 if that is too little to matter.
double loss_in_floats(const Mesh& mesh) {
    if (mesh.origin == glm::dvec3(0)) {
        return 0;
    }
    Box box{true_position(mesh, 0), true_position(mesh, 0)};
    double loss = 0;
    for (std::uint32_t vertex = 0; vertex < mesh.positions.size(); ++vertex) {
        const glm::dvec3 position = true_position(mesh, vertex);
        box = {glm::min(box.min, position), glm::max(box.max, position)};
        loss = std::max(loss, glm::distance(position, glm::dvec3(glm::vec3(position))));
    }
    return loss > negligible_rounding * box.diagonal() ? loss : 0;
}

std::vector<Run> runs_of(const Part& part, const Mesh& mesh) {
    std::vector<Run> runs;
    std::optional<std::uint32_t> last_face;
    for (const MeshPatch& piece : mesh.patches) {
        const std::uint32_t face = part.patches->patches()[piece.patch].domain.face;
        if (piece.triangle_count == 0) {
            continue;
        }
        if (std::exchange(last_face, face) != face) {
            Label label = part.label_of(face);
            if (runs.empty() || runs.back().name != label.name ||
                runs.back().colour != label.colour) {
                runs.push_back({piece.first_triangle, 0, std::move(label.name), label.colour});
            }
        }
        runs.back().count = piece.first_triangle + piece.triangle_count - runs.back().first;
    }
    return runs;
}

/// Only GLB can place meshes, so for the rest there must be one, in its place.
Status write_placed(const std::filesystem::path& path, std::span<const PlacedMesh> placed,
                    double metres_per_unit, const Progress& progress) {
    const std::optional<OutputFormat> format = output_format(path);
    if (!format || format == OutputFormat::bpt) {
        fail(ErrorCode::invalid_argument, "a mesh is written as .ply, .stl, .obj or .glb");
    }
    std::set<const Mesh*> checked;
    for (const PlacedMesh& one : placed) {
        if (checked.insert(one.mesh).second) {
            check_well_formed(*one.mesh);
        }
        if (one.mesh->triangles.empty()) {
            fail(ErrorCode::invalid_argument, "the mesh has no triangles");
        }
    }
    const Mesh& mesh = *placed[0].mesh;
    std::vector<std::string> warnings;
    OutputFile file(path);
    std::unique_ptr<OutputFile> companion;
    if (format == OutputFormat::ply) {
        write_ply(file, mesh, loss_in_floats(mesh) > 0, progress);
    } else if (format == OutputFormat::obj) {
        companion = write_obj(file, path, mesh, placed[0].runs, progress);
    } else if (format == OutputFormat::glb) {
        write_glb(file, placed, metres_per_unit, progress);
    } else {
        if (const double loss = loss_in_floats(mesh); loss > 0) {
            warnings.push_back(fmt::format(
                "the model lies so far from zero that STL's floats move its vertices by up to "
                "{:.3g}; .ply, .obj and .glb keep the detail",
                loss));
        }
        write_stl(file, mesh, progress);
    }
    file.commit();
    if (companion) {
        companion->commit();
    }
    if (progress) {
        progress(1.0);
    }
    return {Done{}, std::move(warnings)};
}

}  // namespace

std::optional<OutputFormat> output_format(const std::filesystem::path& path) {
    constexpr std::array<std::pair<std::string_view, OutputFormat>, 5> formats{
        {{".ply", OutputFormat::ply},
         {".stl", OutputFormat::stl},
         {".obj", OutputFormat::obj},
         {".glb", OutputFormat::glb},
         {".bpt", OutputFormat::bpt}}};
    const std::string extension = lower_case(path.extension().string());
    for (const auto& [name, format] : formats) {
        if (name == extension) {
            return format;
        }
    }
    return std::nullopt;
}

Status write_mesh(const std::filesystem::path& path, const Mesh& mesh, const Progress& progress) {
    return guarded_file<Done>(path, [&] {
        const PlacedMesh whole{
            &mesh, glm::dmat4(1), {{0, static_cast<std::uint32_t>(mesh.triangles.size())}}};
        return write_placed(path, {&whole, 1}, 1, progress);
    });
}

Status write_parts(const std::filesystem::path& path, const PartMeshes& parts,
                   const Progress& progress) {
    return guarded_file<Done>(path, [&] {
        check_meshes(parts);
        std::vector<PlacedMesh> placed;
        for (std::size_t i = 0; i < parts.meshes.size(); ++i) {
            const Part& part = parts.assembly.parts[i];
            placed.push_back(
                {parts.meshes[i].get(), part.placement, runs_of(part, *parts.meshes[i])});
        }
        if (output_format(path) == OutputFormat::glb ||
            (placed.size() == 1 && placed[0].placement == glm::dmat4(1))) {
            const double unit = parts.assembly.metres_per_unit;
            return write_placed(path, placed, unit > 0 ? unit : 1, progress);
        }
        const Mesh mesh = value_or_fail(merged(parts));
        PlacedMesh whole{&mesh};
        std::uint32_t first = 0;
        for (const PlacedMesh& one : placed) {
            for (const Run& run : one.runs) {
                whole.runs.emplace_back(run).first += first;
            }
            first += static_cast<std::uint32_t>(one.mesh->triangles.size());
        }
        return write_placed(path, {&whole, 1}, 1, progress);
    });
}

Status write_step(const std::filesystem::path& path, const Assembly& assembly) {
    return guarded_file<Done>(path, [&] {
        const std::string text = value_or_fail(cad::step_text(assembly));
        return write_file(path, std::as_bytes(std::span(text)));
    });
}

Status write_file(const std::filesystem::path& path, std::span<const std::byte> bytes) {
    return guarded_file<Done>(path, [&] {
        OutputFile file(path);
        file.put_text({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
        file.commit();
        return Done{};
    });
}

Status check_writable(const std::filesystem::path& path) {
    return guarded_file<Done>(path, [&] {
        const OutputFile never_committed(path);
        return Done{};
    });
}

}  // namespace patchloom
