#pragma once

#include <optional>

#include <glm/vec2.hpp>

#include "model/loft/skin.hpp"

namespace patchloom::lofting {

/// Where to halve, so as not to land on the very fold or crossing of a symmetric model.
inline constexpr double off_centre = 0.4817;

/// Patches in rows as one surface, whose (u,v) counts patches.
struct PatchRows {
    std::span<const BezierPatch> patches;
    std::size_t columns = 1;

    [[nodiscard]] glm::dvec3 point(const glm::dvec2& at) const;

    /// Unit, or zero where there is none.
    [[nodiscard]] glm::dvec3 normal(const glm::dvec2& at) const;
};

/// Lines over a sheet, just enough of them to follow its shape.
struct SheetGrid {
    SheetGrid(const Wall& wall, const Sheet& sheet, std::span<const BezierPatch> patches);

    /// The v at which the surface doubles back on itself, if it does anywhere.
    [[nodiscard]] std::optional<double> find_fold() const;

    PatchRows surface;
    std::vector<double> us;
    std::vector<double> vs;
};

}  // namespace patchloom::lofting
