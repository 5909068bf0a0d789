#include "bench/peers/peer.hpp"

#include <algorithm>
#include <cmath>

#include <glm/trigonometric.hpp>

#include "core/parallel.hpp"
#include "patchloom/patch/reference.hpp"

namespace patchloom::demo {

Peer::Peer(const GridWork& work)
    : work_(work), positions_(work.vertex_count()), normals_(work.vertex_count()) {
    for (std::uint32_t step = 0; step <= work.level; ++step) {
        steps_.push_back(static_cast<double>(step) / work.level);
    }
}

std::vector<glm::dvec3> Peer::net_of(const Patch& patch) const {
    std::vector<glm::dvec3> net;
    for (const std::uint32_t index : work_.set.net(patch)) {
        net.push_back(work_.set.points()[index] - work_.set.origin());
    }
    return net;
}

void Peer::evaluate() {
    const std::size_t stride = work_.vertices_per_patch();
    const std::size_t grain = 4096 / stride + 1;
    parallel_for(
        work_.set.patches().size(), grain, work_.threads, [&](std::size_t first, std::size_t last) {
            for (std::size_t patch = first; patch < last; ++patch) {
                evaluate_patch(patch, {&positions_[patch * stride], &normals_[patch * stride]});
            }
        });
}

reference::Deviation Peer::deviation() {
    constexpr std::size_t sampling_stride = 101;
    reference::Deviation worst;
    const auto keep = [](double& kept, double value) {
        kept = std::max(kept, std::isnan(value) ? HUGE_VAL : value);
    };
    for (std::size_t vertex = 0; vertex < positions_.size(); vertex += sampling_stride) {
        const std::size_t place = vertex % work_.vertices_per_patch();
        const glm::dvec2 uv(steps_[place % steps_.size()], steps_[place / steps_.size()]);
        if (std::min(uv.x, uv.y) == 0 || std::max(uv.x, uv.y) == 1) {
            continue;
        }
        const SurfacePoint truth = reference::evaluate(
            work_.set, work_.set.patches()[vertex / work_.vertices_per_patch()], uv);
        keep(worst.position,
             glm::distance(truth.position - work_.set.origin(), glm::dvec3(positions_[vertex])));
        keep(worst.normal_degrees,
             glm::degrees(glm::distance(truth.normal, glm::dvec3(normals_[vertex]))));
    }
    return worst;
}

}  // namespace patchloom::demo
