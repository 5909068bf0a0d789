// One report on a device, to attach to a bug: what it is, which promises hold on it, and its speed.
#include <fmt/format.h>

#include "bench/contestant.hpp"
#include "bench/field.hpp"
#include "bench/flight.hpp"
#include "bench/timing.hpp"
#include "check/promises.hpp"
#include "cli/commands.hpp"
#include "cli/fineness.hpp"
#include "cli/progress_bar.hpp"
#include "patchloom/patchloom.hpp"

namespace patchloom::demo {
namespace {

struct Report {
    Json json;
    std::string text;
};

Report describe_device(const Gpu& gpu) {
    const gpu::DeviceInfo& info = gpu.device.info();
    const std::string vulkan =
        fmt::format("{}.{}.{}", VK_API_VERSION_MAJOR(info.api_version),
                    VK_API_VERSION_MINOR(info.api_version), VK_API_VERSION_PATCH(info.api_version));
    return {{{"version", version()},
             {"device", info.name},
             {"driver", info.driver},
             {"vulkan", vulkan},
             {"cpu", cpu::instruction_set()}},
            fmt::format("Patchloom {} on {}\nDriver {}, Vulkan {}; cpu uses {}\n\n", version(),
                        info.name, info.driver, vulkan, cpu::instruction_set())};
}

/// A failure of any kind is a finding, so that the rest of the report is still made.
Finding attempt(const std::function<Finding()>& work) {
    try {
        return work();
    } catch (const std::exception& error) {
        return {false, error.what()};
    }
}

/// Returns whether it failed.
bool add_promise(Gpu& gpu, const Promise& promise, Report& report) {
    const Finding found = promise.lack ? Finding{true, "the device has no " + *promise.lack}
                                       : attempt([&] { return promise.check(gpu); });
    const char* const result = promise.lack ? "not run" : found.holds ? "passed" : "failed";
    report.json["checks"].push_back(
        {{"name", promise.name}, {"result", result}, {"detail", found.measured}});
    report.text += fmt::format("{:<9}{}: {}\n", result, promise.name, found.measured);
    return !found.holds;
}

void add_vertex_speed(Gpu& gpu, Report& report) {
    const PatchSet set = rippled_torus(standard_patch_count);
    const Workload work{set, {.level = standard_level}};
    const std::array back_ends{gpu_back_end(work, gpu), cpu_back_end(work)};
    std::vector<Trial> trials;
    for (const auto& back_end : back_ends) {
        back_end->mesh();
        trials.push_back({[&] { back_end->evaluate(); }});
    }
    const std::vector<double> seconds = median_seconds(trials, 5);
    const auto vertices = static_cast<double>(back_ends[0]->size().vertices);
    report.json["vertices_per_second"] = {{"gpu", vertices / seconds[0]},
                                          {"cpu", vertices / seconds[1]}};
    report.text += fmt::format(
        "\n{} bicubic patches at level {}: gpu {:.0f} and cpu {:.0f} million vertices a second\n",
        standard_patch_count, standard_level, vertices / seconds[0] / 1e6,
        vertices / seconds[1] / 1e6);
}

void add_frame_times(Gpu& gpu, Report& report) {
    const std::shared_ptr<const PatchSet> torus = std::make_shared<PatchSet>(rippled_torus(1000));
    const Assembly field = field_of({&torus, 1}, 10, 1);
    for (const gpu::Pipeline pipeline : all_pipelines) {
        if (!lack_of(pipeline, gpu.device.context())) {
            const FlightOptions options{.pipeline = pipeline, .frames = 5};
            const FlightScore score = fly(gpu, field, options, [](double /*share*/) {});
            report.json["frame_ms"][name_of(pipeline)] = score.frame_ms;
            report.text += fmt::format("{} patches at {}x{}, {} pipeline: {:.2f} ms a frame\n",
                                       score.patches, options.viewport.x, options.viewport.y,
                                       name_of(pipeline), score.frame_ms);
        }
    }
}

}  // namespace

void check_command(const Request& request, Console& console) {
    Gpu gpu(must(gpu::Device::create({.index = request.device})), 1);
    Report report = describe_device(gpu);
    std::vector<Promise> promises = promises_for(gpu.device.context());
    std::size_t failures = 0;
    {
        ProgressBar bar("checking");
        for (std::size_t i = 0; i < promises.size(); ++i) {
            bar.callback()(static_cast<double>(i) / static_cast<double>(promises.size() + 1));
            failures += add_promise(gpu, promises[i], report) ? 1 : 0;
        }
        const Finding timed = attempt([&] {
            add_vertex_speed(gpu, report);
            add_frame_times(gpu, report);
            return Finding{true, ""};
        });
        if (!timed.holds) {
            add_promise(gpu, {"benchmark", [&](Gpu& /*gpu*/) { return Finding(timed); }}, report);
            ++failures;
        }
    }
    report.json["passed"] = failures == 0;
    report.text += failures == 0 ? "\nEvery check that this device can run has passed.\n"
                                 : "\nA check has failed. Please attach this report to a bug.\n";
    console.has_failed = failures > 0;
    console.finish(report.json, report.text);
}

}  // namespace patchloom::demo
