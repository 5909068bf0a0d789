#include "bench/peers/brep_mesh.hpp"

#include <numbers>

#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Poly_Triangulation.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>

#include "bench/peers/occt_surface.hpp"

namespace patchloom::demo {

BRepMeshPeer::BRepMeshPeer(const PatchSet& set, double tolerance)
    : shape_(std::make_unique<TopoDS_Compound>()), tolerance_(tolerance) {
    const BRep_Builder builder;
    builder.MakeCompound(*shape_);
    for (const Patch& patch : set.patches()) {
        builder.Add(
            *shape_,
            BRepBuilderAPI_MakeFace(occt_surface(set, patch), Precision::Confusion()).Face());
    }
}

BRepMeshPeer::BRepMeshPeer(const TopoDS_Compound& shape, double tolerance, double degrees)
    : shape_(std::make_unique<TopoDS_Compound>(shape)), tolerance_(tolerance), degrees_(degrees) {}

BRepMeshPeer::~BRepMeshPeer() = default;

void BRepMeshPeer::mesh() {
    constexpr bool relative = false;
    constexpr bool in_parallel = true;
    const BRepMesh_IncrementalMesh mesher(*shape_, tolerance_, relative,
                                          std::numbers::pi * (degrees_ > 0 ? degrees_ / 180 : 1),
                                          in_parallel);
}

void BRepMeshPeer::release() {
    BRepTools::Clean(*shape_);
}

std::size_t BRepMeshPeer::triangle_count() const {
    return triangle_count(*shape_);
}

std::size_t BRepMeshPeer::triangle_count(const TopoDS_Shape& shape) {
    std::size_t count = 0;
    for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
        TopLoc_Location location;
        const auto& triangles = BRep_Tool::Triangulation(TopoDS::Face(faces.Current()), location);
        count += triangles.IsNull() ? 0 : triangles->NbTriangles();
    }
    return count;
}

}  // namespace patchloom::demo
