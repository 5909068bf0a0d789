// Spatial hashing: Teschner et al., "Optimized Spatial Hashing for Collision Detection of
// Deformable Objects", 2003.
#include "patch/point_pool.hpp"

#include <algorithm>
#include <numbers>

#include "spline/vectors.hpp"

namespace patchloom {
namespace {

// Wide enough that most points need to search one cell, narrow enough that none gets crowded.
constexpr double reaches_per_cell = 256;

constexpr double wall_width = 1.01 / reaches_per_cell;

using Cell = glm::vec<3, std::int64_t>;

/// Patches that share their sides have about 9 in 16 of their points to themselves. A table for all
/// of them would set the peak of memory.
std::size_t first_room(std::size_t capacity) {
    return std::min(capacity, capacity / 12 * 7 + 1024);
}

std::uint64_t hash_cell(const Cell& cell) {
    const glm::vec<3, std::uint64_t> bits(cell);
    return bits.x * 0x9E3779B97F4A7C15ULL + bits.y * 0xC2B2AE3D27D4EB4FULL +
           bits.z * 0x165667B19E3779F9ULL;
}

}  // namespace

PointPool::PointPool(const Box& bounds, double reach, std::size_t capacity)
    : corner_(bounds.min),
      reach_(reach),
      cells_per_length_(1 / (reaches_per_cell * reach)),
      capacity_(capacity),
      room_(first_room(capacity)),
      table_(room_, capacity) {
    points_.reserve(capacity);
}

glm::dvec3 PointPool::place_of(const glm::dvec3& point) const {
    // The shift keeps the faces of the box, where many points lie, off the cell walls.
    return (point - corner_) * cells_per_length_ + std::numbers::sqrt2;
}

std::optional<std::uint32_t> PointPool::find(const glm::dvec3& point, std::uint64_t cell) const {
    return table_.find(cell, [&](std::uint32_t index) {
        return largest_coordinate(points_[index] - point) <= reach_;
    });
}

std::optional<std::uint32_t> PointPool::find_next_door(const glm::dvec3& point) const {
    const Cell low(place_of(point) - wall_width);
    const Cell high(place_of(point) + wall_width);
    for (int corner = 0; corner < 8; ++corner) {
        const Cell cell = low + (high - low) * Cell(corner & 1, corner >> 1 & 1, corner >> 2);
        if (const auto found = find(point, hash_cell(cell))) {
            return found;
        }
    }
    return std::nullopt;
}

void PointPool::add(std::span<const glm::dvec3> points, std::vector<std::uint32_t>& numbers) {
    if (points_.size() + points.size() > room_) {
        room_ = capacity_;
        table_ = IndexTable(room_);
        for (std::uint32_t number = 0; number < points_.size(); ++number) {
            table_.insert(hash_cell(Cell(place_of(points_[number]))), number);
        }
    }
    homes_.resize(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
        const glm::dvec3 place = place_of(points[i]);
        const Cell cell(place);
        homes_[i] = {hash_cell(cell),
                     largest_coordinate(place - glm::dvec3(cell) - 0.5) >= 0.5 - wall_width};
        table_.prefetch(homes_[i].cell);
    }
    for (std::size_t i = 0; i < points.size(); ++i) {
        std::optional<std::uint32_t> number = find(points[i], homes_[i].cell);
        if (homes_[i].is_by_wall && !number) {
            number = find_next_door(points[i]);
        }
        if (!number) {
            number = static_cast<std::uint32_t>(points_.size());
            table_.insert(homes_[i].cell, *number);
            points_.push_back(points[i]);
        }
        numbers.push_back(*number);
    }
}

}  // namespace patchloom
