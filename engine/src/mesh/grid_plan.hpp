#pragma once

#include "mesh/bending.hpp"
#include "mesh/plan.hpp"

namespace patchloom {

/// A plan's splits and layouts, as if nothing were trimmed.
struct GridPlan {
    Plan plan;
    Pieces pieces;

    [[nodiscard]] std::uint64_t triangle_count() const;
};

GridPlan plan_grids(const PatchSet& set, const Fineness& fineness, unsigned threads);

/// A level allows any distance, and a right angle for that many segments.
Allowance allowance_for(const PatchSet& set, const Fineness& fineness);

}  // namespace patchloom
