#include "bench/peers/deforming.hpp"

#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "bench/peak_memory.hpp"
#include "bench/timing.hpp"
#include "patchloom/gpu/device.hpp"
#include "patchloom/gpu/live_surface.hpp"
#include "patchloom/patchloom.hpp"
#include "support/must.hpp"

namespace patchloom::demo {
namespace {

NurbsSurface rippled_sheet(std::uint32_t size) {
    NurbsSurface sheet;
    for (std::uint32_t k = 0; k < size + 4; ++k) {
        sheet.u.knots.push_back(std::clamp<double>(k, 3, size));
    }
    sheet.v = sheet.u;
    for (std::uint32_t j = 0; j < size; ++j) {
        for (std::uint32_t i = 0; i < size; ++i) {
            sheet.points.emplace_back(i, j, std::sin(0.3 * i) * std::cos(0.2 * j));
        }
    }
    return sheet;
}

std::vector<Section> fluted_tube(std::uint32_t count, std::uint32_t points) {
    std::vector<Section> sections(count);
    for (std::uint32_t i = 0; i < count; ++i) {
        for (std::uint32_t k = 0; k < points; ++k) {
            const double angle = 2 * std::numbers::pi * k / points;
            const double radius = 5 + std::sin(0.3 * i) + 0.2 * std::cos(5 * angle);
            sections[i].points.emplace_back(radius * std::cos(angle), radius * std::sin(angle), i);
        }
    }
    return sections;
}

void print_row(const std::string& name, gpu::Device& device, const Work& build,
               const std::function<Result<Deformable>()>& make, int rounds) {
    std::optional<Deformable> model;
    const double making = seconds_taken([&] { model = must(make()); });
    const auto surface = must(gpu::LiveSurface::create(
        must(gpu::Tessellator::create(device.context())), *model, {.max_vertices = 1}));
    Pose pose(*model);
    const std::array<Trial, 2> trials{{{build}, {[&] { must(pose.move(model->points())); }}}};
    const std::vector<double> seconds = median_seconds(trials, rounds);

    // A software driver would run the frame on the host too, so only its recording is timed.
    std::vector<double> recordings;
    for (int round = 0; round <= rounds; ++round) {
        must(device.run([&](VkCommandBuffer commands) {
            surface.record_upload(commands);
            recordings.push_back(seconds_taken([&] {
                must(surface.record_pose(commands, 0, model->points()));
                must(surface.record(commands, 0, {.level = 1, .cull = false}));
            }));
        }));
    }
    fmt::print("| {} | {:.1f} | {:.2f} | {:.0f} | {:.2f} | {:.0f} | {:.0f} |\n", name,
               1e3 * seconds[0], 1e3 * median(recordings), seconds[0] / median(recordings),
               1e3 * seconds[1], seconds[0] / seconds[1], 1e3 * making);
}

}  // namespace

void compare_deforming(std::uint32_t size, int rounds) {
    // First, since an allocator that has freed large blocks keeps more of the next ones.
    const std::array sheet{rippled_sheet(size)};
    const auto peak = peak_bytes_during([&] { must(nurbs_patches(sheet)); });
    fmt::print("Building the NURBS net takes {} bytes a patch at its peak.\n",
               peak.value_or(0) / (std::size_t{size - 3} * (size - 3)));
    gpu::Device device = must(gpu::Device::create());
    fmt::print(
        "Recorded for {}.\n\n| | built again, ms | recorded, ms | × | `Pose::move`, ms | × | made "
        "deformable, ms |\n|---|--:|--:|--:|--:|--:|--:|\n",
        device.info().name);
    print_row(
        fmt::format("NURBS, {0} × {0}", size), device, [&] { must(nurbs_patches(sheet)); },
        [&] { return deformable_nurbs(sheet); }, rounds);
    const std::vector<Section> tube = fluted_tube(size / 6, 2 * size / 3);
    const LoftOptions solid{.solid = true, .find_crossings = false};
    print_row(
        fmt::format("Solid loft, {} × {}", tube.size(), tube[0].points.size()), device,
        [&] { must(loft(tube, solid)); }, [&] { return deformable_loft(tube, solid); }, rounds);
    print_row(
        fmt::format("Quadratic loft, {} × {}", tube.size(), tube[0].points.size()), device,
        [&] { must(quadratic_loft(tube)); }, [&] { return deformable_quadratic_loft(tube); },
        rounds);
}

}  // namespace patchloom::demo
