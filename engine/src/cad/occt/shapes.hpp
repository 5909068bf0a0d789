// From Open CASCADE's shapes to ours.
#pragma once

#include <NCollection_IndexedMap.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Shape.hxx>
#include <gp_Pnt.hxx>

#include "cad/document.hpp"

namespace patchloom::cad {

inline glm::dvec3 vector_of(const gp_XYZ& v) {
    return {v.X(), v.Y(), v.Z()};
}
inline glm::dvec3 vector_of(const gp_Pnt& p) {
    return vector_of(p.XYZ());
}

/// Not yet healed. Its faces are counted from 1, in place of entities.
Shape convert(const TopoDS_Shape& shape,
              const std::function<FaceStyle(const TopoDS_Shape&)>& style_of);

}  // namespace patchloom::cad
