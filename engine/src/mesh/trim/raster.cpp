#include "mesh/trim/raster.hpp"

#include <algorithm>
#include <utility>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

namespace patchloom::cutting {
namespace {

constexpr double clearance = 0.3;  // In cells.
constexpr std::uint32_t no_listing = ~0U;

}  // namespace

Raster::Raster(const Boundary& boundary, const glm::dvec2& chart_size)
    : boundary_(boundary),
      size_(chart_size),
      covers_(index_of({0, size_.y}), Cover::outside),
      firsts_(covers_.size(), no_listing) {
    listings_.reserve(4 * boundary.points.size());
    std::vector<bool> crossings(covers_.size());  // Between a square's centre and the last one's.
    for (std::uint32_t i = 0; i < boundary.points.size(); ++i) {
        const glm::dvec2& a = boundary.points[i].chart;
        const glm::dvec2& b = boundary.points[boundary.points[i].next].chart;
        const glm::ivec2 low = square_of(glm::min(a, b) - clearance);
        const glm::ivec2 high = square_of(glm::max(a, b) + clearance);
        for (glm::ivec2 square = low; square.y <= high.y; ++square.y) {
            for (square.x = low.x; square.x <= high.x; ++square.x) {
                const auto listing = static_cast<std::uint32_t>(listings_.size());
                listings_.push_back({i, std::exchange(firsts_[index_of(square)], listing)});
            }
            if (const double y = square.y + 0.5; (a.y > y) != (b.y > y)) {
                const double x = std::ceil(std::lerp(a.x, b.x, (y - a.y) / (b.y - a.y)) - 0.5);
                if (x < size_.x) {
                    crossings[index_of({std::max(x, 0.0), square.y})].flip();
                }
            }
        }
    }
    for (glm::ivec2 square(0); square.y < size_.y; ++square.y) {
        bool is_inside = false;
        for (square.x = 0; square.x < size_.x; ++square.x) {
            const std::size_t index = index_of(square);
            is_inside = is_inside != crossings[index];
            covers_[index] = firsts_[index] != no_listing ? Cover::cut
                             : is_inside                  ? Cover::inside
                                                          : Cover::outside;
        }
    }
}

glm::ivec2 Raster::square_of(const glm::dvec2& point) const {
    return {std::clamp(point.x, 0.0, size_.x - 0.5), std::clamp(point.y, 0.0, size_.y - 0.5)};
}

Cover Raster::cover_of(const glm::dvec2& min, const glm::dvec2& max) const {
    constexpr double touching = 1e-7;
    const glm::ivec2 low = square_of(min + touching);
    const glm::ivec2 high = square_of(max - touching);
    const Cover first = covers_[index_of(low)];
    for (glm::ivec2 square = low; square.y <= high.y && first != Cover::cut; ++square.y) {
        for (square.x = low.x; square.x <= high.x; ++square.x) {
            if (covers_[index_of(square)] != first) {
                return Cover::cut;
            }
        }
    }
    return first;
}

bool Raster::is_clear(const glm::dvec2& point, const glm::dvec2& density) const {
    for (std::uint32_t i = firsts_[index_of(square_of(point))]; i != no_listing;
         i = listings_[i].next) {
        const Boundary::Point& start = boundary_.points[listings_[i].segment];
        const glm::dvec2 side = (boundary_.points[start.next].chart - start.chart) * density;
        const glm::dvec2 arm = (point - start.chart) * density;
        const double along = glm::dot(arm, side);
        const glm::dvec2 off =
            arm - (along > 0 ? std::min(along / glm::dot(side, side), 1.0) : 0) * side;
        if (glm::dot(off, off) < clearance * clearance) {
            return false;
        }
    }
    return true;
}

}  // namespace patchloom::cutting
