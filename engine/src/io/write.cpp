#include "patchloom/io/write.hpp"

#include <algorithm>
#include <array>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "io/file_errors.hpp"
#include "io/mesh_formats.hpp"
#include "io/strings.hpp"
#include "mesh/plan.hpp"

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
    return guarded_file<Done>(path, [&]() -> Status {
        const std::optional<OutputFormat> format = output_format(path);
        if (!format || format == OutputFormat::bpt) {
            fail(ErrorCode::invalid_argument, "a mesh is written as .ply, .stl, .obj or .glb");
        }
        check_well_formed(mesh);
        if (mesh.triangles.empty()) {
            fail(ErrorCode::invalid_argument, "the mesh has no triangles");
        }
        std::vector<std::string> warnings;
        OutputFile file(path);
        if (format == OutputFormat::ply) {
            write_ply(file, mesh, loss_in_floats(mesh) > 0, progress);
        } else if (format == OutputFormat::obj) {
            write_obj(file, mesh, progress);
        } else if (format == OutputFormat::glb) {
            write_glb(file, mesh, progress);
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
        if (progress) {
            progress(1.0);
        }
        return {Done{}, std::move(warnings)};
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
