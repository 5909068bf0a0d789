// From a Brep to a TopoDS shape.
#include <BRepLib.hxx>
#include <BRep_Builder.hxx>
#include <Precision.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>

#include "brep/surface_map.hpp"
#include "cad/occt/geometry.hpp"
#include "cad/occt/shapes.hpp"

namespace patchloom::cad {
namespace {

class TopologyBuilder {
public:
    explicit TopologyBuilder(const brep::Brep& body)
        : body_(body), vertices_(body.vertices.size()), edges_(body.edges.size()) {}

    TopoDS_Face face_of(const brep::Face& face) {
        const KernelSurface surface = kernel_surface(*face.surface, Precision::Confusion());
        const brep::SurfaceMap map(*face.surface);
        TopoDS_Face made;
        builder_.MakeFace(made, surface.surface, Precision::Confusion());
        std::map<std::uint32_t, Handle(Geom2d_Curve)> first_sides;  // In case it is a seam.
        for (const brep::Loop& loop : face.loops) {
            TopoDS_Wire wire;
            builder_.MakeWire(wire);
            for (const brep::Coedge& coedge : loop) {
                const bool is_point = body_.edges[coedge.edge].is_point;
                const glm::dvec3 size = coedge.trim().extent().max - coedge.trim().extent().min;
                if (is_point && (map.poles().empty() || glm::length(size) < 1e-6)) {
                    continue;
                }
                const Made edge = is_point ? point_edge(coedge) : edge_of(coedge.edge);
                const double gap = widest_gap(coedge, map);
                if (face.surface->as<brep::Plane>() == nullptr) {
                    const Handle(Geom2d_Curve) pcurve =
                        kernel_pcurve(coedge.trim().transformed(surface.to_uv), edge.from, edge.to);
                    const auto [other, is_first] = first_sides.try_emplace(coedge.edge, pcurve);
                    if (is_first || is_point) {
                        builder_.UpdateEdge(edge.shape, pcurve, made, gap);
                    } else {
                        builder_.UpdateEdge(edge.shape, coedge.is_backward ? other->second : pcurve,
                                            coedge.is_backward ? pcurve : other->second, made, gap);
                    }
                }
                builder_.UpdateEdge(edge.shape, gap);
                builder_.Range(edge.shape, edge.from, edge.to);
                builder_.Add(wire, edge.shape.Oriented(coedge.is_backward ? TopAbs_REVERSED
                                                                          : TopAbs_FORWARD));
            }
            wire.Closed(true);
            builder_.Add(made, wire);
        }
        return face.is_reversed ? TopoDS::Face(made.Reversed()) : made;
    }

private:
    struct Made {
        TopoDS_Edge shape;
        double from = 0;
        double to = 0;
    };

    /// The kernel must be told how far apart an edge and its pcurve may be.
    [[nodiscard]] double widest_gap(const brep::Coedge& coedge, const brep::SurfaceMap& map) const {
        const TrimmedCurve& curve = body_.edges[coedge.edge].curve;
        const std::size_t steps = 11 + 6 * std::max(curve.span_count(), coedge.trim().span_count());
        double widest = 0;
        for (std::size_t i = 0; i <= steps; ++i) {
            const double share = static_cast<double>(i) / static_cast<double>(steps);
            widest = std::max(widest, glm::distance(curve.along(share),
                                                    map.at(coedge.trim().along(share)).position));
        }
        return std::max(1.5 * widest, Precision::Confusion());
    }

    void add_ends(const brep::Edge& edge, TopoDS_Edge& shape) {
        for (const int end : {0, 1}) {
            TopoDS_Vertex& vertex = vertices_[edge.vertices[end]];
            const glm::dvec3& point = body_.vertices[edge.vertices[end]];
            if (vertex.IsNull()) {
                builder_.MakeVertex(vertex, xyz_of(point), Precision::Confusion());
            }
            builder_.UpdateVertex(vertex, 1.01 * glm::distance(point, edge.curve.along(end)));
            builder_.Add(shape, vertex.Oriented(end == 0 ? TopAbs_FORWARD : TopAbs_REVERSED));
        }
    }

    Made point_edge(const brep::Coedge& coedge) {
        Made made{{}, 0, glm::distance(coedge.start(), coedge.finish())};
        builder_.MakeEdge(made.shape);
        builder_.Degenerated(made.shape, true);
        add_ends(body_.edges[coedge.edge], made.shape);
        return made;
    }

    const Made& edge_of(std::uint32_t number) {
        Made& made = edges_[number];
        if (made.shape.IsNull()) {
            const KernelCurve curve =
                kernel_curve(body_.edges[number].curve, Precision::Confusion());
            made = {{}, curve.from, curve.to};
            builder_.MakeEdge(made.shape, curve.curve, Precision::Confusion());
            add_ends(body_.edges[number], made.shape);
        }
        return made;
    }

    const brep::Brep& body_;
    BRep_Builder builder_;
    std::vector<TopoDS_Vertex> vertices_;
    std::vector<Made> edges_;
};

}  // namespace

Topology topology_of(const brep::Brep& body) {
    const BRep_Builder builder;
    TopologyBuilder faces(body);
    std::vector<TopoDS_Shell> shells(body.shells.size());
    std::vector<TopoDS_Solid> solids(body.solids.size());
    std::ranges::for_each(shells, [&](TopoDS_Shell& shell) { builder.MakeShell(shell); });
    std::ranges::for_each(solids, [&](TopoDS_Solid& solid) { builder.MakeSolid(solid); });
    Topology made;
    for (const brep::Face& face : body.faces) {
        builder.Add(shells[face.shell], made.faces.emplace_back(faces.face_of(face)));
    }
    builder.MakeCompound(made.shape);
    for (std::size_t i = 0; i < shells.size(); ++i) {
        const std::optional<std::uint32_t>& solid = body.shells[i].solid;
        shells[i].Closed(solid.has_value());
        builder.Add(solid ? static_cast<TopoDS_Shape&>(solids[*solid]) : made.shape, shells[i]);
    }
    std::ranges::for_each(solids,
                          [&](const TopoDS_Solid& solid) { builder.Add(made.shape, solid); });
    BRepLib::UpdateTolerances(made.shape);
    return made;
}

}  // namespace patchloom::cad
