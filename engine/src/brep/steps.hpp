// The steps of build_patches, in their order.
#pragma once

#include "brep/draft.hpp"

namespace patchloom::brep {

/// Makes a point of each edge that floats could not tell from one.
void collapse_short_edges(Draft& draft);

/// Puts coedges in order and direction, and makes one vertex of ends that all but meet. Edges that
/// are points, and loops that only double back, are dropped.
void connect_loops(Draft& draft);

/// Gives each coedge a pcurve, and each face loops that close in (u,v) with the face on their left.
void heal_faces(Draft& draft);

/// Makes one edge of open edges that run together, within `reach`.
void sew(Draft& draft, double reach);

/// Groups faces into shells and solids. If it `may_turn` them, neighbours come to agree, solids to
/// face outward, and voids inward.
void find_shells(Draft& draft, bool may_turn);

/// Finds their twins and corners.
void describe_edges(Brep& body);

}  // namespace patchloom::brep
