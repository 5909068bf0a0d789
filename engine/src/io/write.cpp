#include "patchloom/io/write.hpp"

#include <algorithm>
#include <array>

#include <fmt/ranges.h>

#include "core/file_errors.hpp"
#include "core/paths.hpp"
#include "core/strings.hpp"
#include "io/mesh_formats.hpp"
#include "io/output_file.hpp"
#include "mesh/part_meshes.hpp"
#include "mesh/verdict/parts_judge.hpp"
#include "patch/placing.hpp"
#include "patchloom/cad/cad.hpp"

namespace patchloom {
namespace {

std::string rounding_warning(double loss) {
    return fmt::format(
        "the model lies so far from zero that STL's floats move its vertices by up to {:.3g}; "
        ".ply, .obj and .glb keep the detail",
        loss);
}

/// A mesh takes nearly all of its tolerance, so a tenth more is too much.
std::optional<Defect> rounding_defect(const std::filesystem::path& path, const PartMeshes& parts,
                                      const Streamer& streamer) {
    if (output_format(path) != OutputFormat::stl || parts.fineness.tolerance == 0) {
        return std::nullopt;
    }
    const double loss = MeshFeed(parts, streamer, {}).loss_in_floats();
    return loss > parts.fineness.tolerance / 10
               ? std::optional(Defect{Defect::Kind::beyond_tolerance, 0,
                                      bounds_of(parts.assembly).centre(), rounding_warning(loss)})
               : std::nullopt;
}

Status write_fed(const std::filesystem::path& path, MeshFeed feed, const Progress& progress,
                 const GltfOptions& gltf = {}) {
    const std::optional<OutputFormat> format = output_format(path);
    std::vector<std::string> warnings;
    if (format == OutputFormat::ply) {
        write_ply(path, feed);
    } else if (format == OutputFormat::obj) {
        write_obj(path, feed);
    } else if (format == OutputFormat::glb) {
        write_glb(path, feed, gltf);
    } else if (format == OutputFormat::three_mf) {
        write_3mf(path, feed);
    } else if (format == OutputFormat::stl) {
        if (const double loss = feed.loss_in_floats(); loss > 0) {
            warnings.push_back(rounding_warning(loss));
        }
        write_stl(path, feed);
    } else {
        fail(ErrorCode::invalid_argument, "a mesh is written as .ply, .stl, .obj, .glb or .3mf");
    }
    if (progress) {
        progress(1.0);
    }
    return {Done{}, std::move(warnings)};
}

Status write_planned(const std::filesystem::path& path, const PartMeshes& planned,
                     const Streamer& streamer, const Progress& progress, const GltfOptions& gltf) {
    MeshFeed feed(planned, streamer, progress);
    if (output_format(path) != OutputFormat::glb && output_format(path) != OutputFormat::three_mf) {
        check_merged_size(planned);
    }
    return write_fed(path, std::move(feed), progress, gltf);
}

}  // namespace

std::optional<OutputFormat> output_format(const std::filesystem::path& path) {
    constexpr std::array<std::pair<std::string_view, OutputFormat>, 6> formats{
        {{".ply", OutputFormat::ply},
         {".stl", OutputFormat::stl},
         {".obj", OutputFormat::obj},
         {".glb", OutputFormat::glb},
         {".3mf", OutputFormat::three_mf},
         {".bpt", OutputFormat::bpt}}};
    const std::string extension = lower_case(text_of_path(path.extension()));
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
    return guarded_file<Done>(path,
                              [&] { return write_planned(path, planned, streamer, progress, {}); });
}

Result<Verdict> write_judged(const std::filesystem::path& path, const PartMeshes& parts,
                             const Streamer& streamer, const JudgeOptions& options) {
    return guarded_file<Verdict>(path, [&]() -> Result<Verdict> {
        judging::PartsJudge judge(parts, streamer, options.threads);
        std::optional<Verdict> verdict;
        const std::optional<Defect> rounding = rounding_defect(path, parts, streamer);
        // It runs within the last batch at the latest, so before the file takes its name.
        const auto conclude = [&] {
            verdict = judge.verdict();
            if (rounding) {
                verdict->defects.push_back(*rounding);
            }
            if (options.strict && !verdict->defects.empty()) {
                fail(ErrorCode::invalid_input, "{}",
                     fmt::join(judging::warnings_of(*verdict), "; "));
            }
        };
        const auto watched = [&](const PatchSet& set, const Mesh& mesh, const BatchSink& sink) {
            judge.stream(set, mesh, sink);
            if (!verdict && judge.has_seen_all()) {
                conclude();
            }
            return Status(Done{});
        };
        if (!std::ranges::all_of(parts.meshes,
                                 [](const auto& mesh) { return is_only_planned(*mesh); })) {
            conclude();
        }
        const Status written = write_planned(path, parts, watched, options.progress, options.gltf);
        std::vector<std::string> warnings =
            rounding ? std::vector<std::string>() : written.warnings();
        std::ranges::move(judging::warnings_of(verdict.value()), std::back_inserter(warnings));
        return {*std::move(verdict), std::move(warnings)};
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
