#pragma once

#include "mesh/bending.hpp"
#include "mesh/plan.hpp"

namespace patchloom::cutting {

/// Trims a plan of whole pieces. Those clear of the trims stay as they are; the others lose their
/// own triangles, and get extras.
void cut_plan(const PatchSet& whole, const PatchSet& pieces, const Allowance& allowance,
              unsigned threads, Plan& plan);

}  // namespace patchloom::cutting
