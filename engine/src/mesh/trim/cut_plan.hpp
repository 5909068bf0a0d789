#pragma once

#include "mesh/bending.hpp"
#include "mesh/plan.hpp"
#include "patch/brep.hpp"
#include "patchloom/patch/parts.hpp"

namespace patchloom::cutting {

/// Trims a plan of whole pieces. Those clear of the trims stay as they are; the others lose their
/// own triangles, and get extras.
void cut_plan(const PatchSet& whole, const PatchSet& pieces, const Allowance& allowance,
              unsigned threads, Plan& plan);

/// As Assembly::lost_faces words it. The part may have no name.
std::string crossing_of(const brep::Face& face, const std::string& part);

std::vector<std::string> unmeshed_faces(const Part& part, const Plan& plan);

/// One for each face that has no triangles.
Result<Mesh> with_warnings(const PatchSet& set, Mesh mesh);

}  // namespace patchloom::cutting
