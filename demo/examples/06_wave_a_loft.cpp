// Waves a quadratic loft by uploading only its sections. The device finds the secondary points A, B
// and C from them, and then cuts the surface.
#include <cmath>
#include <iostream>

#include <patchloom/gpu/tessellate.hpp>
#include <patchloom/patchloom.hpp>

#include "or_exit.hpp"

namespace gpu = patchloom::gpu;

namespace {

/// A banner that hangs from a pole at x = 0.
std::vector<patchloom::Section> banner_at(double seconds) {
    std::vector<patchloom::Section> sections(17);
    for (std::size_t i = 0; i < sections.size(); ++i) {
        const double x = static_cast<double>(i) / 4;
        for (const double z : {0.0, 0.5, 1.0, 1.5, 2.0}) {
            sections[i].points.emplace_back(x, 0.1 * x * std::sin(3 * x + z - 4 * seconds), z);
        }
    }
    return sections;
}

}  // namespace

int main() {
    const patchloom::Deformable banner =
        or_exit(patchloom::deformable_quadratic_loft(banner_at(0)));

    gpu::Device device = or_exit(gpu::Device::create());
    const auto surface = or_exit(
        gpu::LiveSurface::create(or_exit(gpu::Tessellator::create(device.context())), banner));
    or_exit(device.run([&](VkCommandBuffer commands) { surface.record_upload(commands); }));

    for (std::uint32_t frame = 0; frame < 5; ++frame) {
        std::vector<glm::dvec3> points;
        for (const patchloom::Section& section : banner_at(frame / 4.0)) {
            points.insert(points.end(), section.points.begin(), section.points.end());
        }
        or_exit(device.run([&](VkCommandBuffer commands) {
            or_exit(surface.record_pose(commands, 0, points));
            or_exit(surface.record(commands, frame, {.tolerance = 0.002F, .cull = false}));
        }));
        std::cout << points.size() << " points made " << surface.report(frame).triangles
                  << " triangles\n";
    }
    or_exit(patchloom::write_mesh("banner.ply",
                                  or_exit(gpu::read_back(device, surface, surface.report(4)))));
}
