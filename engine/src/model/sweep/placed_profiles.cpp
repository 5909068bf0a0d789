#include "model/sweep/placed_profiles.hpp"

#include <algorithm>

#include <glm/matrix.hpp>

#include "core/failure.hpp"
#include "model/loft/stack.hpp"
#include "model/sweep/moving_profile.hpp"
#include "spline/proximity.hpp"
#include "spline/vectors.hpp"

namespace patchloom::sweeping {
namespace {

/// Zero, if it is straight.
glm::dvec3 plane_normal(const Section& profile) {
    std::vector<glm::dvec3> points = profile.points;
    for (const Curve& curve : profile.curves) {
        for (const Bezier& span : curve.spans()) {
            points.insert(points.end(), span.points.begin(), span.points.end());
        }
    }
    if (points.empty()) {
        return glm::dvec3(0);
    }
    const glm::dvec3 first = points[0];
    const glm::dvec3 arm =
        std::ranges::max(points, {}, [&](const auto& p) { return squared_length(p - first); }) -
        first;
    const auto area = [&](const glm::dvec3& point) { return glm::cross(arm, point - first); };
    const glm::dvec3 most =
        area(std::ranges::max(points, {}, [&](const auto& p) { return squared_length(area(p)); }));
    return glm::length(most) > meeting_share * squared_length(arm) ? glm::normalize(most)
                                                                   : glm::dvec3(0);
}

}  // namespace

bool are_in_xy_plane(std::span<const Section> profiles) {
    if (profiles.empty()) {
        fail(ErrorCode::invalid_input, "a sweep needs a profile");
    }
    return std::ranges::none_of(profiles, [](const Section& profile) {
        const Extent extent = extent_of(profile);
        return std::max(extent.max.z, -extent.min.z) > meeting_share * extent.size();
    });
}

PlacedProfiles in_path_axes(std::span<const Section> profiles, std::span<const double> places,
                            const Curve& path, const glm::dvec3& origin, const PathFrames& frames) {
    const CurveTree tree(path);
    PlacedProfiles placed;
    for (std::size_t i = 0; i < profiles.size(); ++i) {
        const Extent extent = extent_of(profiles[i]);
        const glm::dvec3 centre = extent.centre() - origin;
        const glm::dvec3 normal = plane_normal(profiles[i]);
        const CurveTree::Approach nearest = tree.nearest(centre);
        // A thread's profile lies in one plane with every half turn, so the end must be near too.
        const auto is_at = [&](double t) {
            const glm::dvec3 arm = path.at(t) - centre;
            return normal != glm::dvec3(0) &&
                   std::abs(glm::dot(arm, normal)) <= 0.5 * extent.size() &&
                   glm::length(arm) <= 2 * nearest.distance + extent.size();
        };
        const double t = places.size() == profiles.size()
                             ? frames.parameter_at(places[i] * frames.length())
                         : i == 0 && is_at(path.start())                 ? path.start()
                         : i + 1 == profiles.size() && is_at(path.end()) ? path.end()
                                                                         : nearest.t;
        const double span = std::min(std::floor(t), path.end() - 1);
        const PathFrames::Place place = frames.at(static_cast<std::size_t>(span), t - span);
        if (normal != glm::dvec3(0) && std::abs(glm::dot(normal, place.tangent)) < 1e-3) {
            fail(ErrorCode::invalid_input,
                 "profile {} is left where it is drawn, and there the path runs along it, not "
                 "through it",
                 lofting::section_name(profiles, i));
        }
        glm::dmat4 to_axes(glm::transpose(place.axes));
        to_axes[3] = {glm::dmat3(to_axes) * -(place.position + origin), 1};
        placed.profiles.push_back(transformed(profiles[i], to_axes));
        placed.places.push_back(place.distance / frames.length());
    }
    return placed;
}

}  // namespace patchloom::sweeping
