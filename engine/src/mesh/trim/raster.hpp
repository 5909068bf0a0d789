#pragma once

#include "mesh/trim/boundary.hpp"

namespace patchloom::cutting {

enum class Cover : std::uint8_t { outside, inside, cut };

/// Which unit squares of a chart are well clear of the boundary, and on which side.
class Raster {
public:
    Raster(const Boundary& boundary, const glm::dvec2& chart_size);

    /// `cut`, unless all of it is on one side.
    [[nodiscard]] Cover cover_of(const glm::dvec2& min, const glm::dvec2& max) const;
    [[nodiscard]] Cover cover_at(const glm::dvec2& point) const {
        return covers_[index_of(square_of(point))];
    }

    /// Whether a point is far enough from the boundary to make good triangles with it, in cells of
    /// which `density` lie in one unit.
    [[nodiscard]] bool is_clear(const glm::dvec2& point, const glm::dvec2& density) const;

private:
    [[nodiscard]] glm::ivec2 square_of(const glm::dvec2& point) const;
    [[nodiscard]] std::size_t index_of(glm::ivec2 square) const {
        return static_cast<std::size_t>(square.y) * size_.x + square.x;
    }

    const Boundary& boundary_;
    glm::ivec2 size_;
    std::vector<Cover> covers_;

    struct Listing {
        std::uint32_t segment;
        std::uint32_t next;
    };
    std::vector<std::uint32_t> firsts_;  // For each square, the first listing of a segment near it.
    std::vector<Listing> listings_;
};

}  // namespace patchloom::cutting
