#include "cad/occt/splines.hpp"

#include <algorithm>
#include <numbers>

#include <BRepAdaptor_Surface.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepGProp_Face.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRep_Tool.hxx>
#include <ElCLib.hxx>
#include <Geom_Circle.hxx>
#include <Geom_Line.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <ShapeAnalysis_Surface.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>

#include "cad/occt/shapes.hpp"
#include "spline/fitter.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad {
namespace {

constexpr int probes = 11;

struct Knots {
    Knots(std::span<const double> breaks, std::size_t degree)
        : values(1, static_cast<int>(breaks.size())), repeats(1, values.Upper()) {
        for (int i = 1; i <= values.Upper(); ++i) {
            values(i) = breaks[static_cast<std::size_t>(i - 1)];
            repeats(i) = static_cast<int>(degree) + (i == 1 || i == values.Upper() ? 1 : 0);
        }
    }

    TColStd_Array1OfReal values;
    TColStd_Array1OfInteger repeats;
};

double weight_at(const std::vector<double>& weights, std::size_t i) {
    return weights.empty() ? 1 : weights[i];
}

/// Such that the derivative runs on across each joint.
std::vector<double> smooth_knots(std::span<const BezierPatch> patches, std::size_t count,
                                 std::size_t stride, int axis) {
    const auto leg = [&](const BezierPatch& patch, bool is_last) {
        const std::size_t step = axis == 0 ? 1 : patch.degree_u + 1;
        const std::size_t degree = axis == 0 ? patch.degree_u : patch.degree_v;
        double sum = 0;
        for (std::size_t k = 0; k < patch.points.size(); ++k) {
            sum += k / step % (degree + 1) == (is_last ? degree : 1)
                       ? glm::distance(patch.points[k], patch.points[k - step])
                       : 0;
        }
        return sum;
    };
    std::vector<double> knots{0, 1};
    for (std::size_t i = 1; i < count; ++i) {
        const double ratio = leg(patches[i * stride], false) / leg(patches[(i - 1) * stride], true);
        knots.push_back(knots[i] +
                        (knots[i] - knots[i - 1]) * (ratio > 1e-6 && ratio < 1e6 ? ratio : 1));
    }
    std::ranges::for_each(knots, [scale = static_cast<double>(count) / knots.back()](double& knot) {
        knot *= scale;
    });
    return knots;
}

gp_Pnt point_at(const Geom_Curve& curve, double share) {
    return curve.Value(std::lerp(curve.FirstParameter(), curve.LastParameter(), share));
}

template <class Holds>
bool everywhere(const Holds& holds) {
    for (int i = 0; i <= probes; ++i) {
        if (!holds(static_cast<double>(i) / probes)) {
            return false;
        }
    }
    return true;
}

Handle(Geom_Circle) circle_of(const Handle(Geom_Curve) & curve) {
    const auto trimmed = Handle(Geom_TrimmedCurve)::DownCast(curve);
    return trimmed ? Handle(Geom_Circle)::DownCast(trimmed->BasisCurve()) : nullptr;
}

/// If it turns along u.
TopoDS_Face revolved_face(const Geom_BSplineSurface& surface, double tolerance) {
    Domain all;
    surface.Bounds(all.min.x, all.max.x, all.min.y, all.max.y);
    const Handle(Geom_Curve) parallel =
        simplest(surface.VIso(std::lerp(all.min.y, all.max.y, 0.43)), tolerance);
    const Handle(Geom_Curve) profile = simplest(surface.UIso(all.min.x), tolerance);
    if (!circle_of(parallel) || !Handle(Geom_TrimmedCurve)::DownCast(profile)) {
        return {};
    }
    const gp_Circ circle = circle_of(parallel)->Circ();
    const bool turns = everywhere([&](double u) {
        const auto at = [&](double along, double v) {
            return surface.Value(std::lerp(all.min.x, all.max.x, along),
                                 std::lerp(all.min.y, all.max.y, v));
        };
        const double angle = ElCLib::Parameter(circle, at(u, 0.43)) - parallel->FirstParameter();
        return everywhere([&](double v) {
            return at(0, v).Rotated(circle.Axis(), angle).Distance(at(u, v)) <= tolerance;
        });
    });
    if (!turns) {
        return {};
    }
    BRepPrimAPI_MakeRevol maker(BRepBuilderAPI_MakeEdge(profile).Edge(), circle.Axis(),
                                parallel->LastParameter() - parallel->FirstParameter());
    const bool is_simple =
        maker.IsDone() && maker.Shape().ShapeType() == TopAbs_FACE &&
        BRepAdaptor_Surface(TopoDS::Face(maker.Shape())).GetType() <= GeomAbs_Torus;
    return is_simple ? TopoDS::Face(maker.Shape()) : TopoDS_Face();
}

}  // namespace

Handle(Geom_BSplineCurve) b_spline_of(const Curve& curve, double tolerance) {
    const std::size_t degree = highest_degree(curve);
    TColgp_Array1OfPnt poles(0, static_cast<int>(degree * curve.spans().size()));
    TColStd_Array1OfReal weights(0, poles.Upper());
    int first = 0;
    weights(0) = 1;
    for (Bezier span : curve.spans()) {
        while (span.degree() < degree) {
            span = span.elevated();
        }
        const double scale = weights(first) / weight_at(span.weights, 0);
        for (std::size_t i = 0; i <= degree; ++i) {
            poles(first + static_cast<int>(i)) = xyz_of(span.points[i]);
            weights(first + static_cast<int>(i)) = scale * weight_at(span.weights, i);
        }
        first += static_cast<int>(degree);
    }
    const Knots knots(curve.breaks(), degree);
    Handle(Geom_BSplineCurve) spline = new Geom_BSplineCurve(
        poles, weights, knots.values, knots.repeats, static_cast<int>(degree));
    for (int i = spline->NbKnots() - 1; i > 1 && degree > 1; --i) {
        spline->RemoveKnot(i, static_cast<int>(degree) - 1, tolerance);
    }
    return spline;
}

Handle(Geom_BSplineSurface)
    b_spline_of(std::vector<BezierPatch> patches, std::size_t columns, double tolerance,
                std::array<std::vector<double>, 2> knots) {
    const glm::ivec2 degrees(patches[0].degree_u, patches[0].degree_v);
    const glm::ivec2 counts(columns, patches.size() / columns);
    if (knots[0].empty()) {
        knots = {smooth_knots(patches, columns, 1, 0),
                 smooth_knots(patches, patches.size() / columns, columns, 1)};
    }
    TColgp_Array2OfPnt poles(0, degrees.x * counts.x, 0, degrees.y * counts.y);
    TColStd_Array2OfReal weights(0, poles.UpperRow(), 0, poles.UpperCol());
    weights(0, 0) = 1;
    for (std::size_t p = 0; p < patches.size(); ++p) {
        const glm::ivec2 first = degrees * glm::ivec2(p % columns, p / columns);
        const double scale = weights(first.x, first.y) / weight_at(patches[p].weights, 0);
        for (std::size_t k = 0; k < patches[p].points.size(); ++k) {
            const glm::ivec2 at = first + glm::ivec2(static_cast<int>(k) % (degrees.x + 1),
                                                     static_cast<int>(k) / (degrees.x + 1));
            poles(at.x, at.y) = xyz_of(patches[p].points[k]);
            weights(at.x, at.y) = scale * weight_at(patches[p].weights, k);
        }
    }
    const Knots u(knots[0], patches[0].degree_u);
    const Knots v(knots[1], patches[0].degree_v);
    Handle(Geom_BSplineSurface) spline = new Geom_BSplineSurface(
        poles, weights, u.values, v.values, u.repeats, v.repeats, degrees.x, degrees.y);
    for (int i = spline->NbUKnots() - 1; i > 1 && degrees.x > 1; --i) {
        static_cast<void>((degrees.x > 2 && spline->RemoveUKnot(i, degrees.x - 2, tolerance)) ||
                          spline->RemoveUKnot(i, degrees.x - 1, tolerance));
    }
    for (int i = spline->NbVKnots() - 1; i > 1 && degrees.y > 1; --i) {
        static_cast<void>((degrees.y > 2 && spline->RemoveVKnot(i, degrees.y - 2, tolerance)) ||
                          spline->RemoveVKnot(i, degrees.y - 1, tolerance));
    }
    return spline;
}

Handle(Geom_Curve) simplest(const Handle(Geom_Curve) & curve, double tolerance) {
    const gp_Pnt start = point_at(*curve, 0);
    const gp_Pnt end = point_at(*curve, 1);
    const bool is_closed = start.Distance(end) <= tolerance;
    if (!is_closed) {
        const gp_Lin line(start, gp_Vec(start, end));
        if (everywhere([&](double t) { return line.Distance(point_at(*curve, t)) <= tolerance; })) {
            return new Geom_TrimmedCurve(new Geom_Line(line), 0, start.Distance(end));
        }
    }
    const gp_Pnt second = point_at(*curve, is_closed ? 1.0 / 3 : 0.5);
    const gp_Pnt third = is_closed ? point_at(*curve, 2.0 / 3) : end;
    const glm::dvec3 a = vector_of(second) - vector_of(start);
    const glm::dvec3 b = vector_of(third) - vector_of(start);
    const glm::dvec3 normal = glm::cross(a, b);
    if (glm::length(normal) <= tolerance * glm::length(b)) {
        return curve;
    }
    const glm::dvec3 arm = glm::cross(squared_length(a) * b - squared_length(b) * a, normal) /
                           (2 * squared_length(normal));
    const gp_Circ circle({start.XYZ() + xyz_of(arm), xyz_of(normal), xyz_of(-arm)},
                         glm::length(arm));
    if (!everywhere([&](double t) { return circle.Distance(point_at(*curve, t)) <= tolerance; })) {
        return curve;
    }
    return new Geom_TrimmedCurve(new Geom_Circle(circle), 0,
                                 is_closed ? 2 * std::numbers::pi : ElCLib::Parameter(circle, end));
}

TopoDS_Face whole_face(const Handle(Geom_BSplineSurface) & surface, double tolerance) {
    TopoDS_Face face = revolved_face(*surface, tolerance);
    if (face.IsNull()) {
        const auto swapped = Handle(Geom_BSplineSurface)::DownCast(surface->Copy());
        swapped->ExchangeUV();
        face = revolved_face(*swapped, tolerance);
    }
    if (face.IsNull()) {
        return BRepBuilderAPI_MakeFace(surface, tolerance).Face();
    }
    gp_Pnt point;
    gp_Vec su;
    gp_Vec sv;
    surface->D1(0.43 * surface->UKnot(surface->NbUKnots()),
                0.43 * surface->VKnot(surface->NbVKnots()), point, su, sv);
    const gp_Pnt2d uv = ShapeAnalysis_Surface(BRep_Tool::Surface(face)).ValueOfUV(point, tolerance);
    gp_Vec normal;
    BRepGProp_Face(face).Normal(uv.X(), uv.Y(), point, normal);
    return normal.Dot(su ^ sv) < 0 ? TopoDS::Face(face.Reversed()) : face;
}

}  // namespace patchloom::cad
