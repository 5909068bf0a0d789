// A crease is a line between a face's patches that no triangle may cross: the normal jumps there,
// or the chart's scale does. The triangulator takes creases as constraints.
#pragma once

#include "mesh/bending.hpp"
#include "mesh/trim/face_grid.hpp"

namespace patchloom::cutting {

enum class Creases { where_needed, every_line };

/// Adds them to the grid.
void find_creases(const PatchSet& pieces, const Allowance& allowance, FaceGrid& grid,
                  Creases which = Creases::where_needed);

/// Joins each of these points of the chart that lies on a crease to the next along it.
std::vector<glm::uvec2> segments_along_creases(std::span<const glm::dvec2> points,
                                               const FaceGrid& grid);

}  // namespace patchloom::cutting
