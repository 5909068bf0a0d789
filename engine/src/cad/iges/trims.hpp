#pragma once

#include "cad/iges/geometry.hpp"

namespace patchloom::cad::iges {

/// A boundary that the file gives in space, in (u,v), or both ways.
struct TwoWays {
    std::vector<TrimmedCurve> in_space{};
    std::vector<TrimmedCurve> in_uv{};  ///< In our (u,v).
    bool prefers_uv = false;
};

/// From whichever works, with edges that are shared with nothing yet.
brep::Loop loop_of(const TwoWays& boundary, const brep::SurfaceMap& map, brep::Brep& body);

}  // namespace patchloom::cad::iges
