#include "brep/region.hpp"

#include <algorithm>

#include "brep/loops.hpp"
#include "brep/seam.hpp"
#include "brep/unwrap.hpp"
#include "spline/ring.hpp"

namespace patchloom::brep {
namespace {

class RegionFinder {
public:
    RegionFinder(Draft& draft, std::uint32_t face)
        : draft_(draft), number_(face), face_(draft.body.faces[face]), map_(draft.map(face)) {}

    bool bound() {
        sort_loops();
        const bool is_outside = rounds_.empty() && (face_.keeps_boundary || is_complement());
        if (is_outside && map_.period() == glm::dvec2(0)) {
            closed_.push_back(window_loop(map_, map_.domain(), draft_.body));
        } else if (is_outside) {
            add_both_rims();
        } else if (!rounds_.empty()) {
            direct_rounds();
        }
        if (rounds_.empty()) {
            gather_in_largest();
        }
        turned_ += put_face_on_left(closed_, !rounds_.empty());
        face_.loops = std::move(closed_);
        face_.keeps_boundary = false;
        if (!rounds_.empty()) {
            const double floor = height_of(rounds_[0]);
            for (Loop& hole : face_.loops) {
                lift_above(hole, floor);
            }
            std::ranges::move(rounds_, std::back_inserter(face_.loops));
            add_seam(draft_, number_, axis_);
        }
        return turned_ == 0;
    }

private:
    void sort_loops() {
        for (Loop& loop : std::exchange(face_.loops, {})) {
            const glm::ivec2 laps = glm::abs(winding_of(loop, map_));
            if (laps.x + laps.y > 1 || (!rounds_.empty() && laps[1 - axis_] != 0)) {
                fail(ErrorCode::invalid_input, "its trims go round its surface more than once");
            }
            axis_ = laps.x + laps.y == 1 ? laps.y : axis_;
            (laps.x + laps.y == 1 ? rounds_ : closed_).push_back(std::move(loop));
        }
    }

    /// On a closed surface, loops that all run clockwise are holes in the whole of it.
    [[nodiscard]] bool is_complement() const {
        return face_.is_directed && map_.is_closed() && !closed_.empty() &&
               std::ranges::all_of(closed_, [&](const Loop& loop) {
                   const Ring ring(polygon_of(loop));
                   const glm::dvec3 size = ring.extent.max - ring.extent.min;
                   // One with a seam is a boundary, whichever way it runs. So is a sliver.
                   return ring.area < -1e-3 * size.x * size.y && !repeats_an_edge(loop);
               });
    }

    /// The mean of the other coordinate, along a loop that goes round.
    [[nodiscard]] double height_of(const Loop& loop) const {
        std::vector<glm::dvec2> polygon = polygon_of(loop);
        polygon.push_back(loop.back().finish());
        double sum = 0;
        for (std::size_t i = 1; i < polygon.size(); ++i) {
            sum +=
                (polygon[i] - polygon[i - 1])[axis_] * (polygon[i] + polygon[i - 1])[1 - axis_] / 2;
        }
        return sum / (polygon.back() - polygon[0])[axis_];
    }

    [[nodiscard]] bool has_face_above(const Loop& loop) const {
        return (winding_of(loop, map_)[axis_] > 0) == (axis_ == 0);
    }

    void direct(Loop& loop, bool face_above) {
        if (has_face_above(loop) != face_above) {
            reverse(loop);
            ++turned_;
        }
    }

    /// Into the period above `floor`, if the other direction has one.
    void lift_above(Loop& loop, double floor) const {
        if (const double period = map_.period()[1 - axis_]; period > 0) {
            const bool is_round = winding_of(loop, map_)[axis_] != 0;
            const double height = is_round ? height_of(loop) : extent_of(loop).centre()[1 - axis_];
            glm::dvec2 step(0);
            step[1 - axis_] = period * (std::floor((floor - height) / period + 1e-9) + 1);
            shift(loop, step);
        }
    }

    /// A loop right round, at a pole or a side of the domain.
    Loop rim_at(double height, bool face_above) {
        if (!std::isfinite(height)) {
            fail(ErrorCode::invalid_input, "it has a boundary at one end only");
        }
        glm::dvec2 from(rounds_.empty() ? map_.domain().min[axis_] : rounds_[0][0].start()[axis_]);
        from[1 - axis_] = height;
        glm::dvec2 to = from;
        to[axis_] += map_.period()[axis_];
        Brep& body = draft_.body;
        const std::uint32_t vertex = body.add_vertex(map_.at(from).position);
        Loop loop;
        if (has_pole_at(height)) {
            loop.push_back(body.add_point_coedge(vertex, from, to));
        } else {
            loop.push_back({body.add_edge(map_.iso_curve(1 - axis_, height, from[axis_], to[axis_]),
                                          {vertex, vertex}),
                            false,
                            TrimmedCurve::segment({from, 0}, {to, 0}, from[axis_], to[axis_])});
        }
        loop[0].is_backward = face_above != (axis_ == 0);
        return loop;
    }

    /// Closes a loop that wanders round an endless surface, as if there were a pole at its middle.
    Loop lid_of(const Loop& round, bool is_above) {
        const Extent extent = extent_of(round);
        Extent in_space;
        for (const Coedge& coedge : round) {
            in_space.add(draft_.body.edges[coedge.edge].curve.along(0.5));
            in_space.add(draft_.body.vertices[draft_.body.tail(coedge)]);
        }
        glm::dvec2 from = round[0].start();
        from[1 - axis_] = (is_above ? extent.max : extent.min)[1 - axis_] +
                          (is_above ? 0.1 : -0.1) * draft_.face_sizes[number_];
        glm::dvec2 to = from;
        to[axis_] += map_.period()[axis_];
        Loop lid{draft_.body.add_point_coedge(draft_.body.add_vertex(in_space.centre()), from, to)};
        lid[0].is_backward = is_above == (axis_ == 0);
        return lid;
    }

    [[nodiscard]] bool has_pole_at(double height) const {
        return std::ranges::any_of(map_.poles(), [&](const Pole& pole) {
            return pole.axis != axis_ && pole.value == height;
        });
    }

    /// On a torus, the line round it that is farthest from any hole.
    [[nodiscard]] double clear_height() const {
        constexpr int tries = 64;
        const double period = map_.period()[1 - axis_];
        std::vector<Extent> holes;
        std::ranges::transform(closed_, std::back_inserter(holes), extent_of);
        std::pair best(-period, 0.0);
        for (int i = tries; i-- > 0;) {
            const double height = map_.domain().min[1 - axis_] + period * i / tries;
            double room = period;
            for (const Extent& hole : holes) {
                const double apart = std::remainder(hole.centre()[1 - axis_] - height, period);
                room = std::min(room, std::abs(apart) - (hole.max - hole.min)[1 - axis_] / 2);
            }
            best = room >= best.first ? std::pair(room, height) : best;
        }
        return best.second;
    }

    void add_both_rims() {
        axis_ = map_.period().x > 0 ? 0 : 1;
        const double period = map_.period()[1 - axis_];
        rounds_.push_back(rim_at(period > 0 ? clear_height() : map_.domain().min[1 - axis_], true));
        if (period > 0) {
            reverse(rounds_.emplace_back(Loop(rounds_[0])));
            lift_above(rounds_[1], height_of(rounds_[0]));
        } else {
            rounds_.push_back(rim_at(map_.domain().max[1 - axis_], false));
        }
    }

    /// Loops that go round bound bands, so from the lowest up they take turns in direction.
    void direct_rounds() {
        const bool is_torus = map_.period()[1 - axis_] > 0;
        if (is_torus) {
            std::stable_partition(rounds_.begin(), rounds_.end(),
                                  [&](const Loop& l) { return has_face_above(l); });
            for (std::size_t i = 1; i < rounds_.size(); ++i) {
                lift_above(rounds_[i], height_of(rounds_[0]));
            }
        }
        std::ranges::sort(rounds_, {}, [&](const Loop& loop) { return height_of(loop); });
        if (rounds_.size() % 2 == 1) {
            if (is_torus) {
                fail(ErrorCode::invalid_input, "it has a boundary at one end only");
            }
            const double low = map_.domain().min[1 - axis_];
            const double high = map_.domain().max[1 - axis_];
            const bool is_above = has_pole_at(low) == has_pole_at(high) ? has_face_above(rounds_[0])
                                                                        : has_pole_at(high);
            const double end = is_above ? high : low;
            const bool is_speck = draft_.face_sizes[number_] < speck_share * draft_.size;
            Loop rim = !std::isfinite(end) && is_speck ? lid_of(rounds_[0], is_above)
                                                       : rim_at(end, !is_above);
            rounds_.insert(is_above ? rounds_.end() : rounds_.begin(), std::move(rim));
        }
        for (std::size_t i = 0; i < rounds_.size(); ++i) {
            direct(rounds_[i], i % 2 == 0);
        }
    }

    /// Moves each loop by whole periods to where the largest holds it.
    void gather_in_largest() {
        const glm::dvec2& period = map_.period();
        if (closed_.size() < 2 || period == glm::dvec2(0)) {
            return;
        }
        std::vector<Ring> rings;
        for (const Loop& loop : closed_) {
            rings.emplace_back(polygon_of(loop));
        }
        const Ring& outer =
            *std::ranges::max_element(rings, {}, [](const Ring& r) { return std::abs(r.area); });
        const glm::dvec2 inverse(period.x > 0 ? 1 / period.x : 0, period.y > 0 ? 1 / period.y : 0);
        const glm::dvec2 laps = glm::dvec2(outer.extent.max - outer.extent.min) * inverse;
        // A thread's flank runs through many laps, and only one of them holds the hole.
        const int along = laps.x > laps.y ? 0 : 1;
        const int most = static_cast<int>(std::min(laps[along], 1000.0));
        for (std::size_t i = 0; i < rings.size(); ++i) {
            const glm::dvec2 centre = rings[i].extent.centre();
            const glm::dvec2 nearest =
                period * glm::round((glm::dvec2(outer.extent.centre()) - centre) * inverse);
            glm::dvec2 step = nearest;
            for (int lap = -most; lap <= most && &rings[i] != &outer; ++lap) {
                glm::dvec2 other = nearest;
                other[along] += lap * period[along];
                step = outer.holds(centre + other) ? other : step;
            }
            shift(closed_[i], step);
        }
    }

    Draft& draft_;
    std::uint32_t number_;
    Face& face_;
    const SurfaceMap& map_;
    std::vector<Loop> closed_;  // In the plane of (u,v).
    std::vector<Loop> rounds_;  // Those that go once round, along the axis.
    int axis_ = 0;
    std::size_t turned_ = 0;
};

}  // namespace

bool bound_region(Draft& draft, std::uint32_t face) {
    return RegionFinder(draft, face).bound();
}

}  // namespace patchloom::brep
