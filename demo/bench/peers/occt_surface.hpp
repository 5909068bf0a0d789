#pragma once

#include <Geom_BezierSurface.hxx>
#include <TColStd_Array2OfReal.hxx>
#include <TColgp_Array2OfPnt.hxx>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom::demo {

/// Measured from the set's origin.
inline opencascade::handle<Geom_Surface> occt_surface(const PatchSet& set, const Patch& patch) {
    const glm::ivec2 size(patch.degree_u + 1, patch.degree_v + 1);
    TColgp_Array2OfPnt poles(1, size.x, 1, size.y);
    TColStd_Array2OfReal weights(1, size.x, 1, size.y);
    for (int place = 0; place < size.x * size.y; ++place) {
        const glm::dvec3 point = set.points()[set.net(patch)[place]] - set.origin();
        poles.SetValue(place % size.x + 1, place / size.x + 1, {point.x, point.y, point.z});
        weights.SetValue(place % size.x + 1, place / size.x + 1,
                         patch.rational ? set.weights(patch)[place] : 1);
    }
    return new Geom_BezierSurface(poles, weights);
}

}  // namespace patchloom::demo
