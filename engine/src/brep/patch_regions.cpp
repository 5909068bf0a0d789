#include "brep/patch_regions.hpp"

#include <algorithm>

#include "patch/face_surface.hpp"
#include "spline/vectors.hpp"

namespace patchloom::brep {
namespace {

glm::dvec3 normal_at(const PatchSet& set, std::uint32_t patch, const glm::dvec2& uv) {
    const FirstOrder point = evaluate(RationalNet(set, set.patches()[patch]), uv);
    return unit_or_zero(glm::cross(point.su, point.sv));
}

bool lies_in(const PatchSet& set, std::uint32_t patch, const glm::dvec3& point,
             const glm::dvec3& normal, double tolerance) {
    return glm::dot(normal_at(set, patch, {0.5, 0.5}), normal) > 0.99 &&
           std::ranges::all_of(set.net(set.patches()[patch]), [&](std::uint32_t index) {
               return std::abs(glm::dot(set.points()[index] - point, normal)) <= tolerance;
           });
}

class RegionGrower {
public:
    RegionGrower(PatchRegions& regions, std::vector<bool> wanted, double tolerance)
        : regions_(regions), set_(regions.set), free_(std::move(wanted)), tolerance_(tolerance) {}

    void find() {
        for (const bool planes : {true, false}) {
            for (std::uint32_t seed = 0; seed < free_.size(); ++seed) {
                if (free_[seed] && planes) {
                    grow_plane(seed);
                } else if (free_[seed]) {
                    grow_grid(seed);
                }
            }
        }
    }

private:
    void take(std::uint32_t patch) {
        free_[patch] = false;
        regions_.of_patch[patch] = static_cast<std::uint32_t>(regions_.all.size());
    }

    void grow_plane(std::uint32_t seed) {
        const glm::dvec3 point = set_.points()[set_.net(set_.patches()[seed])[0]];
        const glm::dvec3 normal = normal_at(set_, seed, {0.5, 0.5});
        // A narrow strip of a curved wall is nearly flat, so the first must be flat to rounding.
        if (!lies_in(set_, seed, point, normal, 1e-5 * tolerance_)) {
            return;
        }
        PatchRegion region{{seed}, 0, normal};
        take(seed);
        for (std::size_t next = 0; next < region.patches.size(); ++next) {
            for (std::uint32_t side = 0; side < side_count; ++side) {
                const std::optional<PatchSide> other = regions_.beyond(region.patches[next], side);
                if (other && free_[other->patch] &&
                    lies_in(set_, other->patch, point, normal, 1e-2 * tolerance_)) {
                    take(other->patch);
                    region.patches.push_back(other->patch);
                }
            }
        }
        regions_.all.push_back(std::move(region));
    }

    /// The next patch of a grid, if it runs on smoothly with the same axes and degrees.
    [[nodiscard]] std::optional<std::uint32_t> onward(std::uint32_t patch,
                                                      std::uint32_t side) const {
        const std::optional<PatchSide> other = regions_.beyond(patch, side);
        if (!other || !free_[other->patch] || other->side != (side + 2) % side_count) {
            return std::nullopt;
        }
        const Patch& a = set_.patches()[patch];
        const Patch& b = set_.patches()[other->patch];
        const auto runs_on = [&](double t) {
            const double own = side == 1 || side == 2 ? 1 : 0;
            const auto normal = [&](std::uint32_t which, double level) {
                return normal_at(set_, which,
                                 side % 2 == 0 ? glm::dvec2(t, level) : glm::dvec2(level, t));
            };
            return angle_between(normal(patch, own), normal(other->patch, 1 - own)) < 1e-3;
        };
        const bool is_alike = a.degree_u == b.degree_u && a.degree_v == b.degree_v &&
                              a.rational == b.rational && a.domain.face == b.domain.face &&
                              a.sides[side].reversed != b.sides[other->side].reversed;
        return is_alike && runs_on(0.2) && runs_on(0.8) ? std::optional(other->patch)
                                                        : std::nullopt;
    }

    void grow_grid(std::uint32_t seed) {
        std::vector<std::uint32_t> row{seed};
        take(seed);
        for (const std::uint32_t side : {1U, 3U}) {
            while (const std::optional<std::uint32_t> next =
                       onward(side == 1 ? row.back() : row.front(), side)) {
                take(*next);
                row.insert(side == 1 ? row.end() : row.begin(), *next);
            }
        }
        PatchRegion region{row, row.size()};
        for (const std::uint32_t side : {2U, 0U}) {
            for (std::vector<std::uint32_t> last = row; advance(last, side);) {
                std::ranges::for_each(last, [&](std::uint32_t patch) { take(patch); });
                region.patches.insert(side == 2 ? region.patches.end() : region.patches.begin(),
                                      last.begin(), last.end());
            }
        }
        regions_.all.push_back(std::move(region));
    }

    /// To the next row, if all of it runs on.
    bool advance(std::vector<std::uint32_t>& row, std::uint32_t side) const {
        for (std::size_t i = 0; i < row.size(); ++i) {
            const std::optional<std::uint32_t> next = onward(row[i], side);
            if (!next || (i > 0 && onward(row[i - 1], 1) != next)) {
                return false;
            }
            row[i] = *next;
        }
        return true;
    }

    PatchRegions& regions_;
    const PatchSet& set_;
    std::vector<bool> free_;
    double tolerance_;
};

}  // namespace

PatchRegions::PatchRegions(const PatchSet& given, const std::vector<bool>& wanted, double tolerance)
    : set(given), users(given), of_patch(wanted.size(), none) {
    RegionGrower(*this, wanted, tolerance).find();
}

std::optional<PatchSide> PatchRegions::beyond(std::uint32_t patch, std::uint32_t side) const {
    const std::uint32_t edge = set.patches()[patch].sides[side].edge;
    const auto pair = users.of(edge);
    if (pair.size() != 2 || set.edges()[edge].collapsed) {
        return std::nullopt;
    }
    return pair[pair[0].patch == patch && pair[0].side == side ? 1 : 0];
}

}  // namespace patchloom::brep
