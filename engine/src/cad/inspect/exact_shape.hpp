// A set as pieces that are each the image of a unit square: its whole patches, and the cells of its
// trimmed faces. So no query needs a test of which side of a trim a point is on.
#pragma once

#include <map>

#include "mesh/cells/cell_map.hpp"
#include "patch/box_tree.hpp"
#include "patch/face_surface.hpp"

namespace patchloom::cad {

struct Region {
    std::uint32_t face = 0;  ///< As in Domain.
    std::uint32_t patch = 0;
    const cells::Cell* cell = nullptr;
    Box box{};
};

/// The set must outlive it.
class ExactShape {
public:
    explicit ExactShape(const PatchSet& patches);
    ExactShape(const ExactShape&) = delete;
    ExactShape& operator=(const ExactShape&) = delete;
    ~ExactShape() = default;

    /// Fails if there is no such face.
    [[nodiscard]] std::span<const Region> regions_of(std::uint32_t face) const;

    /// The Brep's edges come first, and then the set's own.
    [[nodiscard]] std::vector<std::uint32_t> edges_of(std::uint32_t face) const;
    [[nodiscard]] TrimmedCurve edge(std::uint32_t number) const;

    const PatchSet& set;
    const cells::Cells cells;
    const std::vector<Region> regions;  ///< In the order of their faces.
    const BoxTree tree;
};

/// Evaluates one region, in its place.
class RegionMap {
public:
    RegionMap(const PatchSet& set, const Region& region, const glm::dmat4& placement);

    /// The partials are by the region's own parameters.
    [[nodiscard]] FirstOrder at(const glm::dvec2& place) const;

    /// Unit, and outward even if the placement mirrors.
    [[nodiscard]] glm::dvec3 normal(const glm::dvec2& place) const;

    /// In its patch.
    [[nodiscard]] glm::dvec2 uv(const glm::dvec2& place) const {
        return map_ ? map_->at(place).place : place;
    }

    /// How many intervals each way follow its shape.
    [[nodiscard]] int intervals() const {
        return 3 + static_cast<int>(std::max(net_.degree_u, net_.degree_v));
    }

private:
    RationalNet net_;
    std::optional<cells::CellMap> map_;
    glm::dmat4 placement_;
};

Box placed_box(const Box& box, const glm::dmat4& placement);

/// The place in the unit square where `residual` is least, downhill from the guess. That gives a
/// vector and its two partials.
template <class Residual>
glm::dvec2 least_squares(glm::dvec2 place, const Residual& residual) {
    constexpr int most_steps = 40;
    FirstOrder here = residual(place);
    for (int count = 0; count < most_steps; ++count) {
        const glm::dvec2 slope(glm::dot(here.su, here.position), glm::dot(here.sv, here.position));
        const glm::dvec2 squares(glm::dot(here.su, here.su), glm::dot(here.sv, here.sv));
        // A coordinate that presses against its limit is held, and the other goes on alone.
        const auto is_held = [&](int k) {
            return squares[k] == 0 || (slope[k] > 0 ? place[k] == 0 : place[k] == 1);
        };
        const double mixed =
            is_held(0) || is_held(1) ? 0 : (1 - 1e-12) * glm::dot(here.su, here.sv);
        const glm::dvec2 diagonal(is_held(0) ? 1 : squares.x, is_held(1) ? 1 : squares.y);
        const glm::dvec2 pull(is_held(0) ? 0 : slope.x, is_held(1) ? 0 : slope.y);
        glm::dvec2 step =
            glm::dvec2(mixed * pull.y - diagonal.y * pull.x, mixed * pull.x - diagonal.x * pull.y) /
            (diagonal.x * diagonal.y - mixed * mixed);
        step /= std::max(1.0, 2 * glm::length(step));
        // Far from a convex surface the step is several times too long, so it is halved while that
        // helps.
        const glm::dvec2 from = place;
        bool has_gained = false;
        for (int halving = 0; halving < 16 && glm::length(step) > 1e-14; ++halving, step /= 2.0) {
            const glm::dvec2 next = glm::clamp(from + step, 0.0, 1.0);
            const FirstOrder there = residual(next);
            if (glm::dot(there.position, there.position) < glm::dot(here.position, here.position)) {
                place = next;
                here = there;
                has_gained = true;
            } else if (has_gained && next != place) {
                break;
            }
        }
        if (!has_gained) {
            break;
        }
    }
    return place;
}

}  // namespace patchloom::cad
