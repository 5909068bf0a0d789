#include "bench/peers/thru_sections.hpp"

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepOffsetAPI_ThruSections.hxx>
#include <GeomAPI_Interpolate.hxx>
#include <Precision.hxx>
#include <TopoDS_Edge.hxx>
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

}  // namespace

PeerSolid thru_sections(std::span<const Section> sections, double tolerance) {
    constexpr bool solid = true;
    try {
        const Handle(TColStd_HArray1OfReal) parameters = shared_parameters(sections);
        BRepOffsetAPI_ThruSections builder(solid);
        for (const Section& section : sections) {
            builder.AddWire(wire_of(section, parameters));
        }
        return mesh_and_measure(builder.Shape(), tolerance);
    } catch (const Standard_Failure& failure) {
        throw Stopped(
            {.message = std::string("Open CASCADE failed: ") + failure.GetMessageString()});
    }
}

}  // namespace patchloom::demo
