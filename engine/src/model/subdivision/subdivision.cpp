//     cage ──> topology ──> rings, level by level ──> leaves ──> patches that meet side to side
#include "patchloom/model/subdivision.hpp"

#include <cmath>

#include <glm/geometric.hpp>

#include "core/failure.hpp"
#include "model/subdivision/leaves.hpp"

namespace patchloom {
namespace {

void check_fineness(const SubdivisionOptions& options) {
    if (!(options.tolerance >= 0 && options.share >= 0 &&
          std::isfinite(options.tolerance + options.share))) {
        fail(ErrorCode::invalid_argument, "the tolerance must be 0 or more");
    }
}

/// A cage that is flat at rest would get large caps, which bending would then show. So the depths
/// are chosen for one whose points have each moved by up to half the mean length of their edges.
std::vector<glm::dvec3> crumpled(const subdivision::Topology& topology) {
    std::vector<glm::dvec3> points = topology.cage.points;
    std::vector<glm::dvec2> sums_and_counts(points.size(), glm::dvec2(0));
    for (std::uint32_t half = 0; half < topology.halves.size(); ++half) {
        const std::array ends{topology.start_of(half), topology.start_of(topology.next(half))};
        for (const std::uint32_t end : ends) {
            sums_and_counts[end] += glm::dvec2(glm::distance(points[ends[0]], points[ends[1]]), 1);
        }
    }
    Jitter jitter;
    for (std::size_t i = 0; i < points.size(); ++i) {
        points[i] += sums_and_counts[i].x / std::max(2 * sums_and_counts[i].y, 1.0) * jitter.next();
    }
    return points;
}

}  // namespace

Result<PatchSet> subdivision_patches(const Cage& cage, const SubdivisionOptions& options) {
    return guarded<PatchSet>([&]() -> Result<PatchSet> {
        check_fineness(options);
        std::vector<std::string> warnings;
        const auto leaves =
            isolate_features(subdivision::Topology(cage, warnings), cage.points, options);
        return {conforming_patches(leaves, !cage.texture_coordinates.empty()), std::move(warnings)};
    });
}

Result<Deformable> deformable_subdivision(const Cage& cage, const SubdivisionOptions& options) {
    return guarded<Deformable>([&]() -> Result<Deformable> {
        check_fineness(options);
        std::vector<std::string> warnings;
        const subdivision::Topology topology(cage, warnings);
        DeformableBuilder builder({cage.points, {}}, {});
        const auto leaves =
            isolate_features_like(isolate_features(topology, crumpled(topology), options), topology,
                                  builder.points(0, cage.points.size()));
        return {conforming_patches(leaves, !cage.texture_coordinates.empty(), builder),
                std::move(warnings)};
    });
}

}  // namespace patchloom
