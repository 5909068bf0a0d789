#pragma once

#include "model/loft/outline.hpp"

namespace patchloom::lofting {

/// Sections as outlines that have been checked against each other.
struct Stack {
    /// For each section; the largest outline is first.
    std::vector<std::vector<Outline>> outlines;

    /// For each of those, how many of its section's other loops lie round it.
    std::vector<std::vector<std::size_t>> depths;

    std::vector<std::string> names;
    glm::dvec3 anchor{0};  ///< The outlines are measured from here, to keep a far model's detail.
    double size = 0;       ///< The diagonal of their box.
    bool has_loops = false;

    /// Too short to tell from nothing, once it is in floats.
    [[nodiscard]] double tiny() const;

    /// Whether a section takes its spans from its neighbour: a point, or a line among loops.
    [[nodiscard]] bool is_tip(std::size_t section) const;
};

/// A point that adds nothing to the shape at rest may be dropped, unless it is to move.
enum class KeptPoints { needed, all };

Stack stack_of(std::span<const Section> sections, const LoftOptions& options,
               KeptPoints kept_points = KeptPoints::needed);

std::string section_name(std::span<const Section> sections, std::size_t i);

}  // namespace patchloom::lofting
