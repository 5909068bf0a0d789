#include <fmt/core.h>

#include "bench/flight.hpp"
#include "bench/workload.hpp"
#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/fineness.hpp"
#include "cli/progress_bar.hpp"

namespace patchloom::demo {
namespace {

constexpr std::uint32_t patches_per_instance = 1000;

Json json_of_scene(const FlightScore& score) {
    Json passes;
    if (score.passes) {
        passes = {{"bounds", score.passes->bounds_ms},     {"culling", score.passes->culling_ms},
                  {"planning", score.passes->planning_ms}, {"vertices", score.passes->vertices_ms},
                  {"indices", score.passes->indices_ms},   {"draw", score.draw_ms.value_or(0)}};
    }
    return {{"patches", score.patches},          {"visible_patches", score.visible_patches},
            {"triangles", score.triangles},      {"pass_ms", passes},
            {"median_frame_ms", score.frame_ms}, {"worst_frame_ms", score.worst_frame_ms},
            {"host_ms", score.host_ms},          {"worst_coarsening", score.worst_coarsening}};
}

std::string table_of_scenes(const Json& scenes) {
    std::string text;
    const auto row = [&](std::string_view name, int decimals, const auto& value_of) {
        text += fmt::format("{:<28}", name);
        for (const Json& scene : scenes) {
            text += fmt::format("{:>12.{}f}", static_cast<double>(value_of(scene)), decimals);
        }
        text += '\n';
    };
    const auto member = [](const char* key) {
        return [key](const Json& scene) { return scene[key]; };
    };
    row("patches", 0, member("patches"));
    row("visible patches", 0, member("visible_patches"));
    row("triangles", 0, member("triangles"));
    for (const auto& pass : scenes[0]["pass_ms"].items()) {
        row(pass.key() + ", ms", 2,
            [&](const Json& scene) { return scene["pass_ms"][pass.key()]; });
    }
    row("median frame, ms", 2, member("median_frame_ms"));
    row("worst frame, ms", 2, member("worst_frame_ms"));
    row("ns a patch or triangle", 0, [](const Json& scene) {
        return 1e6 * scene["median_frame_ms"].get<double>() /
               (scene["patches"].get<double>() + scene["triangles"].get<double>());
    });
    row("host recording, ms", 3, member("host_ms"));
    row("worst coarsening", 2, member("worst_coarsening"));
    return text;
}

}  // namespace

void flight_command(const Request& request, Console& console) {
    const std::vector<std::uint32_t> sizes = request.patch_count
                                                 ? std::vector{*request.patch_count}
                                                 : std::vector{10'000U, 100'000U, 1'000'000U};
    const PatchSet model = request.input.empty()
                               ? rippled_torus(std::min(patches_per_instance, sizes[0]))
                               : *load_model(request, console).patches;
    Gpu gpu(must(gpu::Device::create({.index = request.device})));
    const FlightOptions options{choose_pipeline(request, gpu, console), request.fractional,
                                request.pixels.value_or(gpu::View{}.pixels)};

    Json scenes = Json::array();
    for (const std::uint32_t patches : sizes) {
        ProgressBar bar(fmt::format("{} patches", patches));
        scenes.push_back(json_of_scene(fly(gpu, model, patches, options, bar.callback())));
    }
    console.finish({{"device", gpu.device.info().name},
                    {"pipeline", name_of(options.pipeline)},
                    {"pixels", options.pixels},
                    {"width", options.viewport.x},
                    {"height", options.viewport.y},
                    {"frames", options.frames},
                    {"scenes", scenes}},
                   fmt::format("{} pipeline on {}: {} frames of {}x{}, within {} pixels\n\n{}",
                               name_of(options.pipeline), gpu.device.info().name, options.frames,
                               options.viewport.x, options.viewport.y, options.pixels,
                               table_of_scenes(scenes)));
}

}  // namespace patchloom::demo
