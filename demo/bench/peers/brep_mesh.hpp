#pragma once

#include <memory>

#include "patchloom/patch/patch_set.hpp"

class TopoDS_Compound;
class TopoDS_Shape;

namespace patchloom::demo {

/// Open CASCADE's mesher, on all cores.
class BRepMeshPeer {
public:
    /// With a face for each patch.
    BRepMeshPeer(const PatchSet& set, double tolerance);

    /// 0 degrees sets no limit on the angle.
    BRepMeshPeer(const TopoDS_Compound& shape, double tolerance, double degrees);
    ~BRepMeshPeer();

    void mesh();
    void release();
    [[nodiscard]] std::size_t triangle_count() const;
    static std::size_t triangle_count(const TopoDS_Shape& shape);

private:
    std::unique_ptr<TopoDS_Compound> shape_;
    double tolerance_;
    double degrees_ = 0;
};

}  // namespace patchloom::demo
