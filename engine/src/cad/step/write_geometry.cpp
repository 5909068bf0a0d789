#include <algorithm>
#include <numbers>

#include <fmt/ranges.h>

#include "cad/step/write.hpp"
#include "core/size_checks.hpp"
#include "patch/nurbs_pieces.hpp"

namespace patchloom::cad::step {
namespace {

/// Multiplicities, and values.
std::array<std::string, 2> knot_lists(std::span<const double> knots) {
    std::array<std::vector<std::string>, 2> items;
    for (auto first = knots.begin(), last = first; first != knots.end(); first = last) {
        last = std::upper_bound(first, knots.end(), *first);
        items[0].push_back(std::to_string(last - first));
        items[1].push_back(Writer::real(*first));
    }
    return {Writer::list(items[0]), Writer::list(items[1])};
}

std::string triple_of(const glm::dvec3& v) {
    return fmt::format("({},{},{})", Writer::real(v.x), Writer::real(v.y), Writer::real(v.z));
}

}  // namespace

std::string Writer::real(double value) {
    std::string digits = fmt::format("{}", value + 0.0);
    std::ranges::replace(digits, 'e', 'E');
    return digits.find('.') == std::string::npos
               ? digits.insert(std::min(digits.find('E'), digits.size()), ".")
               : digits;
}

std::string Writer::list(std::span<const std::string> items) {
    constexpr std::size_t width = 64;
    std::string all = "(";
    std::size_t line_start = 0;
    for (const std::string& item : items) {
        all += all.size() > 1 ? "," : "";
        if (all.size() - line_start > width) {
            line_start = all.append("\n  ").size();
        }
        all += item;
    }
    return all + ")";
}

std::string Writer::point(const glm::dvec3& point) {
    return add("CARTESIAN_POINT('',{})", triple_of(point));
}

std::string Writer::direction(const glm::dvec3& way) {
    return add("DIRECTION('',{})", triple_of(glm::normalize(way)));
}

std::string Writer::vector(const glm::dvec3& way) {
    return add("VECTOR('',{},{})", direction(way), real(glm::length(way)));
}

std::string Writer::frame(const brep::Frame& frame) {
    const std::array parts{point(frame.origin), direction(frame.z), direction(frame.x)};
    return add("AXIS2_PLACEMENT_3D('',{},{},{})", parts[0], parts[1], parts[2]);
}

std::string Writer::curve(const TrimmedCurve& given) {
    if (given.kind() == TrimmedCurve::Kind::line) {
        const std::array parts{point(given.at(std::isfinite(given.start()) ? given.start() : 0)),
                               vector(glm::normalize(given.a()))};
        return add("LINE('',{},{})", parts[0], parts[1]);
    }
    if (given.kind() == TrimmedCurve::Kind::ellipse) {
        const TrimmedCurve conic = on_principal_axes(given);
        const double a = glm::length(conic.a());
        const double b = glm::length(conic.b());
        const std::string axes =
            frame(brep::Frame::about(conic.origin(), glm::cross(conic.a(), conic.b()), conic.a()));
        return a - b < 1e-12 * a ? add("CIRCLE('',{},{})", axes, real(a))
                                 : add("ELLIPSE('',{},{},{})", axes, real(a), real(b));
    }
    return b_spline_curve(given, false);
}

std::string Writer::pcurve(const TrimmedCurve& given, const TrimmedCurve& edge,
                           const std::string& surface) {
    const TrimmedCurve range =
        edge.kind() == TrimmedCurve::Kind::ellipse ? on_principal_axes(edge) : edge;
    const std::string flat =
        b_spline_curve(edge.kind() == TrimmedCurve::Kind::line
                           ? given.over(0, glm::distance(edge.along(0), edge.along(1)))
                           : given.over(range.start(), range.end()),
                       true);
    const std::string plane =
        add("(GEOMETRIC_REPRESENTATION_CONTEXT(2) PARAMETRIC_REPRESENTATION_CONTEXT() "
            "REPRESENTATION_CONTEXT('',''))");
    return add("PCURVE('',{},{})", surface,
               add("DEFINITIONAL_REPRESENTATION('',({}),{})", flat, plane));
}

std::string Writer::b_spline_curve(const TrimmedCurve& given, bool is_flat) {
    const NurbsCurve spline = b_spline_of(given);
    std::vector<std::string> points;
    std::vector<std::string> weights;
    std::ranges::transform(spline.points, std::back_inserter(points), [&](const glm::dvec3& p) {
        return is_flat ? add("CARTESIAN_POINT('',({},{}))", real(p.x), real(p.y)) : point(p);
    });
    std::ranges::transform(spline.weights, std::back_inserter(weights), real);
    const std::string shape =
        fmt::format("{},{},.UNSPECIFIED.,.F.,.F.", spline.axis.degree, list(points));
    const std::string knots =
        fmt::format("{},.UNSPECIFIED.", fmt::join(knot_lists(spline.axis.knots), ","));
    return weights.empty() ? add("B_SPLINE_CURVE_WITH_KNOTS('',{},{})", shape, knots)
                           : add("(BOUNDED_CURVE() B_SPLINE_CURVE({})\n  "
                                 "B_SPLINE_CURVE_WITH_KNOTS({})\n  CURVE() "
                                 "GEOMETRIC_REPRESENTATION_ITEM() RATIONAL_B_SPLINE_CURVE({})\n  "
                                 "REPRESENTATION_ITEM(''))",
                                 shape, knots, list(weights));
}

/// Its ends say which side of an axis is meant.
std::string Writer::profile(const TrimmedCurve& given) {
    std::string whole = curve(given);
    if (given.spline() != nullptr || given.period() > 0 ||
        !std::isfinite(given.end() - given.start())) {
        return whole;
    }
    const std::array ends{point(given.along(0)), point(given.along(1))};
    return add("TRIMMED_CURVE('',{},({}),({}),.T.,.CARTESIAN.)", whole, ends[0], ends[1]);
}

std::string Writer::b_spline_surface(const NurbsSurface& spline) {
    const auto [u, v] = checked_axes(spline);
    const bool is_rational = weights_differ(spline.weights);
    std::array<std::vector<std::string>, 2> rows;
    // A periodic axis has its knots unrolled, and its first points come again.
    for (std::size_t i = 0; i + u.degree + 1 < u.knots.size(); ++i) {
        std::array<std::vector<std::string>, 2> row;
        for (std::size_t j = 0; j + v.degree + 1 < v.knots.size(); ++j) {
            const std::size_t k = j % v.point_count * u.point_count + i % u.point_count;
            row[0].push_back(point(spline.points[k]));
            row[1].push_back(is_rational ? real(spline.weights[k]) : "");
        }
        rows[0].push_back(list(row[0]));
        rows[1].push_back(list(row[1]));
    }
    const std::array lists{knot_lists(u.knots), knot_lists(v.knots)};
    const std::string shape =
        fmt::format("{},{},{},.UNSPECIFIED.,.F.,.F.,.F.", u.degree, v.degree, list(rows[0]));
    const std::string knots = fmt::format("{},{},{},{},.UNSPECIFIED.", lists[0][0], lists[1][0],
                                          lists[0][1], lists[1][1]);
    return is_rational ? add("(BOUNDED_SURFACE() B_SPLINE_SURFACE({})\n  "
                             "B_SPLINE_SURFACE_WITH_KNOTS({})\n  "
                             "GEOMETRIC_REPRESENTATION_ITEM() RATIONAL_B_SPLINE_SURFACE({})\n  "
                             "REPRESENTATION_ITEM('') SURFACE())",
                             shape, knots, list(rows[1]))
                       : add("B_SPLINE_SURFACE_WITH_KNOTS('',{},{})", shape, knots);
}

std::string Writer::surface(const brep::Surface& surface) {
    if (const auto* plane = surface.as<brep::Plane>()) {
        return add("PLANE('',{})", frame(plane->frame));
    }
    if (const auto* cylinder = surface.as<brep::Cylinder>()) {
        return add("CYLINDRICAL_SURFACE('',{},{})", frame(cylinder->frame), real(cylinder->radius));
    }
    if (const auto* cone = surface.as<brep::Cone>()) {
        // The standard's cone widens along its axis.
        brep::Frame axes = cone->frame;
        axes.z *= cone->half_angle < 0 ? -1 : 1;
        axes.origin -= std::min(cone->radius, 0.0) / std::tan(std::abs(cone->half_angle)) * axes.z;
        return add("CONICAL_SURFACE('',{},{},{})", frame(axes), real(std::max(cone->radius, 0.0)),
                   real(std::abs(cone->half_angle)));
    }
    if (const auto* sphere = surface.as<brep::Sphere>()) {
        return add("SPHERICAL_SURFACE('',{},{})", frame(sphere->frame), real(sphere->radius));
    }
    if (const auto* torus = surface.as<brep::Torus>()) {
        return add("TOROIDAL_SURFACE('',{},{},{})", frame(torus->frame), real(torus->major),
                   real(torus->minor));
    }
    if (const auto* extrusion = surface.as<brep::Extrusion>()) {
        const std::array parts{profile(extrusion->profile), vector(extrusion->direction)};
        return add("SURFACE_OF_LINEAR_EXTRUSION('',{},{})", parts[0], parts[1]);
    }
    if (const auto* revolution = surface.as<brep::Revolution>()) {
        const std::array parts{profile(revolution->profile), point(revolution->origin),
                               direction(revolution->axis)};
        return add("SURFACE_OF_REVOLUTION('',{},{})", parts[0],
                   add("AXIS1_PLACEMENT('',{},{})", parts[1], parts[2]));
    }
    return b_spline_surface(std::get<NurbsSurface>(surface.form));
}

}  // namespace patchloom::cad::step
