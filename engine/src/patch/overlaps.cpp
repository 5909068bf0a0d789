#include "patch/overlaps.hpp"

#include <numeric>

#include "patch/mending.hpp"
#include "patch/point_tree.hpp"
#include "patch/rational_net.hpp"
#include "spline/trimmed_curve.hpp"
#include "spline/vectors.hpp"

namespace patchloom {
namespace {

/// Off the middle, where edges that merely cross are likeliest to.
constexpr double probed_at = 0.382;

/// Keeps the search linear even if a crowd of open edges lie in one's box.
constexpr std::size_t most_probes_in_a_box = 64;

struct OpenSide {
    const Patch* patch;
    const Edge* edge;
    glm::dvec3 tangent;  ///< Where it is probed.
};

}  // namespace

bool has_overlapping_open_edges(const PatchSet& set, double reach) {
    std::vector<OpenSide> sides;
    std::vector<glm::dvec3> probes;
    for (const Patch& patch : set.patches()) {
        for (const Side& side : patch.sides) {
            const Edge& edge = set.edges()[side.edge];
            if (!is_open(edge) || patch.collapsed) {
                continue;
            }
            const CurvePoint at = evaluate(curve_of(set, edge, set.origin()), probed_at);
            // Joining moves no point so far for the size of an edge.
            if (most_local_shift * glm::length(at.derivative) > reach) {
                sides.push_back({&patch, &edge, at.derivative});
                probes.push_back(set.origin() + at.position);
            }
        }
    }
    std::vector<std::uint32_t> numbers(probes.size());
    std::iota(numbers.begin(), numbers.end(), 0);
    const PointTree tree(probes, std::move(numbers));

    return std::ranges::any_of(sides, [&](const OpenSide& side) {
        Extent extent;
        std::ranges::for_each(set.curve(*side.edge),
                              [&](std::uint32_t point) { extent.add(set.points()[point]); });
        std::optional<TrimmedCurve> curve;
        std::size_t probed = 0;
        bool overlaps = false;
        tree.any_in({extent.min - reach, extent.max + reach}, [&](std::uint32_t other) {
            if (sides[other].patch != side.patch) {
                if (!curve) {
                    curve.emplace(*Curve::create(
                        {bezier_of(curve_of(set, *side.edge, set.origin()), set.origin())}));
                }
                const CurvePoint nearest = curve->evaluate(curve->nearest(probes[other]));
                overlaps = glm::distance(nearest.position, probes[other]) <= reach &&
                           glm::length(glm::cross(unit_or_zero(nearest.derivative),
                                                  glm::normalize(sides[other].tangent))) < 1e-3;
            }
            return overlaps || ++probed == most_probes_in_a_box;
        });
        return overlaps;
    });
}

}  // namespace patchloom
