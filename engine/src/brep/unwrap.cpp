// Loops are laid out in the universal cover of their surface: the plane of (u,v), in which a closed
// direction repeats for ever. A loop that goes round the surface then ends a period from its start.
#include "brep/unwrap.hpp"

#include <algorithm>
#include <map>

#include "brep/loops.hpp"

namespace patchloom::brep {
namespace {

glm::dvec2 laps_in(const glm::dvec2& step, const glm::dvec2& period) {
    return {period.x > 0 ? std::round(step.x / period.x) : 0,
            period.y > 0 ? std::round(step.y / period.y) : 0};
}

/// From the end of one coedge to the start of the next.
struct Joint {
    glm::dvec2 step{0};
    const Pole* pole = nullptr;
};

class Unwrapper {
public:
    Unwrapper(Draft& draft, std::uint32_t face, bool gave_pcurves)
        : draft_(draft),
          face_(draft.body.faces[face]),
          map_(draft.map(face)),
          precision_(draft.precision(face)),
          gave_pcurves_(gave_pcurves) {}

    void unwrap() {
        joints_of_all(1);
        if (has_free_pole() && total_laps() != glm::dvec2(0) &&
            !(face_.is_directed && map_.is_closed())) {
            joints_of_all(-1);
            if (total_laps() != glm::dvec2(0)) {
                joints_of_all(1);
                close_at_pole();
            }
        }
        for (std::size_t i = 0; i < face_.loops.size(); ++i) {
            lay_out(face_.loops[i], joints_[i]);
        }
    }

private:
    [[nodiscard]] const Pole* pole_between(const Coedge& before, const Coedge& after) const {
        const Brep& body = draft_.body;
        const glm::dvec3& point = body.vertices[body.head(before)];
        if (pole_at(map_, body.edges[before.edge].curve, point, precision_) == nullptr &&
            pole_at(map_, body.edges[after.edge].curve, point, precision_) == nullptr) {
            return nullptr;
        }
        // By (u,v), since a horn torus has both of its poles at one point.
        return &*std::ranges::min_element(map_.poles(), {}, [&](const Pole& pole) {
            return std::abs(before.finish()[pole.axis] - pole.value) /
                   std::min((map_.domain().max - map_.domain().min)[pole.axis], 1e100);
        });
    }

    /// With `sense` 1, it runs along a pole with the surface on its left.
    [[nodiscard]] Joint joint_between(const Coedge& before, const Coedge& after, int sense) const {
        const glm::dvec2 jump = after.start() - before.finish();
        const glm::dvec2& period = map_.period();
        Joint joint{jump - period * laps_in(jump, period), pole_between(before, after)};
        if (joint.pole == nullptr || period[1 - joint.pole->axis] == 0) {
            return joint;
        }
        const int along = 1 - joint.pole->axis;
        const double way = sense * (joint.pole->is_at_max == (along == 1) ? 1 : -1);
        if (gave_pcurves_ && std::abs(jump[along]) < 1.001 * period[along]) {
            joint.step[along] = jump[along];
        } else if (way * joint.step[along] <
                   (before.edge == after.edge ? 1e-3 : -1e-3) * period[along]) {
            joint.step[along] += way * period[along];
        }
        return joint;
    }

    void joints_of_all(int sense) {
        joints_.clear();
        for (Loop& loop : face_.loops) {
            std::vector<Joint>& joints = joints_.emplace_back();
            for (int attempt = 0; attempt < 2; ++attempt) {
                joints.clear();
                for (std::size_t i = 0; i < loop.size(); ++i) {
                    joints.push_back(joint_between(loop[i], loop[(i + 1) % loop.size()], sense));
                }
                if (!turn_a_ring(loop, laps_of(loop, joints))) {
                    break;
                }
            }
        }
    }

    /// A closed edge's vertices cannot show its direction. If that is wrong, a loop goes twice
    /// round.
    bool turn_a_ring(Loop& loop, const glm::dvec2& laps) const {
        const auto ring = std::ranges::find_if(loop, [&](const Coedge& coedge) {
            return laps != glm::dvec2(0) && draft_.body.head(coedge) == draft_.body.tail(coedge) &&
                   2.0 * laps_in(coedge.finish() - coedge.start(), map_.period()) == laps;
        });
        if (ring != loop.end()) {
            ring->is_backward ^= true;
        }
        return ring != loop.end();
    }

    [[nodiscard]] glm::dvec2 laps_of(const Loop& loop, std::span<const Joint> joints) const {
        glm::dvec2 sum(0);
        for (std::size_t i = 0; i < loop.size(); ++i) {
            sum += loop[i].finish() - loop[i].start() + joints[i].step;
        }
        return laps_in(sum, map_.period());
    }

    [[nodiscard]] glm::dvec2 total_laps() const {
        glm::dvec2 sum(0);
        for (std::size_t i = 0; i < joints_.size(); ++i) {
            sum += laps_of(face_.loops[i], joints_[i]);
        }
        return sum;
    }

    [[nodiscard]] bool has_free_pole() const {
        return std::ranges::any_of(joints_, [](const std::vector<Joint>& joints) {
            return std::ranges::any_of(joints, [](const Joint& j) { return j.pole != nullptr; });
        });
    }

    /// Along whichever pole that leaves the shortest way.
    void close_at_pole() {
        const glm::dvec2 excess = total_laps() * map_.period();
        Joint* best = nullptr;
        for (std::vector<Joint>& joints : joints_) {
            for (Joint& joint : joints) {
                if (joint.pole != nullptr &&
                    (best == nullptr ||
                     glm::length(joint.step - excess) < glm::length(best->step - excess))) {
                    best = &joint;
                }
            }
        }
        if (best != nullptr) {
            best->step -= excess;
        }
    }

    void lay_out(Loop& loop, std::span<const Joint> joints) {
        // Smaller gaps are closed by the mesher, which takes the middle of each.
        const glm::dvec2 least = [&] {
            const Extent extent = extent_of(loop);
            return glm::max(glm::dvec2(extent.max - extent.min), 1e-100);
        }();
        Brep& body = draft_.body;
        Loop laid;
        laid.reserve(loop.size());
        const std::uint32_t first_vertex = body.tail(loop[0]);
        for (std::size_t i = 0; i < loop.size(); ++i) {
            const glm::dvec2 from = loop[i].finish();
            const glm::dvec2 to = from + joints[i].step;
            const std::array ends{body.head(loop[i]),
                                  i + 1 < loop.size() ? body.tail(loop[i + 1]) : first_vertex};
            laid.push_back(std::move(loop[i]));
            if (i + 1 < loop.size()) {
                const glm::dvec2 laps = laps_in(to - loop[i + 1].start(), map_.period());
                loop[i + 1].pcurve = loop[i + 1].trim().moved_by({laps * map_.period(), 0});
            }
            const glm::dvec2 share = glm::abs(joints[i].step) / least;
            if (ends[0] != ends[1]) {
                const TrimmedCurve bridge = TrimmedCurve::segment({from, 0}, {to, 0});
                laid.push_back(
                    {body.add_edge(image_of(bridge, map_, precision_.fit), ends), false, bridge});
            } else if (std::max(share.x, share.y) > (joints[i].pole != nullptr ? 1e-4 : 0.05) &&
                       (joints[i].pole != nullptr || gave_pcurves_)) {
                laid.push_back(body.add_point_coedge(ends[0], from, to));
            }
        }
        loop = std::move(laid);
    }

    Draft& draft_;
    Face& face_;
    const SurfaceMap& map_;
    Precision precision_;
    bool gave_pcurves_;
    std::vector<std::vector<Joint>> joints_;  // After each coedge of each loop.
};

/// An edge that a loop runs along both ways, and that is no seam, has the face on both sides. It is
/// a spur, or a bridge to a hole.
void remove_slits(Face& face) {
    std::vector<Loop> loops;
    for (Loop& loop : face.loops) {
        if (!repeats_an_edge(loop)) {
            loops.push_back(std::move(loop));
            continue;
        }
        const glm::dvec3 slack = 1e-3 * (extent_of(loop).max - extent_of(loop).min);
        Loop rest;
        std::map<std::uint32_t, std::size_t> places;
        for (Coedge& coedge : loop) {
            const std::size_t place = places.try_emplace(coedge.edge, rest.size()).first->second;
            if (place >= rest.size() || rest[place].edge != coedge.edge ||
                rest[place].is_backward == coedge.is_backward ||
                glm::any(glm::greaterThan(
                    glm::abs(rest[place].trim().along(0.5) - coedge.trim().along(0.5)), slack))) {
                rest.push_back(std::move(coedge));
                continue;
            }
            loops.emplace_back(rest.begin() + static_cast<std::ptrdiff_t>(place) + 1, rest.end());
            rest.resize(place);
        }
        loops.push_back(std::move(rest));
    }
    std::erase_if(loops, [](const Loop& loop) { return loop.empty(); });
    face.loops = std::move(loops);
}

}  // namespace

glm::ivec2 winding_of(const Loop& loop, const SurfaceMap& map) {
    return glm::clamp(laps_in(loop.back().finish() - loop[0].start(), map.period()), -1e6, 1e6);
}

void unwrap_loops(Draft& draft, std::uint32_t face, bool gave_pcurves) {
    const Brep& body = draft.body;
    const SurfaceMap& map = draft.map(face);
    const auto is_closed = [&](const Loop& loop) {
        return body.head(loop.back()) == body.tail(loop[0]) &&
               std::ranges::adjacent_find(loop, [&](const Coedge& a, const Coedge& b) {
                   return body.head(a) != body.tail(b);
               }) == loop.end();
    };
    if (map.surface().as<Plane>() == nullptr ||
        !std::ranges::all_of(body.faces[face].loops, is_closed)) {
        Unwrapper(draft, face, gave_pcurves).unwrap();
    }
    remove_slits(draft.body.faces[face]);
}

}  // namespace patchloom::brep
