// Spatial hashing: Teschner et al., "Optimized Spatial Hashing for Collision Detection of
// Deformable Objects", 2003.
#include "patch/point_pool.hpp"

#include <numbers>

#include <glm/common.hpp>
#include <glm/vector_relational.hpp>

namespace patchloom {
namespace {

// Wide enough that most points need to search one cell, narrow enough that none gets crowded.
constexpr double reaches_per_cell = 16;

std::uint64_t hash_cell(std::int64_t x, std::int64_t y, std::int64_t z) {
    const auto bits = [](std::int64_t value) { return static_cast<std::uint64_t>(value); };
    return hash_combine(hash_combine(hash_combine(0, bits(x)), bits(y)), bits(z));
}

}  // namespace

PointPool::PointPool(const Box& bounds, double reach, std::size_t capacity)
    : corner_(bounds.min), reach_(reach), table_(capacity) {}

PointPool::Cell PointPool::cell_of(const glm::dvec3& offset) const {
    // The shift keeps the faces of the box, where many points lie, off the cell walls.
    return {offset / (reaches_per_cell * reach_) + std::numbers::sqrt2};
}

std::uint32_t PointPool::add(const glm::dvec3& point) {
    const auto is_near = [&](std::uint32_t index) {
        return glm::all(glm::lessThanEqual(glm::abs(points_[index] - point), glm::dvec3(reach_)));
    };
    const glm::dvec3 offset = point - corner_;
    const Cell low = cell_of(offset - reach_);
    const Cell high = cell_of(offset + reach_);
    for (std::int64_t x = low.x; x <= high.x; ++x) {
        for (std::int64_t y = low.y; y <= high.y; ++y) {
            for (std::int64_t z = low.z; z <= high.z; ++z) {
                if (const auto found = table_.find(hash_cell(x, y, z), is_near)) {
                    return *found;
                }
            }
        }
    }
    const Cell cell = cell_of(offset);
    const auto index = static_cast<std::uint32_t>(points_.size());
    table_.insert(hash_cell(cell.x, cell.y, cell.z), index);
    points_.push_back(point);
    return index;
}

}  // namespace patchloom
