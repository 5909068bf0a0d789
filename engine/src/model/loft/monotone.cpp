// Fritsch and Butland, "A method for constructing local monotone piecewise cubic interpolants",
// 1984. A slope can keep only so many coordinates from overshooting, so it matters which: those of
// the model for sections that lie square to one of its axes, and otherwise the section's own.
#include <complex>

#include <glm/common.hpp>

#include "model/loft/skin.hpp"
#include "spline/vectors.hpp"

namespace patchloom::lofting {
namespace {

glm::dmat3 axes_of(const Wall& wall, std::size_t row) {
    std::vector<glm::dvec3> polygon = wall.polygon(row);
    polygon.push_back(wall.strips.back().end(row));
    double length = 0;
    for (std::size_t i = 1; i < polygon.size(); ++i) {
        length += glm::distance(polygon[i - 1], polygon[i]);
    }
    const glm::dvec3 area = area_vector(polygon);
    if (glm::length(area) <= 1e-6 * length * length) {
        return glm::dmat3(1);
    }
    const glm::dvec3 normal = glm::normalize(area);
    const glm::dvec3 x = any_across(normal);
    const glm::dvec3 y = glm::cross(normal, x);
    // Four times an angle is the same for all the sides of a rectangle.
    std::complex<double> grain;
    for (std::size_t i = 1; i < polygon.size(); ++i) {
        const glm::dvec3 side = polygon[i] - polygon[i - 1];
        grain +=
            std::polar(glm::length(side), 4 * std::atan2(glm::dot(side, y), glm::dot(side, x)));
    }
    const glm::dvec3 tilt = glm::abs(normal);
    if (std::max({tilt.x, tilt.y, tilt.z}) > 1 - 1e-9 && std::abs(grain) < 0.99 * length) {
        return glm::dmat3(1);
    }
    const glm::dvec3 along = rotated(x, normal, std::arg(grain) / 4);
    return {along, glm::cross(normal, along), normal};
}

struct Secant {
    glm::dvec3 slope;
    double width;
};

glm::dvec3 slope_between(const Secant& before, const Secant& after) {
    const double share = (before.width + 2 * after.width) / (3 * (before.width + after.width));
    glm::dvec3 slope(0);
    for (int axis = 0; axis < 3; ++axis) {
        const double a = before.slope[axis];
        const double b = after.slope[axis];
        slope[axis] = a * b > 0 ? a * b / (share * b + (1 - share) * a) : 0;
    }
    return slope;
}

glm::dvec3 slope_at_end(const Secant& outer, const Secant& inner) {
    const glm::dvec3 parabola =
        outer.slope + outer.width / (outer.width + inner.width) * (outer.slope - inner.slope);
    return glm::clamp(parabola, glm::min(3.0 * outer.slope, 0.0), glm::max(3.0 * outer.slope, 0.0));
}

/// Limiting is not linear, and would put a kink at each smooth joint. So a joint's slope is made to
/// lie between those of its handles, as its position does.
void keep_joints_smooth(const Wall& wall, std::span<Strip> slopes, std::size_t row) {
    for (std::size_t i = wall.is_loop ? 0 : 1; i < slopes.size(); ++i) {
        const std::size_t last = (i + slopes.size() - 1) % slopes.size();
        const auto before = wall.strips[last].row(row).last(2);
        const auto after = wall.strips[i].row(row).first(2);
        const glm::dvec3 in = projected(before[1]) - projected(before[0]);
        const glm::dvec3 out = projected(after[1]) - projected(after[0]);
        if (slopes[last].order > 2 && slopes[i].order > 2 && glm::dot(in, out) > 0 &&
            angle_between(in, out) < 1e-6) {
            const double share = glm::length(in) / (glm::length(in) + glm::length(out));
            slopes[last].row(row).back() = slopes[i].row(row).front() =
                glm::mix(slopes[last].row(row).last(2)[0] / before[0].w,
                         slopes[i].row(row)[1] / after[1].w, share);
        }
    }
}

}  // namespace

std::vector<Strip> monotone_slopes(const Wall& wall, std::span<const double> gaps, bool closed) {
    std::vector<Strip> slopes = wall.strips;
    const auto rows = static_cast<std::ptrdiff_t>(wall.rows());
    const auto shift = static_cast<std::ptrdiff_t>(wall.shift);
    for (std::ptrdiff_t row = 0; row < rows; ++row) {
        const glm::dmat3 axes = axes_of(wall, row);
        for (std::ptrdiff_t strip = 0; strip < std::ssize(slopes); ++strip) {
            for (std::size_t k = 0; k < slopes[strip].order; ++k) {
                const auto point = [&](std::ptrdiff_t at) {
                    const std::ptrdiff_t laps = at < 0 ? -1 : at / rows;
                    return wall.strips[wrapped(strip + laps * shift, slopes.size())].row(
                        at - laps * rows)[k];
                };
                const auto secant = [&](std::ptrdiff_t from) {
                    from = closed ? from : std::clamp<std::ptrdiff_t>(from, 0, rows - 2);
                    const double width = gaps[wrapped(from, gaps.size())];
                    return Secant{
                        (projected(point(from + 1)) - projected(point(from))) * axes / width,
                        width};
                };
                const glm::dvec3 slope = !closed && row == 0 ? slope_at_end(secant(0), secant(1))
                                         : !closed && row + 1 == rows
                                             ? slope_at_end(secant(row - 1), secant(row - 2))
                                             : slope_between(secant(row - 1), secant(row));
                slopes[strip].row(row)[k] = Homogeneous(point(row).w * (axes * slope), 0);
            }
        }
        keep_joints_smooth(wall, slopes, row);
    }
    return slopes;
}

}  // namespace patchloom::lofting
