#include "model/loft/tangency.hpp"

#include <algorithm>
#include <map>
#include <numbers>

#include <glm/trigonometric.hpp>

#include "brep/patch_grid.hpp"
#include "brep/surface_map.hpp"
#include "core/failure.hpp"
#include "patch/box_tree.hpp"
#include "patch/placing.hpp"
#include "spline/polynomial.hpp"
#include "spline/vectors.hpp"

namespace patchloom::lofting {
namespace {

/// Radians. It is a fifth of the angle at which two patches count as meeting in a crease.
constexpr double widest_lean = 2e-4;

/// Of a section's size. A spline through a dozen points of a circle is about this far from it.
constexpr double widest_gap_share = 1e-3;

BoxTree tree_of(const PatchSet& shape, double margin) {
    std::vector<Box> boxes;
    for (const Patch& patch : shape.patches()) {
        Extent extent;
        std::ranges::for_each(shape.net(patch), [&](auto i) { extent.add(shape.points()[i]); });
        boxes.push_back({extent.min - margin, extent.max + margin});
    }
    return BoxTree(boxes);
}

double size_of_row(const Wall& wall, std::size_t row) {
    Extent extent;
    std::ranges::for_each(wall.polygon(row), [&](const glm::dvec3& point) { extent.add(point); });
    extent.add(projected(wall.strips.back().row(row).back()));
    return extent.size();
}

class SlopeFinder {
public:
    SlopeFinder(const Wall& wall, const TangentEnd& end)
        : wall_(wall),
          end_(end),
          next_row_(end.row == 0 ? 1 : end.row - 1),
          reach_(widest_gap_share * size_of_row(wall, end.row)),
          tree_(tree_of(end.shape, reach_)) {
        for (std::size_t i = 0; i < wall.strips.size(); ++i) {
            axis_ += chord_at(i, 0.5);
        }
        if (const glm::dvec3 area = wall.area(end.row); wall.is_loop) {
            axis_ = glm::dot(area, axis_) < 0 ? -area : area;
        }
        axis_ = unit_or_zero(axis_);
        find_leans();
    }

    /// And the angle by which it leaves the face at worst.
    std::pair<BezierCurve, double> slope_of(std::size_t i) {
        const std::span<const Homogeneous> row = wall_.strips[i].row(end_.row);
        const auto degree = static_cast<double>(row.size() - 1);
        const auto node = [&](double k) {
            return (1 - std::cos(std::numbers::pi * k / degree)) / 2;
        };
        std::vector<double> nodes;
        BezierCurve values;
        for (std::size_t k = 0; k < row.size(); ++k) {
            const double t = nodes.emplace_back(node(static_cast<double>(k)));
            const Place place = place_at(i, t);
            const glm::dvec2 lean = glm::mix(leans_[i][0], leans_[i][1], t);
            const double weight = value_at(BezierCurve(row.begin(), row.end()), t).w;
            values.emplace_back(weight * (lean.x * place.onward + lean.y * place.tangent), 0);
        }
        const BezierCurve slope = NewtonPolynomial(nodes, values).part(0, 1);
        double worst = 0;
        for (std::size_t k = 1; k < row.size(); ++k) {
            const double t = node(static_cast<double>(k) - 0.5);
            worst = std::max(
                worst, std::abs(glm::dot(unit_or_zero(value_at(slope, t)), place_at(i, t).normal)));
        }
        return {slope, worst};
    }

private:
    /// Unit vectors: along the section, of the face, and on from the face into the loft.
    struct Place {
        glm::dvec3 tangent;
        glm::dvec3 normal;
        glm::dvec3 onward;
    };

    [[nodiscard]] CurvePoint on_row(std::size_t strip, std::size_t row, double t) const {
        const std::span<const Homogeneous> span = wall_.strips[strip].row(row);
        return evaluate({span.begin(), span.end()}, t);
    }
    [[nodiscard]] glm::dvec3 chord_at(std::size_t strip, double t) const {
        return on_row(strip, next_row_, t).position - on_row(strip, end_.row, t).position;
    }

    const brep::SurfaceMap& map_of(std::uint32_t patch) {
        if (!maps_.contains(patch)) {
            const BezierPatch own = bezier_patch(end_.shape, end_.shape.patches()[patch]);
            surfaces_.push_back(
                brep::make_surface(brep::nurbs_of_grid({&own, 1}, {{{0, 1}, {0, 1}}})));
            maps_.try_emplace(patch, *surfaces_.back());
        }
        return maps_.at(patch);
    }

    /// Of the faces there, that which the section does not lie flat in. So on a solid's rim it is
    /// the wall, and not the cap. A corner takes the face of its own strip.
    Place place_at(std::size_t strip, double t) {
        const CurvePoint at = on_row(strip, end_.row, t);
        const glm::dvec3 within = on_row(strip, end_.row, std::clamp(t, 0.02, 0.98)).position;
        Place best{unit_or_zero(at.derivative), glm::dvec3(0), glm::dvec3(0)};
        double most = -1;
        tree_.for_each_meeting(
            {within + end_.anchor, within + end_.anchor}, [&](std::uint32_t patch) {
                const brep::SurfaceMap& map = map_of(patch);
                const brep::SurfaceMap::Foot foot = map.foot_of(within + end_.anchor, reach_ / 100);
                const FirstOrder point =
                    map.at(map.foot_near(at.position + end_.anchor, foot.uv).uv);
                const glm::dvec3 normal = unit_or_zero(glm::cross(point.su, point.sv));
                const glm::dvec3 onward = unit_or_zero(glm::cross(normal, best.tangent));
                const bool runs_along = std::abs(glm::dot(normal, best.tangent)) < 0.05;
                const double merit =
                    std::abs(glm::dot(onward, axis_)) - 0.01 * foot.distance / reach_;
                if (foot.distance <= reach_ && runs_along && onward != glm::dvec3(0) &&
                    merit > most) {
                    most = merit;
                    best = {best.tangent, normal, onward};
                }
            });
        if (best.onward == glm::dvec3(0)) {
            fail(ErrorCode::invalid_input,
                 "section {} must lie on the shape that the loft is tangent to, and at {} it does "
                 "not",
                 end_.name, text_of_place(at.position + end_.anchor));
        }
        const double rise = glm::dot(best.onward, axis_);
        if ((std::abs(rise) > 1e-3 ? rise : glm::dot(best.onward, chord_at(strip, t))) < 0) {
            best.onward = -best.onward;
        }
        return best;
    }

    /// Gives each end of each strip its slope, as shares of `onward` and of `tangent`.
    void find_leans() {
        const std::size_t count = wall_.strips.size();
        const std::vector<double> shares = wall_.shares();
        leans_.assign(count, {glm::dvec2(1, 0), glm::dvec2(1, 0)});
        std::vector<std::size_t> corners;
        for (std::size_t i = wall_.is_loop ? 0 : 1; i < count; ++i) {
            const std::size_t last = (i + count - 1) % count;
            const std::array sides{place_at(last, 1), place_at(i, 0)};
            if (angle_between(sides[0].onward, sides[1].onward) < widest_lean) {
                continue;
            }
            const glm::dvec3 middle = unit_or_zero(sides[0].onward + sides[1].onward);
            const glm::dvec3 shared = glm::cross(sides[0].normal, sides[1].normal);
            const bool is_crease = glm::length(shared) > 0.01;
            const glm::dvec3 way = is_crease ? shared : middle;
            const glm::dvec3 slope = way / glm::dot(way, (sides[0].onward + sides[1].onward) / 2.0);
            for (const std::size_t k : {0, 1}) {
                leans_[k == 0 ? last : i][1 - k] = {glm::dot(slope, sides[k].onward),
                                                    glm::dot(slope, sides[k].tangent)};
            }
            corners.push_back(i);
        }
        if (!wall_.is_loop) {
            corners.insert(corners.begin(), 0);
        }
        corners.insert(corners.end(), corners.empty() ? 0 : 1,
                       corners.empty() ? 0 : corners[0] + count);
        for (std::size_t k = 1; k < corners.size(); ++k) {
            const std::size_t first = corners[k - 1];
            const auto share = [&](std::size_t i) {
                return i < count ? shares[i] : 1 + shares[i - count];
            };
            const std::array ends{leans_[first][0], leans_[(corners[k] - 1) % count][1]};
            for (std::size_t i = first + 1; i < corners[k]; ++i) {
                leans_[(i - 1) % count][1] = leans_[i % count][0] =
                    glm::mix(ends[0], ends[1],
                             (share(i) - share(first)) / (share(corners[k]) - share(first)));
            }
        }
    }

    const Wall& wall_;
    const TangentEnd& end_;
    std::size_t next_row_;
    double reach_;
    BoxTree tree_;
    glm::dvec3 axis_{0};  // Square to the section, and into the loft.
    std::vector<std::array<glm::dvec2, 2>> leans_;
    std::vector<std::shared_ptr<const brep::Surface>> surfaces_;
    std::map<std::uint32_t, brep::SurfaceMap> maps_;
};

Strip elevated(const Strip& strip) {
    Strip higher(strip.order + 1, strip.rows());
    for (std::size_t row = 0; row < strip.rows(); ++row) {
        std::ranges::copy(elevate_degree(BezierCurve(strip.row(row).begin(), strip.row(row).end())),
                          higher.row(row).begin());
    }
    return higher;
}

}  // namespace

void prepare_for_tangency(Wall& wall, const TangentEnd& end) {
    // Each halving of a cubic gains a factor of 16, so what is left after these is a crease.
    constexpr int most_rounds = 7;
    for (int round = 0; round < most_rounds; ++round) {
        std::vector<std::size_t> leaning;
        SlopeFinder finder(wall, end);
        for (std::size_t i = 0; i < wall.strips.size(); ++i) {
            leaning.insert(leaning.end(), finder.slope_of(i).second > widest_lean ? 1 : 0, i);
        }
        if (leaning.empty()) {
            return;
        }
        std::vector<StripCut> cuts;
        for (const std::size_t i : leaning) {
            if (wall.strips[i].order < 4) {
                wall.strips[i] = elevated(wall.strips[i]);
            } else {
                cuts.push_back({i});
            }
        }
        wall.split(std::move(cuts));
    }
}

std::vector<BezierCurve> tangent_slopes(const Wall& wall, const TangentEnd& end,
                                        std::vector<std::string>& warnings) {
    SlopeFinder finder(wall, end);
    std::vector<BezierCurve> slopes;
    double worst = 0;
    for (std::size_t i = 0; i < wall.strips.size(); ++i) {
        auto [slope, lean] = finder.slope_of(i);
        worst = std::max(worst, lean);
        slopes.push_back(std::move(slope));
    }
    // Neighbours must share their joint's slope to the bit.
    for (std::size_t i = wall.is_loop ? 0 : 1; i < slopes.size(); ++i) {
        slopes[i].front() = slopes[(i + slopes.size() - 1) % slopes.size()].back();
    }
    if (worst > 10 * widest_lean) {
        warnings.push_back(fmt::format(
            "section {} crosses a crease of the shape beside it with no corner of its own, so the "
            "loft is up to {:.2g} degrees from tangent there",
            end.name, glm::degrees(std::asin(std::min(worst, 1.0)))));
    }
    return slopes;
}

}  // namespace patchloom::lofting
