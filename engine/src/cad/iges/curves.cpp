#include "cad/curves.hpp"

#include <algorithm>
#include <numbers>

#include <glm/matrix.hpp>

#include "cad/iges/geometry.hpp"
#include "core/size_checks.hpp"

namespace patchloom::cad::iges {
namespace {

glm::dvec3 point_at_height(Parameters& in, double z) {
    return {in.real(), in.real(), z};
}

/// Its parameter is the angle, starting between 0 and a whole turn.
TrimmedCurve arc_from(Parameters& in) {
    const double z = in.real();
    const std::array points{point_at_height(in, z), point_at_height(in, z), point_at_height(in, z)};
    const double radius = glm::distance(points[0], points[1]);
    const TrimmedCurve arc =
        part_between_points(TrimmedCurve::ellipse(points[0], {radius, 0, 0}, {0, radius, 0}, 0, 1),
                            points[1], points[2])
            .curve;
    const double lap = arc.start() < -1e-9 ? 2 * std::numbers::pi : 0;
    return arc.part(arc.start() + lap, arc.end() + lap);
}

/// A x² + B x y + C y² + D x + E y + F = 0, turned to its own axes.
TrimmedCurve conic_from(const Entry& entry, Parameters& in) {
    const std::array k{in.real(), in.real(), in.real(), in.real(), in.real(), in.real()};
    const double z = in.real();
    const std::array ends{point_at_height(in, z), point_at_height(in, z)};
    const double turn = k[1] == 0 ? 0 : std::atan2(k[1], k[0] - k[2]) / 2;
    std::array axes{glm::dvec3(std::cos(turn), std::sin(turn), 0),
                    glm::dvec3(-std::sin(turn), std::cos(turn), 0)};
    const auto square_along = [&](const glm::dvec3& e) {
        return k[0] * e.x * e.x + k[1] * e.x * e.y + k[2] * e.y * e.y;
    };
    const auto slope_along = [&](const glm::dvec3& e) { return k[3] * e.x + k[4] * e.y; };
    const auto open_arc = [&](const auto& make, const glm::dvec3& origin, const glm::dvec3& a,
                              const glm::dvec3& b, const auto& parameter) {
        const double from = parameter(glm::dot(ends[0] - origin, b) / glm::dot(b, b));
        const double to = parameter(glm::dot(ends[1] - origin, b) / glm::dot(b, b));
        return from < to ? make(origin, a, b, from, to) : make(origin, a, -b, -from, -to);
    };
    const glm::dvec2 squares(square_along(axes[0]), square_along(axes[1]));
    if (entry.form == 3 || std::abs(squares.x * squares.y) < 1e-24 * glm::dot(squares, squares)) {
        const std::size_t open = std::abs(squares.x) < std::abs(squares.y) ? 0 : 1;
        const double square = square_along(axes[1 - open]);
        const double middle = -slope_along(axes[1 - open]) / (2 * square);
        const glm::dvec3 vertex =
            glm::dvec3(0, 0, z) + middle * axes[1 - open] +
            (square * middle * middle - k[5]) / slope_along(axes[open]) * axes[open];
        return open_arc(parabola, vertex, -square / slope_along(axes[open]) * axes[open],
                        axes[1 - open], std::identity());
    }
    const glm::dvec2 middle =
        -glm::dvec2(slope_along(axes[0]), slope_along(axes[1])) / (2.0 * squares);
    const glm::dvec3 centre = glm::dvec3(0, 0, z) + middle.x * axes[0] + middle.y * axes[1];
    const glm::dvec2 radii = (glm::dot(squares, middle * middle) - k[5]) / squares;  // Squared.
    axes = {std::sqrt(std::abs(radii.x)) * axes[0], std::sqrt(std::abs(radii.y)) * axes[1]};
    if (radii.x > 0 && radii.y > 0) {
        return part_between_points(TrimmedCurve::ellipse(centre, axes[0], axes[1], 0, 1), ends[0],
                                   ends[1])
            .curve;
    }
    const glm::dvec3& major = axes[radii.x > 0 ? 0 : 1];
    return open_arc(hyperbola, centre, glm::dot(ends[0] - centre, major) < 0 ? -major : major,
                    axes[radii.x > 0 ? 1 : 0], [](double height) { return std::asinh(height); });
}

TrimmedCurve polyline_from(const Entry& entry, Parameters& in) {
    const long layout = in.whole();
    std::vector<glm::dvec3> points(in.count());
    const double z = layout == 1 ? in.real() : 0;
    for (glm::dvec3& point : points) {
        point = layout == 1 ? point_at_height(in, z) : in.point();
        in.skip(layout == 3 ? 3 : 0);
    }
    if (entry.form == 63 && !points.empty()) {
        points.push_back(points[0]);
    }
    return polyline_through(std::move(points));
}

TrimmedCurve cubics_from(Parameters& in) {
    std::vector<double> joints(in.skip(3).count() + 1);
    std::ranges::generate(joints, [&] { return in.real(); });
    std::vector<Bezier> spans;
    for (std::size_t i = 1; i < joints.size(); ++i) {
        std::array<glm::dvec3, 4> powers{};
        for (int k = 0; k < 12; ++k) {
            powers[k % 4][k / 4] = in.real();
        }
        std::array points = cubic_points(powers, joints[i] - joints[i - 1]);
        points[0] = spans.empty() ? points[0] : spans.back().points.back();
        spans.push_back({{points.begin(), points.end()}});
    }
    return TrimmedCurve(value_or_fail(Curve::create(std::move(spans), std::move(joints))));
}

TrimmedCurve b_spline_from(const Entry& entry, Parameters& in) {
    const std::size_t count = in.count() + 1;
    const auto degree = static_cast<std::uint32_t>(in.count());
    check_degree(degree, entry.place().text());
    NurbsCurve spline;
    spline.axis.degree = degree;
    spline.axis.knots.resize(count + degree + 1);
    spline.points.resize(count);
    spline.weights.resize(count);
    in.skip(4);
    std::ranges::generate(spline.axis.knots, [&] { return in.real(); });
    std::ranges::generate(spline.weights, [&] { return in.real(); });
    std::ranges::generate(spline.points, [&] { return in.point(); });
    if (!weights_differ(spline.weights)) {
        spline.weights.clear();
    }
    const TrimmedCurve whole(value_or_fail(nurbs_curve(spline)));
    const std::array range{in.is_at_end() ? 0 : in.real(), in.is_at_end() ? 0 : in.real()};
    // The range is often written with fewer digits than the knots.
    const double from = range[0] > whole.parameter(1e-6) ? range[0] : whole.start();
    const double to = range[1] < whole.parameter(1 - 1e-6) ? range[1] : whole.end();
    return from < to ? whole.part(from, to) : whole;
}

}  // namespace

std::array<glm::dvec3, 4> cubic_points(const std::array<glm::dvec3, 4>& powers, double length) {
    const glm::dvec3 b = length * powers[1];
    const glm::dvec3 c = length * length * powers[2];
    return {powers[0], powers[0] + b / 3.0, powers[0] + (2.0 * b + c) / 3.0,
            powers[0] + b + c + length * length * length * powers[3]};
}

glm::dmat4 squared_up(const glm::dmat4& matrix) {
    const glm::dmat3 axes(matrix);
    const glm::dmat3 products = glm::transpose(axes) * axes;
    const glm::dmat3 skew =
        products * (3 / (products[0].x + products[1].y + products[2].z)) - glm::dmat3(1);
    if (!(glm::length(skew[0]) + glm::length(skew[1]) + glm::length(skew[2]) < 2e-4)) {
        return matrix;
    }
    // One step of Newton's iteration for the polar decomposition squares the error.
    glm::dmat4 square(axes - axes * skew / 2.0);
    square[3] = matrix[3];
    return square;
}

Parameters Geometry::parameters(const Entry& entry) {
    Parameters in = file_.parameters(entry);
    if (in.size() > budget_) {
        fail(ErrorCode::limit_exceeded,
             "the file's entities use each other over and over without end");
    }
    budget_ -= in.size();
    return in;
}

Parameters Geometry::parameters(const Entry& entry, Type type, std::string_view what) {
    if (entry.type != type) {
        entry.refuse_as_not(what);
    }
    return parameters(entry);
}

int Geometry::deeper(const Entry& entry, int depth) {
    constexpr int deepest = 24;
    if (depth == deepest) {
        entry.refuse("is defined by itself, in a cycle");
    }
    return depth + 1;
}

glm::dmat4 Geometry::matrix(const Entry& entry, const glm::dmat4& outer) {
    glm::dmat4 all(1);
    int depth = 0;
    for (const Entry* from = &entry; from->transform != 0; depth = deeper(*from, depth)) {
        from = &file_.at(from->transform, *from);
        Parameters in = parameters(*from, transformation_matrix, "matrix");
        glm::dmat4 own(1);
        for (int k = 0; k < 12; ++k) {
            own[k % 4][k / 4] = in.real();
        }
        all = own * all;
    }
    return depth == 0 ? outer : outer * all;
}

TrimmedCurve Geometry::plain_curve(const Entry& entry, int depth) {
    Parameters in = parameters(entry);
    switch (entry.type) {
        case circular_arc:
            return arc_from(in);
        case conic_arc:
            return conic_from(entry, in);
        case copious_data:
            return polyline_from(entry, in);
        case straight_line: {
            const std::array ends{in.point(), in.point()};
            return TrimmedCurve::segment(ends[0], ends[1]);
        }
        case parametric_spline_curve:
            return cubics_from(in);
        case b_spline_curve:
            return b_spline_from(entry, in);
        case offset_curve: {
            const TrimmedCurve basis = curve(in.entry(), glm::dmat4(1), depth);
            if (in.whole() != 1) {
                fail(ErrorCode::unsupported, "{} is offset by a distance that varies",
                     entry.place().text());
            }
            const double distance = in.skip(3).real();
            return offset_of(basis, -distance, in.skip(3).point());
        }
        case curve_on_surface:
            return curve(in.skip(3).entry(), glm::dmat4(1), depth);
        default:
            entry.refuse_as_not("curve");
    }
}

std::vector<TrimmedCurve> Geometry::curves(const Entry& entry, const glm::dmat4& outer, int depth) {
    depth = deeper(entry, depth);
    const glm::dmat4 placement = matrix(entry, outer);
    if (entry.type != composite_curve) {
        const TrimmedCurve own = plain_curve(entry, depth);
        return {placement == glm::dmat4(1) ? own : own.transformed(placement)};
    }
    std::vector<TrimmedCurve> pieces;
    Parameters in = parameters(entry);
    for (std::size_t left = in.count(); left > 0; --left) {
        if (const Entry& piece = in.entry(); piece.type != single_point) {
            std::ranges::move(curves(piece, placement, depth), std::back_inserter(pieces));
        }
    }
    return pieces;
}

TrimmedCurve Geometry::curve(const Entry& entry, const glm::dmat4& outer, int depth) {
    const std::vector<TrimmedCurve> pieces = curves(entry, outer, depth);
    if (pieces.empty()) {
        entry.refuse("has no curves");
    }
    return joined_curves(pieces);
}

}  // namespace patchloom::cad::iges
