#pragma once

#include <cstdint>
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

    std::uint32_t add(const glm::dvec3& point);

    [[nodiscard]] std::vector<glm::dvec3> release() && { return std::move(points_); }

private:
    using Cell = glm::vec<3, std::int64_t>;

    [[nodiscard]] Cell cell_of(const glm::dvec3& offset) const;

    glm::dvec3 corner_;
    double reach_;
    IndexTable table_;
    std::vector<glm::dvec3> points_;
};

}  // namespace patchloom
