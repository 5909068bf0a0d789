#include "bench/flight.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>

#include "bench/timing.hpp"
#include "render/painter.hpp"

namespace patchloom::demo {
namespace {

/// Each a unit across, on a square grid about zero; turned, and some mirrored and stretched.
std::vector<glm::mat4> field_of(const PatchSet& model, std::uint32_t count) {
    const glm::dmat4 one(1);
    const glm::dmat4 to_unit =
        glm::translate(glm::scale(one, glm::dvec3(1 / model.bounds().diagonal())),
                       model.origin() - model.bounds().centre());
    const auto side = static_cast<std::uint32_t>(std::ceil(std::sqrt(count)));
    std::vector<glm::mat4> instances(count);
    for (std::uint32_t i = 0; i < count; ++i) {
        const glm::dvec2 cell = glm::dvec2(glm::uvec2(i % side, i / side)) - (side - 1) / 2.0;
        const glm::dmat4 turned = glm::rotate(glm::translate(one, {cell, 0}), 1.0 * i,
                                              glm::dvec3(std::sin(i), std::cos(i), 2));
        instances[i] = glm::scale(turned, {i % 3 == 0 ? -1 : 1, 1, i % 2 == 0 ? 1.4 : 1}) * to_unit;
    }
    return instances;
}

/// Circles low over the field, looking across it.
Camera camera_at(double lap, double field_width, const glm::dvec2& viewport) {
    const double angle = 2 * std::numbers::pi * lap;
    const glm::dvec3 eye(0.3 * field_width * std::cos(angle), 0.3 * field_width * std::sin(angle),
                         1.5);
    const glm::dvec3 ahead(std::cos(angle + 2.4), std::sin(angle + 2.4), -0.5);
    const glm::dmat4 projection =
        glm::perspectiveRH_ZO(1.0, viewport.x / viewport.y, 0.05, 2 * field_width + 4);
    return camera_from(glm::lookAt(eye, eye + ahead, {0, 0, 1}),
                       glm::scale(projection, {1, -1, 1}));
}

struct Frame {
    gpu::FrameReport report;
    double frame_ms = 0;
    double host_ms = 0;
    double draw_ms = 0;
};

FlightScore summarise(std::span<const Frame> frames) {
    const auto middle = [&](const auto& of) {
        std::vector<double> values(frames.size());
        std::transform(frames.begin(), frames.end(), values.begin(), of);
        return median(values);
    };
    FlightScore score{
        .visible_patches = middle([](const Frame& f) { return f.report.visible_patches; }),
        .triangles = middle([](const Frame& f) { return f.report.triangles; }),
        .frame_ms = middle(std::mem_fn(&Frame::frame_ms)),
        .host_ms = middle(std::mem_fn(&Frame::host_ms))};
    for (const Frame& frame : frames) {
        score.worst_frame_ms = std::max(score.worst_frame_ms, frame.frame_ms);
        score.worst_coarsening = std::max<double>(score.worst_coarsening, frame.report.coarsening);
    }
    if (frames.front().report.times) {
        using Times = gpu::PassTimes;
        score.passes.emplace();
        for (const auto pass : {&Times::bounds_ms, &Times::culling_ms, &Times::planning_ms,
                                &Times::vertices_ms, &Times::indices_ms}) {
            (*score.passes).*pass =
                middle([&](const Frame& f) { return f.report.times.value_or(Times{}).*pass; });
        }
        score.draw_ms = middle(std::mem_fn(&Frame::draw_ms));
    }
    return score;
}

}  // namespace

FlightScore fly(Gpu& gpu, const PatchSet& model, std::uint32_t patches,
                const FlightOptions& options, const Progress& progress) {
    const auto each = static_cast<std::uint32_t>(model.patches().size());
    const std::vector<glm::mat4> field = field_of(model, std::max(1U, (patches + each / 2) / each));
    const gpu::LiveSurface surface =
        must(gpu::LiveSurface::create(gpu.tessellator, model,
                                      {.pipeline = options.pipeline,
                                       .instances = field,
                                       .fractional_spacing = options.fractional_spacing,
                                       .timestamps = true}));
    const Vulkan vulkan(gpu.cache.context());
    const Canvas canvas(vulkan, options.viewport, 1);
    const Painter painter(vulkan, canvas, {}, surface.tessellation_stages());
    const Stopwatch stopwatch(vulkan, 1);
    must(gpu.device.run([&](VkCommandBuffer commands) { surface.record_upload(commands); }));

    // One frame more, to be dropped: drivers finish compiling in the first.
    std::vector<Frame> frames(options.frames + 1);
    for (std::uint32_t number = 0; number < frames.size(); ++number) {
        Frame& frame = frames[number];
        const double lap = static_cast<double>(number) / static_cast<double>(frames.size());
        const Camera camera = camera_at(lap, std::sqrt(field.size()), options.viewport);
        progress(lap);
        const auto cut = [&](VkCommandBuffer commands) {
            must(surface.record(commands, 0,
                                {camera.view_projection, options.viewport, options.pixels}));
        };
        const auto record = [&](VkCommandBuffer commands) {
            frame.host_ms = 1e3 * seconds_taken([&] { cut(commands); });
            stopwatch.start(commands, 0);
            canvas.begin(commands);
            painter.draw(commands, surface, camera);
            Canvas::end(commands);
            stopwatch.stop(commands, 0);
        };
        frame.frame_ms = 1e3 * seconds_taken([&] { must(gpu.device.run(record)); });
        frame.report = surface.report(0);
        frame.draw_ms = stopwatch.milliseconds(0);
    }
    FlightScore score = summarise(std::span(frames).subspan(1));
    score.patches = field.size() * each;
    return score;
}

}  // namespace patchloom::demo
