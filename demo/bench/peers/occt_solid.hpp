#pragma once

#include <cstddef>

class TopoDS_Shape;

namespace patchloom::demo {

struct PeerSolid {
    std::size_t triangles = 0;
    double volume = 0;
};

/// By BRepMesh, on every core and with no limit on the angle.
PeerSolid mesh_and_measure(const TopoDS_Shape& solid, double tolerance);

}  // namespace patchloom::demo
