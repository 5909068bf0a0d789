#include <fmt/format.h>

#include "bench/field.hpp"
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
    return {{"patches", score.patches},
            {"visible_patches", score.visible_patches},
            {"triangles", score.triangles},
            {"pass_ms", passes},
            {"median_frame_ms", score.frame_ms},
            {"worst_frame_ms", score.worst_frame_ms},
            {"host_ms", score.host_ms},
            {"worst_coarsening", score.worst_coarsening},
            {"shared_instances", score.shared_instances},
            {"set_up_ms", score.set_up_ms},
            {"device_bytes", score.device_bytes}};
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
    row("patches cut", 0, member("visible_patches"));
    row("shared instances", 0, member("shared_instances"));
    row("triangles", 0, member("triangles"));
    for (const auto& pass : scenes[0]["pass_ms"].items()) {
        row(pass.key() + ", ms", 2,
            [&](const Json& scene) { return scene["pass_ms"][pass.key()]; });
    }
    row("median frame, ms", 2, member("median_frame_ms"));
    row("worst frame, ms", 2, member("worst_frame_ms"));
    row("host recording, ms", 3, member("host_ms"));
    row("worst coarsening", 2, member("worst_coarsening"));
    row("setting up, ms", 0, member("set_up_ms"));
    return text;
}

}  // namespace

void flight_command(const Request& request, Console& console) {
    const std::vector<std::uint32_t> sizes = request.patch_count
                                                 ? std::vector{*request.patch_count}
                                                 : std::vector{10'000U, 100'000U, 1'000'000U};
    const std::shared_ptr<const PatchSet> model =
        request.input.empty()
            ? std::make_shared<PatchSet>(rippled_torus(std::min(patches_per_instance, sizes[0])))
            : load_model(request, console).patches;
    const auto each = static_cast<std::uint32_t>(model->patches().size());
    Gpu gpu(must(gpu::Device::create({.index = request.device})), 1);
    const FlightOptions options{choose_pipeline(request, gpu, console), request.fractional,
                                request.pixels.value_or(gpu::View{}.pixels)};

    Json scenes = Json::array();
    for (const std::uint32_t patches : sizes) {
        ProgressBar bar(fmt::format("{} patches", patches));
        const Assembly field =
            field_of({&model, 1}, std::max(1U, (patches + each / 2) / each), 1.4);
        scenes.push_back(json_of_scene(fly(gpu, field, options, bar.callback())));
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

void scenes_command(const Request& request, Console& console) {
    constexpr std::uint32_t prototype_count = 5000;
    const std::uint32_t patches = request.patch_count.value_or(1'000'000);
    Gpu gpu(must(gpu::Device::create({.index = request.device})), 1);
    const FlightOptions options{.pipeline = choose_pipeline(request, gpu, console),
                                .fractional_spacing = request.fractional,
                                .pixels = request.pixels.value_or(gpu::View{}.pixels),
                                .timestamps = false};
    const auto flown = [&](const char* name, const auto& how, const Assembly& field) {
        ProgressBar bar(name);
        gpu.tessellator.begin_frame();  // Frees the last one's memory.
        return how(gpu, field, options, bar.callback());
    };
    const std::shared_ptr<const PatchSet> torus =
        std::make_shared<PatchSet>(rippled_torus(std::min(patches_per_instance, patches)));
    const Assembly tori = field_of({&torus, 1}, std::max(1U, patches / patches_per_instance), 1);
    const std::uint32_t parts =
        std::clamp(patches / (1'000'000 / prototype_count), 1U, prototype_count);
    const std::vector<std::shared_ptr<const PatchSet>> rings = different_rings(parts);
    const std::array<std::pair<const char*, FlightScore>, 4> scores{
        {{"live", flown("live", fly, tori)},
         {"fixed_mesh", flown("fixed mesh", fly_with_fixed_mesh, tori)},
         {"one_prototype", flown("one prototype", fly, field_of({rings.data(), 1}, parts, 1))},
         {"many_prototypes", flown("many prototypes", fly, field_of(rings, parts, 1))}}};

    Json result{
        {"device", gpu.device.info().name}, {"pixels", options.pixels}, {"prototypes", parts}};
    std::string text = fmt::format(
        "on {}, within {} pixels\n\n{:<18}{:>12}{:>12}{:>12}{:>12}{:>12}\n", gpu.device.info().name,
        options.pixels, "", "triangles", "frame, ms", "host, ms", "set-up, ms", "MiB");
    for (const auto& [name, score] : scores) {
        result[name] = json_of_scene(score);
        text +=
            fmt::format("{:<18}{:>12.0f}{:>12.1f}{:>12.3f}{:>12.0f}{:>12}\n", name, score.triangles,
                        score.frame_ms, score.host_ms, score.set_up_ms, score.device_bytes >> 20);
    }
    console.finish(
        result,
        text + fmt::format("\nThe live scene has {:.1f} times the fixed mesh's frame rate.\n"
                           "{} prototypes take {:.2f} times the host time of one.\n",
                           scores[1].second.frame_ms / scores[0].second.frame_ms, parts,
                           scores[3].second.host_ms / scores[2].second.host_ms));
}

}  // namespace patchloom::demo
