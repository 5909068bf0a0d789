#include "patchloom/model/solids.hpp"

#include <array>

#include <glm/trigonometric.hpp>

#include "patchloom/model/sweep.hpp"
#include "spline/vectors.hpp"

namespace patchloom::solids {
namespace {

Result<PatchSet> turned(const Result<Curve>& profile, const glm::dvec3& origin,
                        const glm::dvec3& axis) {
    return profile ? revolve({.curves = {*profile}}, {origin, axis, 360, true}) : profile.error();
}

}  // namespace

Result<PatchSet> box(const glm::dvec3& min, const glm::dvec3& max) {
    if (!(min.x < max.x && min.y < max.y && min.z < max.z)) {
        return Error{.message = "a box's max must be above its min on every axis"};
    }
    std::vector<BezierPatch> sides;
    for (std::uint32_t side = 0; side < 6; ++side) {
        const bool is_far = side % 2 == 1;
        const auto axis = static_cast<int>(side / 2);
        sides.push_back({1, 1, std::vector(4, is_far ? max : min), {side}});
        for (int corner = 0; corner < 4; ++corner) {
            for (const int k : {0, 1}) {
                const int along = (axis + (is_far ? 1 + k : 2 - k)) % 3;
                sides.back().points[corner][along] =
                    (corner >> k & 1) != 0 ? max[along] : min[along];
            }
        }
    }
    return PatchSet::create(sides, {.distance = 0});
}

Result<PatchSet> sphere(const glm::dvec3& centre, double radius) {
    if (!(radius > 0)) {
        return Error{.message = "a sphere needs a positive radius"};
    }
    return turned(arc(centre, {0, 1, 0}, centre + glm::dvec3(0, 0, radius), 180), centre,
                  {0, 0, 1});
}

Result<PatchSet> cylinder(const glm::dvec3& base, const glm::dvec3& top, double radius) {
    return cone(base, top, radius, radius);
}

Result<PatchSet> cone(const glm::dvec3& base, const glm::dvec3& top, double base_radius,
                      double top_radius) {
    if (!(std::min(base_radius, top_radius) >= 0 && base_radius + top_radius > 0 &&
          glm::distance(base, top) > 0)) {
        return Error{.message = "a cylinder or a cone needs a height, and a positive radius"};
    }
    const glm::dvec3 out = any_across(glm::normalize(top - base));
    return turned(polyline(std::array{base + base_radius * out, top + top_radius * out}), base,
                  top - base);
}

Result<PatchSet> torus(const glm::dvec3& centre, const glm::dvec3& axis, double radius,
                       double tube_radius) {
    if (!(tube_radius > 0 && radius > 0 && glm::length(axis) > 0)) {
        return Error{.message = "a torus needs an axis, and positive radii"};
    }
    const glm::dvec3 up = glm::normalize(axis);
    const glm::dvec3 out = any_across(up);
    if (radius > tube_radius) {
        return turned(arc(centre + radius * out, glm::cross(axis, out),
                          centre + (radius + tube_radius) * out, 360),
                      centre, axis);
    }
    // The tube's circle from the axis round to it again. The rest of that lies inside the solid.
    const double height = std::sqrt((tube_radius - radius) * (tube_radius + radius));
    return turned(arc(centre + radius * out, glm::cross(axis, out), centre + height * up,
                      360 - 2 * glm::degrees(std::atan2(height, radius))),
                  centre, axis);
}

}  // namespace patchloom::solids
