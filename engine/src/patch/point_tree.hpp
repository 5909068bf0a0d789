// An implicit k-d tree. Bentley, "Multidimensional binary search trees", 1975.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include <glm/vector_relational.hpp>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

class PointTree {
public:
    /// Over those of the points that `indices` names.
    PointTree(std::span<const glm::dvec3> points, std::vector<std::uint32_t> indices)
        : points_(points), indices_(std::move(indices)) {
        arrange(indices_, 0);
    }

    /// Calls found(index) for points in the box until it returns true, and says whether it did.
    template <class Found>
    bool any_in(const Box& box, const Found& found) const {
        return search(indices_, 0, box, found);
    }

private:
    void arrange(std::span<std::uint32_t> range, int axis) {
        if (range.size() > 1) {
            const std::size_t middle = range.size() / 2;
            std::nth_element(range.begin(), range.begin() + std::ssize(range) / 2, range.end(),
                             [&](std::uint32_t a, std::uint32_t b) {
                                 return std::pair(points_[a][axis], a) <
                                        std::pair(points_[b][axis], b);
                             });
            arrange(range.first(middle), (axis + 1) % 3);
            arrange(range.subspan(middle + 1), (axis + 1) % 3);
        }
    }

    template <class Found>
    bool search(std::span<const std::uint32_t> range, int axis, const Box& box,
                const Found& found) const {
        if (range.empty()) {
            return false;
        }
        const std::size_t middle = range.size() / 2;
        const glm::dvec3& point = points_[range[middle]];
        const glm::bvec3 above = glm::greaterThanEqual(point, box.min);
        const glm::bvec3 below = glm::lessThanEqual(point, box.max);
        return (glm::all(above) && glm::all(below) && found(range[middle])) ||
               (above[axis] && search(range.first(middle), (axis + 1) % 3, box, found)) ||
               (below[axis] && search(range.subspan(middle + 1), (axis + 1) % 3, box, found));
    }

    std::span<const glm::dvec3> points_;
    std::vector<std::uint32_t> indices_;
};

}  // namespace patchloom
