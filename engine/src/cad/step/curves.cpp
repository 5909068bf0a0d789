#include "cad/curves.hpp"

#include <algorithm>
#include <numbers>

#include <glm/matrix.hpp>

#include "brep/curve_fit.hpp"
#include "brep/projection.hpp"
#include "cad/step/geometry.hpp"
#include "core/size_checks.hpp"
#include "spline/fitter.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad::step {

Geometry::Geometry(const File& file, const Units& units)
    // A real file's shape reads its points a few times each, at most.
    : file_(file), units_(units), budget_(64 * file.size()) {}

Geometry::Depth::Depth(Geometry& geometry, const Entity& entity) : depth_(geometry.depth_) {
    constexpr int deepest = 24;
    if (depth_ == deepest) {
        entity.refuse("is defined by itself, in a cycle");
    }
    ++depth_;
}

Entity Geometry::operator[](Id id) {
    const std::size_t size = file_.size_of(id);
    if (size > budget_) {
        fail(ErrorCode::limit_exceeded,
             "the file's entities use each other over and over without end");
    }
    budget_ -= size;
    return file_[id];
}

glm::dvec3 Geometry::point(Id id) {
    return units_.length * (*this)[id].as(Type::cartesian_point).triple();
}

glm::dvec3 Geometry::direction(Id id) {
    return unit_or_zero((*this)[id].as(Type::direction).triple());
}

glm::dvec3 Geometry::vector(Id id) {
    Cursor in = (*this)[id].as(Type::vector);
    const glm::dvec3 way = direction(in.reference());
    const double length = in.real();
    return (length != 0 ? length : 1) * units_.length * way;
}

brep::Frame Geometry::frame(Id id) {
    const Entity entity = (*this)[id];
    const glm::dvec3 origin = point(entity.as(Type::placement).reference());
    const Type type = entity.is(Type::axis1_placement)      ? Type::axis1_placement
                      : entity.is(Type::axis2_placement_2d) ? Type::axis2_placement_2d
                                                            : Type::axis2_placement_3d;
    Cursor in = entity.as(type);
    const glm::dvec3 axis = type == Type::axis2_placement_2d || in.is_unset()
                                ? glm::dvec3(0, 0, 1)
                                : direction(in.reference());
    const glm::dvec3 toward = type == Type::axis1_placement || in.is_unset()
                                  ? glm::dvec3(1, 0, 0)
                                  : direction(in.reference());
    if (axis == glm::dvec3(0)) {
        entity.refuse("has an axis of no length");
    }
    return brep::Frame::about(origin, axis, toward);
}

glm::dmat4 Geometry::matrix(Id id) {
    const Entity entity = (*this)[id];
    if (!entity.is(Type::cartesian_transformation_operator)) {
        return frame(id).matrix();
    }
    // It inherits one name or three, as writers read the schema.
    Cursor in = entity.as(Type::cartesian_transformation_operator);
    while (in.is_at_text()) {
        in.skip();
    }
    const auto axis = [&](Cursor& from, int k) {
        return from.is_unset() ? glm::dmat3(1)[k] : direction(from.reference());
    };
    const glm::dvec3 x = axis(in, 0);
    const bool has_y = in.is_at_reference();
    const glm::dvec3 y = axis(in, 1);
    const glm::dvec3 origin = point(in.reference());
    const double scale = in.is_unset() ? 1 : in.real();
    if (in.is_at_end()) {
        in = entity.as(Type::cartesian_transformation_operator_3d);
    }
    brep::Frame axes = brep::Frame::about(origin, axis(in, 2), x);
    axes.y *= has_y && glm::dot(axes.y, y) < 0 ? -1 : 1;
    return axes.matrix() * glm::dmat4(glm::dmat3(scale));
}

NurbsAxis knot_axis(const Entity& entity, KnotForm form, std::size_t degree,
                    std::size_t point_count, std::span<const double> repeats,
                    std::span<const double> values) {
    check_degree(static_cast<std::uint32_t>(std::min<std::size_t>(degree, 1000)),
                 entity.place().text());
    NurbsAxis axis{static_cast<std::uint32_t>(degree)};
    const std::size_t count = point_count + degree + 1;
    if (point_count <= degree || repeats.size() != values.size()) {
        entity.refuse(
            "has too few control points, or knots that do not match their multiplicities");
    }
    axis.knots.reserve(count);
    for (std::size_t i = 0; i < values.size(); ++i) {
        const double most = static_cast<double>(count + 1 - axis.knots.size());
        axis.knots.insert(axis.knots.end(),
                          static_cast<std::size_t>(std::clamp(repeats[i], 0.0, most)), values[i]);
    }
    for (std::size_t i = 0; i < count && form != KnotForm::listed; ++i) {
        const std::size_t inner = std::clamp(i, degree, point_count) - degree;
        const std::size_t segment = (inner + degree - 1) / degree;
        axis.knots.push_back(form == KnotForm::uniform
                                 ? static_cast<double>(i) - static_cast<double>(degree)
                                 : static_cast<double>(form == KnotForm::bezier ? segment : inner));
    }
    if (axis.knots.size() != count) {
        fail(ErrorCode::invalid_input, "{} has {} knots, and needs {}", entity.place().text(),
             axis.knots.size(), count);
    }
    return axis;
}

TrimmedCurve Geometry::b_spline_curve(const Entity& entity) {
    if (const auto known = curves_.find(entity.id()); known != curves_.end()) {
        return known->second;
    }
    Cursor in = entity.as(Type::b_spline_curve);
    const std::size_t degree = in.whole();
    NurbsCurve spline;
    in.list([&] { spline.points.push_back(point(in.reference())); });
    std::vector<double> repeats;
    std::vector<double> values;
    const KnotForm form = entity.is(Type::b_spline_curve_with_knots) ? KnotForm::listed
                          : entity.is(Type::bezier_curve)            ? KnotForm::bezier
                          : entity.is(Type::uniform_curve)           ? KnotForm::uniform
                                                                     : KnotForm::quasi_uniform;
    if (form == KnotForm::listed) {
        in = entity.as(Type::b_spline_curve_with_knots);
        repeats = in.reals();
        values = in.reals();
    }
    spline.axis = knot_axis(entity, form, degree, spline.points.size(), repeats, values);
    if (entity.is(Type::rational_b_spline_curve)) {
        spline.weights = entity.as(Type::rational_b_spline_curve).reals();
    }
    TrimmedCurve made(value_or_fail(nurbs_curve(spline)));
    if (made.span_count() > 16) {
        curves_.emplace(entity.id(), made);
    }
    return made;
}

TrimmedCurve Geometry::conic(const Entity& entity, const Ends& ends) {
    const brep::Frame axes = frame(entity.as(Type::conic).reference());
    const Type type = entity.is(Type::circle)     ? Type::circle
                      : entity.is(Type::ellipse)  ? Type::ellipse
                      : entity.is(Type::parabola) ? Type::parabola
                                                  : Type::hyperbola;
    Cursor in = entity.as(type);
    const double a = units_.length * in.real();
    const double b = type == Type::circle     ? a
                     : type == Type::parabola ? 2 * a
                                              : units_.length * in.real();
    if (type == Type::circle || type == Type::ellipse) {
        return TrimmedCurve::ellipse(axes.origin, a * axes.x, b * axes.y, 0, 2 * std::numbers::pi);
    }
    // As a profile, it is taken to some hundreds of times its own size.
    std::array range{-6.0, 6.0};
    for (std::size_t i = 0; i < 2 && ends; ++i) {
        const double height = axes.local((*ends)[i]).y / b;
        range[i] = type == Type::parabola ? height : std::asinh(height);
    }
    const auto [from, to] = std::minmax(range[0], range[1]);
    return (type == Type::parabola ? parabola : hyperbola)(axes.origin, a * axes.x, b * axes.y,
                                                           from, to);
}

double Geometry::parameter_scale(Id curve) {
    const Entity entity = (*this)[curve];
    const Depth depth(*this, entity);
    return entity.is(Type::trimmed_curve)
               ? parameter_scale(entity.as(Type::trimmed_curve).reference())
           : entity.is(Type::surface_curve)
               ? parameter_scale(entity.as(Type::surface_curve).reference())
           : entity.is(Type::circle) || entity.is(Type::ellipse) ? units_.angle
                                                                 : 1;
}

TrimmedCurve Geometry::trimmed_curve(const Entity& entity) {
    Cursor in = entity.as(Type::trimmed_curve);
    const Id basis = in.reference();
    std::array<std::optional<glm::dvec3>, 2> points;
    std::array<std::optional<double>, 2> values;
    for (std::size_t i = 0; i < 2; ++i) {
        in.list([&] {
            if (in.is_at_reference()) {
                points[i] = point(in.reference());
            } else {
                values[i] = in.real() * parameter_scale(basis);
            }
        });
    }
    const bool is_forward = in.logical();
    if (!is_forward) {
        std::swap(points[0], points[1]);
        std::swap(values[0], values[1]);
    }
    TrimmedCurve part;
    if (points[0] && points[1]) {
        const std::array ends{*points[0], *points[1]};
        const CurveBetween between = part_between_points(curve(basis, ends), ends[0], ends[1]);
        part = between.is_backward ? between.curve.reversed() : between.curve;
    } else {
        const TrimmedCurve whole = curve(basis);
        const double from =
            values[0] ? *values[0] : whole.nearest(points[0].value_or(glm::dvec3(0)));
        double to = values[1] ? *values[1] : whole.nearest(points[1].value_or(glm::dvec3(0)));
        if (const double period = whole.period(); period > 0 && to <= from + 1e-9 * period) {
            to += period * std::floor((from - to) / period + 1 + 1e-9);
        }
        part = from <= to ? whole.part(from, to) : whole.part(to, from).reversed();
    }
    return is_forward ? part : part.reversed();
}

TrimmedCurve Geometry::composite_curve(const Entity& entity) {
    std::vector<TrimmedCurve> pieces;
    std::size_t spans = 0;
    for (const Id id : entity.as(Type::composite_curve).references()) {
        Cursor in = (*this)[id].as(Type::composite_curve_segment).skip();
        const bool is_forward = in.logical();
        const TrimmedCurve piece = curve(in.reference());
        pieces.push_back(is_forward ? piece : piece.reversed());
        if ((spans += piece.span_count()) > file_.size()) {
            fail(ErrorCode::limit_exceeded, "{} has too many pieces", entity.place().text());
        }
    }
    if (pieces.empty()) {
        entity.refuse("has no segments");
    }
    return joined_curves(pieces);
}

TrimmedCurve Geometry::curve_of_pcurve(const Entity& entity) {
    Cursor in = entity.as(Type::pcurve);
    const SurfaceUse use = surface(in.reference());
    const std::vector<Id> items =
        (*this)[in.reference()].as(Type::representation).skip().references();
    if (items.empty()) {
        entity.refuse("has no curve");
    }
    const glm::dvec2 scale = use.uv_scale / units_.length;
    const TrimmedCurve pcurve =
        as_pcurve(curve(items[0]))
            .transformed({{scale.x, 0, 0, 0}, {0, scale.y, 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 1}});
    if (!std::isfinite(pcurve.end() - pcurve.start())) {
        entity.refuse_as_unknown();
    }
    return image_of(pcurve, brep::SurfaceMap(*use.surface));
}

TrimmedCurve Geometry::offset_curve(const Entity& entity) {
    Cursor in = entity.as(Type::offset_curve_3d);
    const TrimmedCurve basis = curve(in.reference());
    const double distance = units_.length * in.real();
    return offset_of(basis, distance, direction(in.skip().reference()));
}

TrimmedCurve Geometry::curve(Id id, const Ends& ends) {
    constexpr double endless = std::numeric_limits<double>::infinity();
    const Entity entity = (*this)[id];
    const Depth depth(*this, entity);
    if (entity.is(Type::line)) {
        Cursor in = entity.as(Type::line);
        const glm::dvec3 origin = point(in.reference());
        return TrimmedCurve::line(origin, vector(in.reference()), -endless, endless);
    }
    if (entity.is(Type::conic)) {
        return conic(entity, ends);
    }
    if (entity.is(Type::b_spline_curve)) {
        return b_spline_curve(entity);
    }
    if (entity.is(Type::surface_curve)) {
        return curve(entity.as(Type::surface_curve).reference(), ends);
    }
    if (entity.is(Type::trimmed_curve)) {
        return trimmed_curve(entity);
    }
    if (entity.is(Type::composite_curve)) {
        return composite_curve(entity);
    }
    if (entity.is(Type::polyline)) {
        std::vector<glm::dvec3> points;
        Cursor in = entity.as(Type::polyline);
        in.list([&] { points.push_back(point(in.reference())); });
        return polyline_through(std::move(points));
    }
    if (entity.is(Type::pcurve)) {
        return curve_of_pcurve(entity);
    }
    if (entity.is(Type::offset_curve_3d)) {
        return offset_curve(entity);
    }
    if (entity.is(Type::curve_replica)) {
        Cursor in = entity.as(Type::curve_replica);
        const TrimmedCurve original = curve(in.reference());
        return original.transformed(matrix(in.reference()));
    }
    if (entity.is(Type::curve) || !entity.is_known()) {
        entity.refuse_as_unknown();
    }
    entity.refuse_as_not("curve");
}

}  // namespace patchloom::cad::step
