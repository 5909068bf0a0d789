// A coarse grid over each region finds where a ray may meet it, and Newton's method goes on from
// there.
#include <glm/matrix.hpp>

#include "cad/inspect/queries.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad {
namespace {

/// Of a region's size. A ray must not slip through the gaps that a file leaves between its faces.
constexpr double hit_slack = 1e-7;

/// Calls visit(place) for each place where the line meets it.
template <class Visit>
void for_each_meeting(const RegionMap& map, double size, const Ray& ray, const Visit& visit) {
    const glm::dvec3 way = glm::normalize(ray.direction);
    const glm::dvec3 aside = any_across(way);
    const glm::dmat3 to_picture =
        glm::transpose(glm::dmat3(aside, glm::cross(way, aside), glm::dvec3(0)));
    const auto seen = [&](const glm::dvec2& place) {
        const FirstOrder at = map.at(place);
        return FirstOrder{to_picture * (at.position - ray.origin), to_picture * at.su,
                          to_picture * at.sv};
    };
    const double slack = hit_slack * size + 1e-14 * largest_coordinate(ray.origin);
    const int count = 2 * map.intervals();
    for (int k = 0; k < count * count; ++k) {
        const glm::dvec2 middle =
            (glm::dvec2(glm::ivec2(k % count, k / count)) + 0.5) / static_cast<double>(count);
        const FirstOrder at = seen(middle);
        // Twice what the tangents say that this square covers, and more where it turns out of
        // sight.
        const glm::dvec3 reach =
            (glm::abs(at.su) + glm::abs(at.sv) + size / count) / static_cast<double>(count);
        if (std::abs(at.position.x) <= reach.x && std::abs(at.position.y) <= reach.y) {
            const glm::dvec2 place = least_squares(middle, seen);
            if (glm::length(seen(place).position) <= slack) {
                visit(place);
            }
        }
    }
}

}  // namespace

bool ray_meets(const Ray& ray, const Box& box) {
    double from = ray.nearest;
    double to = ray.farthest;
    for (int k = 0; k < 3; ++k) {
        if (ray.direction[k] != 0) {
            const double low = (box.min[k] - ray.origin[k]) / ray.direction[k];
            const double high = (box.max[k] - ray.origin[k]) / ray.direction[k];
            from = std::max(from, std::min(low, high));
            to = std::min(to, std::max(low, high));
        } else if (ray.origin[k] < box.min[k] || ray.origin[k] > box.max[k]) {
            return false;
        }
    }
    return from <= to;
}

std::optional<Hit> first_hit(const PlacedShape& placed, const Ray& ray) {
    const ExactShape& shape = placed.shape;
    const glm::dmat4 back = glm::inverse(placed.placement);
    Ray own{back * glm::dvec4(ray.origin, 1), glm::dmat3(back) * ray.direction, ray.nearest,
            ray.farthest};
    std::optional<Hit> best;
    shape.tree.for_each_where(
        [&](const Box& box) { return ray_meets(own, box); },
        [&](std::uint32_t number) {
            const Region& region = shape.regions[number];
            const RegionMap map(shape.set, region, placed.placement);
            for_each_meeting(map, placed_box(region.box, placed.placement).diagonal(), ray,
                             [&](const glm::dvec2& place) {
                                 const glm::dvec3 position = map.at(place).position;
                                 const double t = glm::dot(position - ray.origin, ray.direction) /
                                                  squared_length(ray.direction);
                                 if (t >= own.nearest && t <= own.farthest) {
                                     own.farthest = t;
                                     const Domain& domain =
                                         shape.set.patches()[region.patch].domain;
                                     best = {{0, region.face},
                                             region.patch,
                                             glm::mix(domain.min, domain.max, map.uv(place)),
                                             position,
                                             map.normal(place),
                                             t};
                                 }
                             });
        });
    return best;
}

Ray ray_through(const glm::dvec2& pixel, const glm::dvec2& viewport,
                const glm::dmat4& view_projection, const glm::dvec3& origin, bool reversed_depth) {
    const glm::dmat4 back = glm::inverse(view_projection);
    const glm::dvec2 place = 2.0 * pixel / viewport - 1.0;
    // The far plane may be at infinity, so the direction comes from halfway.
    const glm::dvec4 near = back * glm::dvec4(place, reversed_depth ? 1 : 0, 1);
    const glm::dvec4 beyond = back * glm::dvec4(place, 0.5, 1);
    return {origin + glm::dvec3(near) / near.w,
            glm::normalize(glm::dvec3(beyond) / beyond.w - glm::dvec3(near) / near.w)};
}

}  // namespace patchloom::cad
