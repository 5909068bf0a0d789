#include "patchloom/io/write.hpp"

#include <array>

#include "io/file_errors.hpp"
#include "io/mesh_formats.hpp"
#include "io/output_file.hpp"
#include "io/strings.hpp"
#include "mesh/part_meshes.hpp"
#include "patchloom/cad/cad.hpp"

namespace patchloom {
namespace {

Status write_fed(const std::filesystem::path& path, MeshFeed feed, const Progress& progress) {
    const std::optional<OutputFormat> format = output_format(path);
    std::vector<std::string> warnings;
    if (format == OutputFormat::ply) {
        write_ply(path, feed);
    } else if (format == OutputFormat::obj) {
        write_obj(path, feed);
    } else if (format == OutputFormat::glb) {
        write_glb(path, feed);
    } else if (format == OutputFormat::stl) {
        if (const double loss = feed.loss_in_floats(); loss > 0) {
            warnings.push_back(fmt::format(
                "the model lies so far from zero that STL's floats move its vertices by up to "
                "{:.3g}; .ply, .obj and .glb keep the detail",
                loss));
        }
        write_stl(path, feed);
    } else {
        fail(ErrorCode::invalid_argument, "a mesh is written as .ply, .stl, .obj or .glb");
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
    return guarded_file<Done>(path, [&] { return write_fed(path, {mesh, progress}, progress); });
}

Status write_parts(const std::filesystem::path& path, const PartMeshes& parts,
                   const Progress& progress) {
    return stream_parts(path, parts, {}, progress);
}

Status stream_parts(const std::filesystem::path& path, const PartMeshes& planned,
                    const Streamer& streamer, const Progress& progress) {
    return guarded_file<Done>(path, [&] {
        MeshFeed feed(planned, streamer, progress);
        if (output_format(path) != OutputFormat::glb) {
            check_merged_size(planned);
        }
        return write_fed(path, std::move(feed), progress);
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
