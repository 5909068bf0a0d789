#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <glm/vec3.hpp>

#include "core/index_table.hpp"
#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

/// Numbers points, giving one number to those within `reach` of each other along every axis.
class PointPool {
public:
    /// At most `capacity` points may be added, all inside `bounds`.
    PointPool(const Box& bounds, double reach, std::size_t capacity);

    /// Appends their numbers. Several at once are quicker, since their look-ups overlap.
    void add(std::span<const glm::dvec3> points, std::vector<std::uint32_t>& numbers);

    [[nodiscard]] std::vector<glm::dvec3> release() && { return std::move(points_); }

private:
    struct Home {
        std::uint64_t cell;  ///< Its hash.
        bool is_by_wall;
    };

    /// In cells.
    [[nodiscard]] glm::dvec3 place_of(const glm::dvec3& point) const;
    [[nodiscard]] std::optional<std::uint32_t> find(const glm::dvec3& point,
                                                    std::uint64_t cell) const;
    [[nodiscard]] std::optional<std::uint32_t> find_next_door(const glm::dvec3& point) const;

    glm::dvec3 corner_;
    double reach_;
    double cells_per_length_;
    std::size_t capacity_;
    std::size_t room_;  // In the table.
    IndexTable table_;
    std::vector<glm::dvec3> points_;
    std::vector<Home> homes_;  // Of the points being added.
};

}  // namespace patchloom
