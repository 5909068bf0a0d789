// Between Open CASCADE's shapes and ours.
#pragma once

#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS_Compound.hxx>
#include <gp_Pnt.hxx>

#include "cad/document.hpp"

namespace patchloom::cad {

inline glm::dvec3 vector_of(const gp_XYZ& v) {
    return {v.X(), v.Y(), v.Z()};
}
inline glm::dvec3 vector_of(const gp_Pnt& p) {
    return vector_of(p.XYZ());
}
inline gp_XYZ xyz_of(const glm::dvec3& v) {
    return {v.x, v.y, v.z};
}

/// Not yet healed. Its faces are counted from 1, in place of entities.
Shape convert(const TopoDS_Shape& shape,
              const std::function<FaceStyle(const TopoDS_Shape&)>& style_of);

struct Topology {
    TopoDS_Compound shape;
    std::vector<TopoDS_Shape> faces;  ///< For each of the Brep's.
};

/// It must be as brep::baked leaves it.
Topology topology_of(const brep::Brep& body);

/// The patches of faces `first_face` up to `end_face` that have no trims, sewn, with closed shells
/// as solids.
TopoDS_Shape shape_of(const PatchSet& set, std::uint32_t first_face = 0,
                      std::uint32_t end_face = ~0U);

/// Both are for a placement that scales evenly. The second makes a copy.
gp_Trsf trsf_of(const glm::dmat4& placement);
TopoDS_Shape placed_shape(const TopoDS_Shape& shape, const glm::dmat4& placement);

}  // namespace patchloom::cad
