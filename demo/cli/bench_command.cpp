#include <algorithm>
#include <thread>

#include <fmt/format.h>

#include "bench/score.hpp"
#include "bench/timing.hpp"
#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/fineness.hpp"
#include "cli/progress_bar.hpp"
#include "patchloom/cpu/tessellate.hpp"

namespace patchloom::demo {
namespace {

struct Entry {
    std::string name;
    std::unique_ptr<BackEnd> back_end;
    Score score{};
};

Json score_json(const Score& score) {
    return {{"vertices_per_second", score.vertices_per_second},
            {"mesh_ms", 1e3 * score.mesh_seconds},
            {"max_error", score.deviation.position},
            {"max_normal_error_degrees", score.deviation.normal_degrees},
            {"output_bytes", score.size.bytes()},
            {"peak_bytes", score.peak_bytes ? Json(*score.peak_bytes) : Json()}};
}

std::string table_of(std::span<const Entry> entries) {
    std::string text = fmt::format("\n{:<10}{:>14}{:>11}{:>11}{:>14}{:>15}\n", "", "M vertices/s",
                                   "mesh ms", "max error", "normals, deg", "peak / output");
    for (const auto& [name, back_end, score] : entries) {
        const std::string peak =
            score.peak_bytes ? fmt::format("{:.2f}", static_cast<double>(*score.peak_bytes) /
                                                         static_cast<double>(score.size.bytes()))
                             : "unknown";
        text += fmt::format("{:<10}{:>14.1f}{:>11.3f}{:>11.1e}{:>14.1e}{:>15}\n", name,
                            score.vertices_per_second / 1e6, 1e3 * score.mesh_seconds,
                            score.deviation.position, score.deviation.normal_degrees, peak);
    }
    return text;
}

void report(const Workload& work, std::span<const Entry> entries, const std::optional<Gpu>& gpu,
            double start_up_seconds, const Console& console) {
    const MeshSize size = entries.front().score.size;
    const Fineness fineness{work.options.level, work.options.tolerance, work.options.angle};
    Json result{{"device", gpu ? Json(gpu->device.info().name) : Json()},
                {"cpu", cpu::instruction_set()},
                {"threads", work.options.threads},
                {"patches", work.set.patches().size()},

                {"vertices", size.vertices},
                {"triangles", size.triangles}};
    result.update(json_of(fineness));
    for (const Entry& entry : entries) {
        result["backends"][entry.name] = score_json(entry.score);
    }
    std::string text =
        fmt::format("{} at {}: {} vertices, {} triangles\ncpu: {}, threads: {}\n",
                    counted_patches(work.set.patches().size()), text_of(fineness), size.vertices,
                    size.triangles, cpu::instruction_set(), work.options.threads);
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
    if (request.compares_scenes) {
        scenes_command(request, console);
        return;
    }
    if (request.is_live()) {
        flight_command(request, console);
        return;
    }
    if (request.patch_count && !request.input.empty()) {
        throw UsageError("--patches sizes the torus that is used without INPUT");
    }
    const PatchSet set = request.input.empty()
                             ? rippled_torus(request.patch_count.value_or(standard_patch_count))
                             : *load_model(request, console).patches;
    Workload work{set, request.tessellation};
    work.options.level = request.has_fineness() ? work.options.level : standard_level;
    work.options.threads = work.options.threads > 0
                               ? work.options.threads
                               : std::max(1U, std::thread::hardware_concurrency());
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
        entries[i].score = score(*entries[i].back_end);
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
