#pragma once

#include <memory>

#include "patchloom/patch/patch_set.hpp"

class TopoDS_Compound;

namespace patchloom::demo {

/// Open CASCADE's mesher on a face for each patch, on all cores, with no limit on the angle.
class BRepMeshPeer {
public:
    BRepMeshPeer(const PatchSet& set, double tolerance);
    ~BRepMeshPeer();

    void mesh();
    void release();
    [[nodiscard]] std::size_t triangle_count() const;

private:
    std::unique_ptr<TopoDS_Compound> shape_;
    double tolerance_;
};

}  // namespace patchloom::demo
