#include <algorithm>
#include <thread>

#include <fmt/core.h>

#include "bench/score.hpp"
#include "bench/timing.hpp"
#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/progress_bar.hpp"
#include "patchloom/cpu/tessellate.hpp"

namespace patchloom::demo {
namespace {

struct Entry {
    std::string name;
    std::unique_ptr<BackEnd> back_end;
    Score score{};
};

Json json_of(const Score& score) {
    return {{"vertices_per_second", score.vertices_per_second},
            {"mesh_ms", 1e3 * score.mesh_seconds},
            {"max_error", score.deviation.position},
            {"max_normal_error_degrees", score.deviation.normal_degrees},
            {"output_bytes", score.output_bytes},
            {"peak_bytes", score.peak_bytes ? Json(*score.peak_bytes) : Json()}};
}

std::string table_of(std::span<const Entry> entries) {
    std::string text = fmt::format("\n{:<10}{:>14}{:>11}{:>11}{:>14}{:>15}\n", "", "M vertices/s",
                                   "mesh ms", "max error", "normals, deg", "peak / output");
    for (const auto& [name, back_end, score] : entries) {
        const std::string peak =
            score.peak_bytes ? fmt::format("{:.2f}", static_cast<double>(*score.peak_bytes) /
                                                         static_cast<double>(score.output_bytes))
                             : "unknown";
        text += fmt::format("{:<10}{:>14.1f}{:>11.3f}{:>11.1e}{:>14.1e}{:>15}\n", name,
                            score.vertices_per_second / 1e6, 1e3 * score.mesh_seconds,
                            score.deviation.position, score.deviation.normal_degrees, peak);
    }
    return text;
}

void report(const Workload& work, std::span<const Entry> entries, const std::optional<Gpu>& gpu,
            double start_up_seconds, const Console& console) {
    const std::size_t triangles = entries.front().score.triangle_count;
    Json result{{"device", gpu ? Json(gpu->device.info().name) : Json()},
                {"cpu", cpu::instruction_set()},
                {"threads", work.threads},
                {"patches", work.set.patches().size()},
                {"level", work.level},
                {"vertices", work.vertex_count()},
                {"triangles", triangles}};
    for (const Entry& entry : entries) {
        result["backends"][entry.name] = json_of(entry.score);
    }
    std::string text =
        fmt::format("{} at level {}: {} vertices, {} triangles\ncpu: {}, threads: {}\n",
                    counted_patches(work.set), work.level, work.vertex_count(), triangles,
                    cpu::instruction_set(), work.threads);
    if (gpu) {
        const Score& score = entries.front().score;
        const double compile_ms =
            1e3 * std::max(0.0, score.first_mesh_seconds - score.mesh_seconds);
        result["backends"]["gpu"].update({{"startup_ms", 1e3 * start_up_seconds},
                                          {"compile_ms", compile_ms},
                                          {"readback_ms", 1e3 * score.read_back_seconds}});
        text += fmt::format(
            "gpu: {}; apart from the table, start-up {:.0f} ms, shaders {:.0f} ms, read-back "
            "{:.1f} ms\n",
            gpu->device.info().name, 1e3 * start_up_seconds, compile_ms,
            1e3 * score.read_back_seconds);
    }
    console.finish(result, text + table_of(entries));
}

}  // namespace

void bench_command(const Request& request, Console& console) {
    const PatchSet set =
        request.input.empty() ? rippled_torus(request.patch_count) : load_model(request, console);
    const TessellationOptions& asked = request.tessellation;
    const Workload work{
        set, asked.level > 0 ? asked.level : standard_level,
        asked.threads > 0 ? asked.threads : std::max(1U, std::thread::hardware_concurrency())};
    const auto wanted = [&](BackEndChoice choice) {
        return request.back_end == choice || request.back_end == BackEndChoice::automatic;
    };

    std::optional<Gpu> gpu;
    double start_up_seconds = 0;
    std::vector<Entry> entries;
    if (wanted(BackEndChoice::gpu)) {
        start_up_seconds = seconds_taken(
            [&] { gpu.emplace(must(gpu::Device::create({.index = request.device}))); });
        entries.push_back({"gpu", gpu_back_end(work, *gpu)});
    }
    if (wanted(BackEndChoice::cpu)) {
        entries.push_back({"cpu", cpu_back_end(work)});
    }
    if (wanted(BackEndChoice::reference)) {
        entries.push_back({"reference", reference_back_end(work)});
    }

    ProgressBar bar("timing");
    for (std::size_t i = 0; i < entries.size(); ++i) {
        entries[i].score = score(*entries[i].back_end, work);
        const reference::Deviation& deviation = entries[i].score.deviation;
        if (!is_accurate(deviation, set)) {
            throw Stopped(
                {ErrorCode::device_failure,
                 fmt::format("{} disagrees with the reference, by {:.3g} in position and "
                             "{:.3g} degrees in normal",
                             entries[i].name, deviation.position, deviation.normal_degrees)});
        }
        bar.show(static_cast<double>(i + 1) / static_cast<double>(entries.size()));
    }
    report(work, entries, gpu, start_up_seconds, console);
}

}  // namespace patchloom::demo
