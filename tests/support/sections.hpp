#pragma once

#include <glm/mat3x3.hpp>

#include "support/curves.hpp"

namespace patchloom::test {

using Sections = std::vector<Section>;

/// Regular, about the z axis, with its first point `degrees` round from x.
Points polygon(std::size_t count, double radius, double z, double degrees = 0);

/// In the plane at z.
Points outline_at(const std::vector<glm::dvec2>& points, double z);

/// Of area 3.
inline Points ell(double z) {
    return outline_at({{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}, z);
}

/// The same loops in another pose, each listed from another point and perhaps backward.
Sections shuffled(Sections sections, Random& random);

/// Lofted without a warning, and meshed soundly to `share` of its diagonal.
Mesh checked_loft(const Sections& sections, const LoftOptions& options, double share = 1e-4);

/// The volume of that mesh, which must be closed.
double solid_volume(const Sections& sections, LoftOptions options = {});

/// Made without a warning, closed, and holding that volume.
void check_volume(const Result<PatchSet>& solid, double volume);

/// Whether a corner of some patch lies there.
bool has_corner_at(const PatchSet& set, const glm::dvec3& point);

/// Solids of every kind of cap and tip.
std::vector<PatchSet> lofted_solids();

}  // namespace patchloom::test
