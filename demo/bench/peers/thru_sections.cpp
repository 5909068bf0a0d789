#include "bench/peers/thru_sections.hpp"

#include <numbers>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepOffsetAPI_ThruSections.hxx>
#include <BRep_Tool.hxx>
#include <GeomAPI_Interpolate.hxx>
#include <Poly_Triangulation.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Wire.hxx>
#include <glm/geometric.hpp>

#include "support/must.hpp"

namespace patchloom::demo {
namespace {

/// Averaged chord lengths. With parameters of their own, the sections' knots would all be merged,
/// which takes the peer far longer.
Handle(TColStd_HArray1OfReal) shared_parameters(std::span<const Section> sections) {
    const auto count = static_cast<int>(sections.front().points.size());
    Handle(TColStd_HArray1OfReal) parameters = new TColStd_HArray1OfReal(1, count, 0.0);
    for (int i = 1; i < count; ++i) {
        double chord = 0;
        for (const Section& section : sections) {
            chord += glm::distance(section.points.at(i - 1), section.points.at(i));
        }
        parameters->SetValue(i + 1,
                             parameters->Value(i) + chord / static_cast<double>(sections.size()));
    }
    return parameters;
}

TopoDS_Wire wire_of(const Section& section, const Handle(TColStd_HArray1OfReal) & parameters) {
    const Handle(TColgp_HArray1OfPnt) points = new TColgp_HArray1OfPnt(1, parameters->Length());
    for (int i = 0; i < points->Length(); ++i) {
        const glm::dvec3& point = section.points[i];
        points->SetValue(i + 1, {point.x, point.y, point.z});
    }
    GeomAPI_Interpolate spline(points, parameters, false, Precision::Confusion());
    spline.Perform();
    BRepBuilderAPI_MakeWire wire(BRepBuilderAPI_MakeEdge(spline.Curve()).Edge());
    if (section.points.front() != section.points.back()) {
        wire.Add(BRepBuilderAPI_MakeEdge(points->Last(), points->First()).Edge());
    }
    return wire.Wire();
}

PeerLoft measure(const TopoDS_Shape& solid) {
    PeerLoft result;
    for (TopExp_Explorer faces(solid, TopAbs_FACE); faces.More(); faces.Next()) {
        TopLoc_Location location;
        const auto& mesh = BRep_Tool::Triangulation(TopoDS::Face(faces.Current()), location);
        const double sign = faces.Current().Orientation() == TopAbs_REVERSED ? -1 : 1;
        for (int i = 1; !mesh.IsNull() && i <= mesh->NbTriangles(); ++i, ++result.triangles) {
            const auto corner = [&](int k) { return mesh->Node(mesh->Triangle(i)(k)).XYZ(); };
            result.volume += sign * corner(1).DotCross(corner(2), corner(3)) / 6;
        }
    }
    return result;
}

}  // namespace

PeerLoft thru_sections(std::span<const Section> sections, double tolerance) {
    constexpr bool solid = true;
    constexpr bool relative = false;
    constexpr bool in_parallel = true;
    try {
        const Handle(TColStd_HArray1OfReal) parameters = shared_parameters(sections);
        BRepOffsetAPI_ThruSections builder(solid);
        for (const Section& section : sections) {
            builder.AddWire(wire_of(section, parameters));
        }
        const BRepMesh_IncrementalMesh mesher(builder.Shape(), tolerance, relative,
                                              std::numbers::pi, in_parallel);
        return measure(builder.Shape());
    } catch (const Standard_Failure& failure) {
        throw Stopped(
            {.message = std::string("Open CASCADE failed: ") + failure.GetMessageString()});
    }
}

}  // namespace patchloom::demo
