// From a TopoDS shape to a Brep.
#include <BRepClass3d.hxx>
#include <BRepLib.hxx>
#include <BRepTools_WireExplorer.hxx>
#include <BRep_Tool.hxx>
#include <Standard_Failure.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>

#include "cad/occt/geometry.hpp"
#include "cad/occt/shapes.hpp"

namespace patchloom::cad {
namespace {

class Converter {
public:
    explicit Converter(const std::function<FaceStyle(const TopoDS_Shape&)>& style_of)
        : style_of_(style_of), body_(shape_.body) {}

    Shape convert(const TopoDS_Shape& all) && {
        using Role = brep::Brep::ShellRole;
        for (TopExp_Explorer solid(all, TopAbs_SOLID); solid.More(); solid.Next()) {
            const TopoDS_Shape outer = solid.Current().NbChildren() > 1
                                           ? BRepClass3d::OuterShell(TopoDS::Solid(solid.Current()))
                                           : TopoDS_Shape();
            add_faces(outer.IsNull() ? solid.Current() : outer, Role::outer);
            for (TopExp_Explorer shell(solid.Current(), TopAbs_SHELL);
                 !outer.IsNull() && shell.More(); shell.Next()) {
                if (!shell.Current().IsSame(outer)) {
                    add_faces(shell.Current(), Role::cavity);
                }
            }
        }
        add_faces(all, Role::sheet, TopAbs_SOLID);
        return std::move(shape_);
    }

private:
    void add_faces(const TopoDS_Shape& holder, brep::Brep::ShellRole role,
                   TopAbs_ShapeEnum avoided = TopAbs_SHAPE) {
        body_.add_shell(role);
        for (TopExp_Explorer found(holder, TopAbs_FACE, avoided); found.More(); found.Next()) {
            shape_.add_face({++face_count_}, style_of_(found.Current()), [&] {
                try {
                    return face_of(TopoDS::Face(found.Current()));
                } catch (const Standard_Failure& /*failure*/) {
                    fail(ErrorCode::invalid_input, "its geometry is degenerate");
                }
            });
        }
    }

    brep::Face face_of(const TopoDS_Face& given) {
        const TopoDS_Face face = TopoDS::Face(given.Oriented(TopAbs_FORWARD));
        const Handle(Geom_Surface) surface = BRep_Tool::Surface(face);
        if (!surface) {
            fail(ErrorCode::invalid_input, "it has no surface");
        }
        brep::Face made{std::make_shared<const brep::Surface>(surface_from(surface)),
                        {},
                        given.Orientation() == TopAbs_REVERSED};
        for (TopExp_Explorer wire(face, TopAbs_WIRE); wire.More(); wire.Next()) {
            brep::Loop& loop = made.loops.emplace_back();
            for (const TopoDS_Edge& edge : edges_in_order(TopoDS::Wire(wire.Current()), face)) {
                brep::Coedge& coedge = loop.emplace_back(
                    brep::Coedge{edge_of(edge), edge.Orientation() == TopAbs_REVERSED});
                const brep::Edge& own = body_.edges[coedge.edge];
                double from = 0;
                double to = 0;
                if (made.surface->as<brep::Plane>() == nullptr && !own.is_point) {
                    if (const Handle(Geom2d_Curve) pcurve =
                            BRep_Tool::CurveOnSurface(edge, face, from, to)) {
                        coedge.pcurve =
                            pcurve_from(pcurve, from, to).over(own.curve.start(), own.curve.end());
                    }
                }
            }
        }
        return made;
    }

    /// Its explorer gives up at a gap, and then they are left for healing to put in order.
    static std::vector<TopoDS_Edge> edges_in_order(const TopoDS_Wire& wire,
                                                   const TopoDS_Face& face) {
        std::vector<TopoDS_Edge> all;
        for (TopExp_Explorer edge(wire, TopAbs_EDGE); edge.More(); edge.Next()) {
            if (edge.Current().Orientation() <= TopAbs_REVERSED) {
                all.push_back(TopoDS::Edge(edge.Current()));
            }
        }
        std::vector<TopoDS_Edge> ordered;
        for (BRepTools_WireExplorer edge(wire, face); edge.More(); edge.Next()) {
            ordered.push_back(edge.Current());
        }
        return ordered.size() == all.size() ? ordered : all;
    }

    std::uint32_t vertex_of(const TopoDS_Vertex& vertex) {
        if (vertex.IsNull()) {
            fail(ErrorCode::invalid_input, "an edge has no end");
        }
        const auto number = static_cast<std::uint32_t>(vertices_.Add(vertex) - 1);
        return number < body_.vertices.size() ? number
                                              : body_.add_vertex(vector_of(BRep_Tool::Pnt(vertex)));
    }

    std::uint32_t edge_of(const TopoDS_Edge& edge) {
        if (const int known = edges_.FindIndex(edge); known > 0) {
            return static_cast<std::uint32_t>(known - 1);
        }
        if (!BRep_Tool::Degenerated(edge)) {
            BRepLib::BuildCurve3d(edge);
        }
        const std::array ends{vertex_of(TopExp::FirstVertex(edge)),
                              vertex_of(TopExp::LastVertex(edge))};
        double from = 0;
        double to = 0;
        const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, from, to);
        const bool is_point = !curve || BRep_Tool::Degenerated(edge) || to - from <= 1e-10;
        const std::uint32_t number = body_.add_edge(
            is_point ? TrimmedCurve::segment(body_.vertices[ends[0]], body_.vertices[ends[1]])
                     : curve_from(curve, from, to),
            ends);
        body_.edges[number].is_point = is_point;
        edges_.Add(edge);
        return number;
    }

    const std::function<FaceStyle(const TopoDS_Shape&)>& style_of_;
    Shape shape_;
    brep::Brep& body_;
    NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher> vertices_;
    NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher> edges_;
    std::uint64_t face_count_ = 0;
};

}  // namespace

Shape convert(const TopoDS_Shape& shape,
              const std::function<FaceStyle(const TopoDS_Shape&)>& style_of) {
    return Converter(style_of).convert(shape);
}

}  // namespace patchloom::cad
