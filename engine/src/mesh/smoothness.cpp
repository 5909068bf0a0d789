// Where normals agree along an edge, one more direction's curvature settles G²: Pegna and Wolter,
// "Geometrical criteria to guarantee curvature continuity of blend surfaces", 1992.
#include <algorithm>

#include <glm/trigonometric.hpp>

#include "core/failure.hpp"
#include "mesh/jet_grid.hpp"
#include "patch/edge_users.hpp"
#include "patchloom/mesh/inspect.hpp"
#include "spline/vectors.hpp"

namespace patchloom {
namespace {

constexpr std::array<double, 3> stops_along_edge{0.15, 0.5, 0.85};

struct Brink {
    glm::dvec3 normal;
    double curvature;  ///< Square to the edge.
};

/// In the edge's own direction.
std::array<Brink, 3> brinks_of(const PatchSet& set, const PatchSide& user) {
    const Patch& patch = set.patches()[user.patch];
    const bool along_u = user.side % 2 == 0;
    const std::array<double, 1> level{user.side == 1 || user.side == 2 ? 1.0 : 0.0};
    const std::span<const double> stops = stops_along_edge;
    const JetGrid jets(RationalNet(set, patch), along_u ? stops : level, along_u ? level : stops);
    std::array<Brink, 3> brinks{};
    for (std::size_t i = 0; i < brinks.size(); ++i) {
        const Jet jet = along_u ? jets.at(i, 0) : jets.at(0, i);
        const glm::dvec3 normal = unit_or_zero(glm::cross(jet.su, jet.sv));
        const glm::dvec3& tangent = along_u ? jet.su : jet.sv;
        const glm::dvec2 way(-glm::dot(jet.sv, tangent), glm::dot(jet.su, tangent));
        const glm::dvec3 bend =
            way.x * way.x * jet.suu + 2 * way.x * way.y * jet.suv + way.y * way.y * jet.svv;
        const bool backward = (user.side >= 2) != patch.sides[user.side].reversed;
        brinks[backward ? brinks.size() - 1 - i : i] = {
            normal, glm::dot(bend, normal) / squared_length(way.x * jet.su + way.y * jet.sv)};
    }
    return brinks;
}

}  // namespace

Result<Smoothness> measure_smoothness(const PatchSet& set) {
    return guarded<Smoothness>([&] {
        const EdgeUsers users(set);
        const double gentle = 1 / set.bounds().diagonal();
        Smoothness found;
        for (std::uint32_t edge = 0; edge < set.edges().size(); ++edge) {
            if (set.edges()[edge].uses != 2 || set.edges()[edge].collapsed) {
                continue;
            }
            const std::array ours = brinks_of(set, users.of(edge)[0]);
            const std::array theirs = brinks_of(set, users.of(edge)[1]);
            const auto is_reversed = [&](const PatchSide& user) {
                return set.patches()[user.patch].sides[user.side].reversed;
            };
            const double facing =
                is_reversed(users.of(edge)[0]) != is_reversed(users.of(edge)[1]) ? 1 : -1;
            double degrees = 0;
            bool jumps = false;
            for (std::size_t i = 0; i < ours.size(); ++i) {
                const double a = ours[i].curvature;
                const double b = facing * theirs[i].curvature;
                degrees = std::max(degrees, glm::degrees(angle_between(ours[i].normal,
                                                                       facing * theirs[i].normal)));
                jumps |= std::abs(a - b) > 1e-3 * std::max({std::abs(a), std::abs(b), gentle});
            }
            found.sharpest_degrees = std::max(found.sharpest_degrees, degrees);
            ++(degrees > 0.01 ? found.g0_edges : jumps ? found.g1_edges : found.g2_edges);
        }
        return found;
    });
}

}  // namespace patchloom
