#include "bench/peers/occt_solid.hpp"

#include <numbers>

#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <Poly_Triangulation.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Face.hxx>

namespace patchloom::demo {

PeerSolid mesh_and_measure(const TopoDS_Shape& solid, double tolerance) {
    constexpr bool relative = false;
    constexpr bool in_parallel = true;
    const BRepMesh_IncrementalMesh mesher(solid, tolerance, relative, std::numbers::pi,
                                          in_parallel);
    PeerSolid result;
    for (TopExp_Explorer faces(solid, TopAbs_FACE); faces.More(); faces.Next()) {
        TopLoc_Location location;
        const auto& mesh = BRep_Tool::Triangulation(TopoDS::Face(faces.Current()), location);
        const double sign = faces.Current().Orientation() == TopAbs_REVERSED ? -1 : 1;
        for (int i = 1; !mesh.IsNull() && i <= mesh->NbTriangles(); ++i, ++result.triangles) {
            const auto corner = [&](int k) {
                return mesh->Node(mesh->Triangle(i)(k)).Transformed(location).XYZ();
            };
            result.volume += sign * corner(1).DotCross(corner(2), corner(3)) / 6;
        }
    }
    return result;
}

}  // namespace patchloom::demo
