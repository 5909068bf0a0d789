#include "support/validated_gpu.hpp"

#include <cstdlib>
#include <fstream>
#include <iostream>

#include "render/drawing_stages.hpp"
#include "support/checks.hpp"
#include "support/least_device.hpp"

namespace patchloom::test {

namespace {

bool has_all(const std::optional<std::string>& lack) {
    if (lack) {
        const std::string line = "not run without " + *lack + ": " +
                                 doctest::getContextOptions()->currentTest->m_name + "\n";
        std::cerr << line;
        if (const char* const list = std::getenv("PATCHLOOM_NOT_RUN")) {
            std::ofstream(list, std::ios::app) << line;
        }
    }
    return !lack;
}

}  // namespace

gpu::Device open_validated_device() {
    // Messages come from any thread, and after the last test too, so none can be an assertion.
    const auto stop = [](std::string_view message) {
        std::cerr << "validation: " << message << '\n';
        std::abort();
    };
    return ok(gpu::Device::create({.on_validation_message = stop}));
}

gpu::Device& shared_device() {
    static std::optional<gpu::Device> device;
    if (!device) {
        device = open_validated_device();
        clean_ups().insert(clean_ups().end(), [] { device.reset(); });
    }
    return *device;
}

const std::vector<gpu::Tessellator>& tessellators() {
    static std::vector<gpu::Tessellator> both;
    if (both.empty()) {
        const gpu::Context& full = shared_device().context();
        both = {ok(gpu::Tessellator::create(full)),
                ok(gpu::Tessellator::create(least_device(full), {.max_dispatch_groups = 3,
                                                                 .force_staging = true,
                                                                 .force_hardware_shape = true}))};
        clean_ups().insert(clean_ups().begin(), [] { both.clear(); });
    }
    return both;
}

const gpu::Tessellator& scene_tessellator() {
    static std::vector<gpu::Tessellator> one;
    if (one.empty()) {
        one = {ok(gpu::Tessellator::create(shared_device().context(), {.frames_in_flight = 3}))};
        clean_ups().insert(clean_ups().begin(), [] { one.clear(); });
    }
    return one.front();
}

bool can_run(gpu::Pipeline pipeline) {
    return has_all(demo::lack_of(pipeline, shared_device().context()));
}

bool can_trace() {
    return has_all(demo::lack_for_rays(shared_device().context()));
}

std::vector<gpu::Pipeline> pipelines_here() {
    std::vector<gpu::Pipeline> here;
    std::ranges::copy_if(demo::all_pipelines, std::back_inserter(here), can_run);
    return here;
}

std::vector<Way> ways_here() {
    std::vector<Way> ways;
    for (const gpu::Pipeline pipeline : pipelines_here()) {
        ways.push_back({pipeline});
        if (pipeline == gpu::Pipeline::tessellation) {
            ways.push_back({pipeline, true});
        }
    }
    return ways;
}

}  // namespace patchloom::test
