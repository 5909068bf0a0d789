#include <algorithm>
#include <numeric>

#include "core/size_checks.hpp"
#include "io/scene/builder.hpp"
#include "patchloom/io/read.hpp"
#include "patchloom/spline/interpolate.hpp"

namespace patchloom::scenes {
namespace {

Curve make_polyline(const Fields& fields, Builder& builder) {
    return builder.take(polyline(builder.points(fields["points"]), fields.flag("closed")));
}

Curve make_bezier(const Fields& fields, Builder& builder) {
    const std::vector<glm::dvec3> points = builder.points(fields["points"]);
    const std::vector<double> weights = fields.numbers("weights");
    check_weights(weights, points.size(), "it");
    const std::size_t degree = fields.maybe("degree", as_count).value_or(points.size() - 1);
    if (points.size() < 2 || degree == 0 || (points.size() - 1) % degree != 0) {
        fail(ErrorCode::invalid_input,
             "it needs a first point, and as many more for each span as its degree");
    }
    std::vector<Bezier> spans;
    for (std::size_t first = 0; first + 1 < points.size(); first += degree) {
        spans.push_back({{&points[first], &points[first + degree] + 1}});
        if (!weights.empty()) {
            spans.back().weights.assign(&weights[first], &weights[first + degree] + 1);
        }
    }
    return builder.take(Curve::create(std::move(spans)));
}

Curve make_hermite(const Fields& fields, Builder& builder) {
    const std::vector<glm::dvec3> points = builder.points(fields["points"]);
    std::vector<glm::dvec3> tangents;
    for (const Value& tangent : as_list(fields["tangents"])) {
        const std::size_t i = tangents.size();
        tangents.push_back(i < points.size() ? builder.tangent(tangent, points[i], 1.0 / 3)
                                             : as_vector(tangent));
    }
    return builder.take(hermite(points, tangents, fields.flag("closed")));
}

Curve make_nurbs_curve(const Fields& fields, Builder& builder) {
    const std::vector<glm::dvec3> points = builder.points(fields["points"]);
    return builder.take(
        nurbs_curve({nurbs_axis(fields, points.size(), ""), points, fields.numbers("weights")}));
}

Curve make_spline(const Fields& fields, Builder& builder) {
    const Words spacings{"uniform", "chord", "centripetal"};
    return builder.take(
        interpolate(builder.points(fields["points"]),
                    {fields.find("spacing") != nullptr ? fields.choice<Spacing>("spacing", spacings)
                                                       : Spacing::chord,
                     fields.flag("closed"), fields.maybe("start_tangent", as_vector),
                     fields.maybe("end_tangent", as_vector)}));
}

Curve make_outline(const Fields& fields, Builder& builder) {
    return builder.take(profile_curve(builder.points(fields["points"]), LoftProfile::automatic,
                                      fields.flag("closed")));
}

Curve make_lagrange(const Fields& fields, Builder& builder) {
    const std::vector<glm::dvec3> points = builder.points(fields["points"]);
    std::vector<double> nodes(points.size());
    std::iota(nodes.begin(), nodes.end(), 0.0);
    if (const Value* given = fields.find("nodes");
        given != nullptr && given->kind == Value::Kind::list) {
        nodes = fields.numbers("nodes");
    } else if (given != nullptr && as_choice(*given, {"even", "chebyshev"}) == 1) {
        nodes = chebyshev_nodes(points.size());
    }
    return builder.take(builder.take(Lagrange::create(nodes, points)).curve());
}

Curve make_circle(const Fields& fields, Builder& builder) {
    return builder.take(circle(builder.point_or_zero(fields, "center"),
                               fields.vector("normal", {0, 0, 1}), as_number(fields["radius"])));
}

Curve make_arc(const Fields& fields, Builder& builder) {
    return builder.take(arc(builder.point_or_zero(fields, "center"),
                            fields.vector("normal", {0, 0, 1}), builder.point(fields["start"]),
                            as_number(fields["angle"])));
}

Curve make_helix(const Fields& fields, Builder& builder) {
    return builder.take(
        helix({as_number(fields["radius"]), as_number(fields["pitch"]), as_number(fields["turns"]),
               fields.maybe("end_radius", as_number), builder.point_or_zero(fields, "center"),
               fields.vector("axis", {0, 0, 1})}));
}

Curve make_airfoil(const Fields& fields, Builder& builder) {
    std::vector<glm::dvec3> points;
    for (const glm::dvec2& point : airfoil_of(fields, builder).points) {
        points.emplace_back(point * fields.number("chord", 1), 0);
    }
    return builder.take(profile_curve(points, LoftProfile::automatic, true));
}

Curve make_chain(const Fields& fields, Builder& builder) {
    std::vector<Curve> curves;
    std::uint64_t spans = 0;
    for (const Value& reference : one_or_more(fields["of"])) {
        builder.tally().check_room_for_spans(spans += builder.curve(reference).spans().size());
        curves.push_back(builder.curve(reference));
    }
    return builder.take(chained(curves));
}

Curve make_copy(const Fields& fields, Builder& builder) {
    const Curve& curve = builder.curve(fields["of"]);
    return fields.flag("reversed") ? curve.reversed() : curve;
}

}  // namespace

Airfoil airfoil_of(const Fields& fields, Builder& builder) {
    if (fields.has_first_of("naca", "file")) {
        return builder.take(naca_airfoil(as_text(fields["naca"])));
    }
    const std::filesystem::path path = builder.path(fields["file"]);
    return builder.take(read_airfoil(path), path);
}

NurbsAxis nurbs_axis(const Fields& fields, std::size_t point_count, const std::string& suffix) {
    const auto highest = static_cast<std::uint32_t>(std::clamp<std::size_t>(point_count, 2, 4) - 1);
    NurbsAxis axis{fields.maybe("degree" + suffix, as_count).value_or(highest),
                   fields.numbers("knots" + suffix), fields.flag("closed" + suffix)};
    check_degree(axis.degree, "it");
    if (fields.find("knots" + suffix) == nullptr) {
        const std::size_t clamped = axis.periodic ? 0 : axis.degree;
        if (point_count <= clamped) {
            fail(ErrorCode::invalid_input, "degree {} needs more than {} points", axis.degree,
                 point_count);
        }
        for (std::size_t i = 0; i <= point_count + clamped; ++i) {
            axis.knots.push_back(
                static_cast<double>(std::clamp(i, clamped, point_count) - clamped));
        }
    }
    return axis;
}

std::span<const Type<Curve>> curve_types() {
    static const std::vector<Type<Curve>> types{
        {"polyline", {"points", "closed"}, make_polyline},
        {"bezier", {"points", "weights", "degree"}, make_bezier},
        {"hermite", {"points", "tangents", "closed"}, make_hermite},
        {"nurbs", {"points", "weights", "degree", "knots", "closed"}, make_nurbs_curve},
        {"spline", {"points", "spacing", "closed", "start_tangent", "end_tangent"}, make_spline},
        {"outline", {"points", "closed"}, make_outline},
        {"lagrange", {"points", "nodes"}, make_lagrange},
        {"circle", {"center", "normal", "radius"}, make_circle},
        {"arc", {"center", "normal", "start", "angle"}, make_arc},
        {"helix", {"radius", "pitch", "turns", "end_radius", "center", "axis"}, make_helix},
        {"airfoil", {"naca", "file", "chord"}, make_airfoil},
        {"chain", {"of"}, make_chain},
        {"copy", {"of", "reversed"}, make_copy},
        {"bline", {"vertices", "closed"}, nullptr}};  // The builder solves these together.
    return types;
}

}  // namespace patchloom::scenes
