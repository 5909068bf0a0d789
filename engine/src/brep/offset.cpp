// The offset of a free-form surface is no NURBS, so it is interpolated: each span is cut into equal
// pieces, each piece is quintic, and the pieces are halved until their middles are near enough.
#include <algorithm>

#include "brep/surface_map.hpp"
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
                                 const std::array<std::vector<double>, 2>& lines, double distance) {
    std::vector<double> errors(lines[axis].size() - 1);
    for (std::size_t i = 0; i < errors.size(); ++i) {
        for (const double other : lines[1 - axis]) {
            for (const double share : {0.22, 0.5}) {
                glm::dvec2 uv(other);
                uv[axis] = std::lerp(lines[axis][i], lines[axis][i + 1], share);
                errors[i] = std::max(
                    errors[i], glm::distance(fit.at(uv).position, offset_point(map, uv, distance)));
            }
        }
    }
    return errors;
}

NurbsSurface fitted_offset(const SurfaceMap& map, const Window& window, double distance) {
    constexpr int most_rounds = 8;
    std::array lines{map.breaks(0, window.min.x, window.max.x),
                     map.breaks(1, window.min.y, window.max.y)};
    for (int round = 0;; ++round) {
        NurbsSurface made = interpolated(map, lines, distance);
        Extent extent;
        std::ranges::for_each(made.points, [&](const glm::dvec3& point) { extent.add(point); });
        const double tolerance = fit_share * extent.size();
        std::array finer = lines;
        double worst = 0;
        for (const int axis : {0, 1}) {
            const std::vector<double> errors =
                errors_along(axis, map, NurbsEvaluator(made), lines, distance);
            for (std::size_t i = 0; i < errors.size(); ++i) {
                finer[axis].insert(finer[axis].end(), errors[i] > tolerance ? 1 : 0,
                                   (lines[axis][i] + lines[axis][i + 1]) / 2);
            }
            std::ranges::sort(finer[axis]);
            worst = std::max(worst, std::ranges::max(errors));
        }
        if (finer == lines || round == most_rounds ||
            finer[0].size() * finer[1].size() > most_pieces) {
            if (!(worst <= meeting_share * extent.size())) {
                fail(ErrorCode::unsupported, "no NURBS could be fitted to its offset surface");
            }
            return made;
        }
        lines = std::move(finer);
    }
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

}  // namespace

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
        made.form = fitted_offset(map, map.domain(), distance);
    }
    return made;
}

}  // namespace patchloom::brep
