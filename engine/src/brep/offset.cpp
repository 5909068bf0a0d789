// The offset of a free-form surface is no NURBS, so it is interpolated: each span is cut into equal
// pieces, each piece is quintic, and the pieces are halved until their middles are near enough.
#include "brep/offset.hpp"

#include <algorithm>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "spline/fitter.hpp"
#include "spline/polynomial.hpp"
#include "spline/vectors.hpp"

namespace patchloom::brep {
namespace {

constexpr std::size_t offset_degree = 5;
constexpr std::array<double, offset_degree + 1> nodes{0,    0.1, 0.35,
                                                      0.65, 0.9, 1};  // Near Chebyshev's.

/// Past this, the basis has a crease or a cusp, and more pieces would not follow it either.
constexpr std::size_t most_pieces = 4096;

glm::dvec3 offset_point(const SurfaceMap& map, const glm::dvec2& uv, double distance) {
    const FirstOrder point = map.at(uv);
    glm::dvec3 normal = glm::cross(point.su, point.sv);
    if (!map.poles().empty() && point.normal() == glm::dvec3(0)) {
        const FirstOrder inside =
            map.at(glm::mix(uv, (map.domain().min + map.domain().max) / 2.0, 1e-7));
        normal = glm::cross(inside.su, inside.sv);
    }
    return point.position + distance * unit_or_zero(normal);
}

/// From the values at the nodes to the control points, for `count` of them that lie `step` apart.
void interpolate_line(glm::dvec3* points, std::size_t count, std::size_t step) {
    BezierCurve values(offset_degree + 1);
    for (std::size_t first = 0; first + 1 < count; first += offset_degree) {
        for (std::size_t i = 0; i <= offset_degree; ++i) {
            values[i] = lifted(points[(first + i) * step], 1);
        }
        const BezierCurve controls = NewtonPolynomial(nodes, values).part(0, 1);
        for (std::size_t i = 1; i < offset_degree; ++i) {
            points[(first + i) * step] = controls[i];
        }
    }
}

NurbsSurface interpolated(const SurfaceMap& map, const std::array<std::vector<double>, 2>& lines,
                          double distance) {
    NurbsSurface made;
    std::array<std::vector<double>, 2> places;
    for (const int axis : {0, 1}) {
        NurbsAxis& own = axis == 0 ? made.u : made.v;
        own = {offset_degree, std::vector(offset_degree + 1, lines[axis][0])};
        places[axis] = {lines[axis][0]};
        for (std::size_t i = 1; i < lines[axis].size(); ++i) {
            own.knots.insert(own.knots.end(), offset_degree, lines[axis][i]);
            for (const double node : std::span(nodes).subspan(1)) {
                places[axis].push_back(std::lerp(lines[axis][i - 1], lines[axis][i], node));
            }
        }
        own.knots.push_back(lines[axis].back());
    }
    const std::size_t columns = places[0].size();
    check_model_size(0, columns * places[1].size());
    for (const double v : places[1]) {
        for (const double u : places[0]) {
            made.points.push_back(offset_point(map, {u, v}, distance));
        }
        interpolate_line(&made.points[made.points.size() - columns], columns, 1);
    }
    for (std::size_t i = 0; i < columns; ++i) {
        interpolate_line(&made.points[i], places[1].size(), columns);
    }
    return made;
}

/// For each piece along `axis`, the worst error at its middle, on the lines across it.
std::vector<double> errors_along(int axis, const SurfaceMap& map, const NurbsEvaluator& fit,
                                 const std::array<std::vector<double>, 2>& lines, double distance,
                                 const std::function<bool(const glm::dvec3&)>& matters) {
    std::vector<double> errors(lines[axis].size() - 1);
    for (std::size_t i = 0; i < errors.size(); ++i) {
        for (const double other : lines[1 - axis]) {
            for (const double share : {0.22, 0.5}) {
                glm::dvec2 uv(other);
                uv[axis] = std::lerp(lines[axis][i], lines[axis][i + 1], share);
                const double error =
                    glm::distance(fit.at(uv).position, offset_point(map, uv, distance));
                if (error > errors[i] && (!matters || matters(map.at(uv).position))) {
                    errors[i] = error;
                }
            }
        }
    }
    return errors;
}

/// The offset of a sweep is the same sweep of one of the offset's own curves.
TrimmedCurve offset_profile(const SurfaceMap& map, int axis, double distance) {
    const double from = map.domain().min[axis];
    const double to = map.domain().max[axis];
    const auto at = [&](double t) {
        return offset_point(map, axis == 0 ? glm::dvec2(t, 0) : glm::dvec2(0, t), distance);
    };
    if (!std::isfinite(to - from)) {
        return TrimmedCurve::line(at(0), at(1) - at(0), from, to);
    }
    const double size = map.iso_curve(1 - axis, 0, from, to).extent().size() + std::abs(distance);
    return TrimmedCurve(fitted_curve(at, map.breaks(axis, from, to), Fitter(fit_share * size)));
}

/// By one ruled span, whose partial across the side is that of the side itself.
void extend_side(NurbsSurface& surface, int axis, bool at_max, double length) {
    std::vector<double>& knots = (axis == 0 ? surface.u : surface.v).knots;
    const std::size_t columns = surface.u.knots.size() - offset_degree - 1;
    const std::size_t along = knots.size() - offset_degree - 1;
    const std::size_t lines = surface.points.size() / along;
    const auto point = [&](std::size_t line, std::size_t i) {
        return surface.points[axis == 0 ? line * columns + i : i * columns + line];
    };
    const std::size_t last = at_max ? along - 1 : 0;
    const auto leg = [&](std::size_t line) {
        return point(line, last) - point(line, at_max ? last - 1 : 1);
    };
    double mean_leg = 0;
    for (std::size_t line = 0; line < lines; ++line) {
        mean_leg += glm::length(leg(line)) / static_cast<double>(lines);
    }
    const double scale = std::min(length / (offset_degree * mean_leg), 1e3);
    const std::size_t longer = along + offset_degree;
    std::vector<glm::dvec3> points(lines * longer);
    for (std::size_t line = 0; line < lines; ++line) {
        for (std::size_t i = 0; i < longer; ++i) {
            const std::size_t own =
                at_max ? std::min(i, last) : std::max(i, offset_degree) - offset_degree;
            const std::size_t past = at_max ? i - own : own + offset_degree - i;
            points[axis == 0 ? line * longer + i : i * lines + line] =
                point(line, own) + scale * static_cast<double>(past) * leg(line);
        }
    }
    surface.points = std::move(points);
    if (at_max) {
        const double end = knots.back() + scale * (knots.back() - knots[along - 1]);
        knots.pop_back();
        knots.insert(knots.end(), offset_degree + 1, end);
    } else {
        knots[0] -= scale * (knots[offset_degree + 1] - knots[0]);
        knots.insert(knots.begin(), offset_degree, double{knots[0]});
    }
}

}  // namespace

FittedOffset fitted_offset(const SurfaceMap& map, const Window& window, double distance,
                           double model_size,
                           const std::function<bool(const glm::dvec3&)>& matters) {
    constexpr int most_rounds = 8;
    std::array lines{map.breaks(0, window.min.x, window.max.x),
                     map.breaks(1, window.min.y, window.max.y)};
    const std::size_t budget = std::max(most_pieces, 4 * lines[0].size() * lines[1].size());
    for (int round = 0;; ++round) {
        NurbsSurface made = interpolated(map, lines, distance);
        Extent extent;
        std::ranges::for_each(made.points, [&](const glm::dvec3& point) { extent.add(point); });
        const double size = std::max(extent.size(), model_size);
        const double tolerance = fit_share * size;
        std::array finer = lines;
        double worst = 0;
        for (const int axis : {0, 1}) {
            const std::vector<double> errors =
                errors_along(axis, map, NurbsEvaluator(made), lines, distance, matters);
            for (std::size_t i = 0; i < errors.size(); ++i) {
                finer[axis].insert(finer[axis].end(), errors[i] > tolerance ? 1 : 0,
                                   (lines[axis][i] + lines[axis][i + 1]) / 2);
            }
            std::ranges::sort(finer[axis]);
            worst = std::max(worst, std::ranges::max(errors));
        }
        if (finer == lines || round == most_rounds || finer[0].size() * finer[1].size() > budget) {
            if (!(worst <= meeting_share * size)) {
                fail(ErrorCode::unsupported, "no NURBS could be fitted to its offset surface");
            }
            return {std::move(made), worst};
        }
        lines = std::move(finer);
    }
}

NurbsSurface extended(NurbsSurface fitted, double length) {
    const Surface whole{fitted};
    const SurfaceMap map(whole);
    for (const int axis : {0, 1}) {
        for (const bool at_max : {false, true}) {
            if (map.period()[axis] == 0 && std::ranges::none_of(map.poles(), [&](const Pole& pole) {
                    return pole.axis == axis && pole.is_at_max == at_max;
                })) {
                extend_side(fitted, axis, at_max, length);
            }
        }
    }
    return fitted;
}

Surface offset_surface(const Surface& basis, double distance) {
    Surface made = basis;
    const Frame* const frame = frame_of(basis);
    const double outward =
        frame != nullptr && glm::dot(glm::cross(frame->x, frame->y), frame->z) < 0 ? -distance
                                                                                   : distance;
    const auto grow = [&](double& radius) {
        if (!((radius += outward) > 0)) {
            fail(ErrorCode::unsupported, "its offset surface passes through its own centre");
        }
    };
    const SurfaceMap map(basis);
    if (auto* plane = std::get_if<Plane>(&made.form)) {
        plane->frame.origin += outward * frame->z;
    } else if (auto* cylinder = std::get_if<Cylinder>(&made.form)) {
        grow(cylinder->radius);
    } else if (auto* cone = std::get_if<Cone>(&made.form)) {
        cone->radius += outward * std::cos(cone->half_angle);
        cone->frame.origin -= outward * std::sin(cone->half_angle) * frame->z;
    } else if (auto* sphere = std::get_if<Sphere>(&made.form)) {
        grow(sphere->radius);
    } else if (auto* torus = std::get_if<Torus>(&made.form)) {
        grow(torus->minor);
    } else if (auto* extrusion = std::get_if<Extrusion>(&made.form)) {
        extrusion->profile = offset_profile(map, 0, distance);
    } else if (auto* revolution = std::get_if<Revolution>(&made.form)) {
        revolution->profile = offset_profile(map, 1, distance);
    } else {
        made.form = fitted_offset(map, map.domain(), distance).surface;
    }
    return made;
}

}  // namespace patchloom::brep
