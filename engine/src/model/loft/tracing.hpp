// A deformable loft is made by the steps of a plain one. Every choice is made from the points at
// rest, and each step that is linear in them is then repeated on their stencils.
#pragma once

#include <array>
#include <map>

#include "model/loft/stack.hpp"
#include "model/loft/wall.hpp"

namespace patchloom::lofting {

/// The stencils of a section's points, by their places. Of several in one place, the first counts.
class SectionStencils {
public:
    void add(const glm::dvec3& point, const Stencil& stencil) {
        stencils_.try_emplace({point.x, point.y, point.z}, stencil);
    }
    [[nodiscard]] const Stencil& at(const glm::dvec3& point) const {
        return stencils_.at({point.x, point.y, point.z});
    }

private:
    std::map<std::array<double, 3>, Stencil> stencils_;
};

/// Fills in Outline::stencils.
void trace_outline(Outline& outline, const SectionStencils& points);

/// Gives each strip the rows of stencils that its tips lack.
void trace_tips(Wall& wall, const Stack& stack, std::span<const SectionStencils> sections);

/// The nets of the cap on that row of the walls.
std::vector<std::vector<Stencil>> trace_cap(std::span<const Wall> walls, std::size_t row,
                                            std::span<const BezierPatch> cap, const Stack& stack);

}  // namespace patchloom::lofting
