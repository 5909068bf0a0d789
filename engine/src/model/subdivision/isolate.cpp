// Feature-adaptive subdivision (Nießner, Loop, Meyer and DeRose 2012). A face whose corners are all
// regular is one polynomial. Any other is split, so rings of leaves halve in size toward each
// extraordinary vertex, until a cap is close enough. All the faces at a vertex are capped at one
// level, so that their caps agree.
#include <algorithm>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "core/size_checks.hpp"
#include "model/subdivision/leaves.hpp"
#include "spline/extent.hpp"
#include "spline/vectors.hpp"

namespace patchloom::subdivision {
namespace {

/// A cap's share of the tolerance. The mesher needs 5% more triangles for having only the rest.
constexpr double cap_share = 0.05;

/// Of the diagonal: half of what every tolerance sets aside for rounding and fitted surfaces.
constexpr double finest_cap_error = 2.5e-7;

/// A cap is compared with the next one, whose own error may be two thirds of its.
constexpr double cap_margin = 3;

/// A ring shrinks by at least a third at each level, so this is reached only by rounding.
constexpr int deepest_level = 40;

/// A face of the level that is being worked on.
struct Node {
    Outline outline;
    std::array<Sector, 4> corners{};
};

/// A face's rings at the next level.
struct Refined {
    std::vector<Sector> corners;
    std::vector<std::uint32_t> middles;
    std::uint32_t centre = none;

    /// Of the child at that corner, starting from there.
    [[nodiscard]] std::array<Sector, 4> child(std::uint32_t k) const {
        const auto last = static_cast<std::uint32_t>((k + corners.size() - 1) % corners.size());
        return centre == none
                   ? std::array<Sector, 4>{corners[k], {middles[k], 2}, {middles[last], 0}}
                   : std::array<Sector, 4>{
                         corners[k], {middles[k], 1}, {centre, last}, {middles[last], 0}};
    }
};

/// From a point to the net, near that place. Sliding along the surface is no error, unless it takes
/// a side off a crease or the rim of a hole.
double distance_from(const Net& net, glm::dvec2 uv, const glm::dvec3& point, bool keeps_to_side) {
    constexpr double step = 1e-4;
    const glm::dvec2 free(!keeps_to_side || uv.x > 0 ? 1 : 0, !keeps_to_side || uv.y > 0 ? 1 : 0);
    const glm::dvec3 here = net.at(uv);
    const glm::dvec3 su = (net.at(uv + glm::dvec2(step, 0)) - here) / step;
    const glm::dvec3 sv = (net.at(uv + glm::dvec2(0, step)) - here) / step;
    const glm::dvec2 squares(squared_length(su), squared_length(sv));
    const double mixed = free.x * free.y * glm::dot(su, sv);
    const double determinant = squares.x * squares.y - mixed * mixed;
    glm::dvec3 apart = point - here;
    double least = squared_length(apart);
    for (int round = 0; round < 2 && determinant > 0; ++round) {
        const glm::dvec2 pull = free * glm::dvec2(glm::dot(su, apart), glm::dot(sv, apart));
        uv += glm::clamp(
            glm::dvec2(squares.y * pull.x - mixed * pull.y, squares.x * pull.y - mixed * pull.x) /
                determinant,
            -0.25, 0.25);
        apart = point - net.at(uv);
        least = std::min(least, squared_length(apart));
    }
    return std::sqrt(least);
}

class Isolator {
public:
    Isolator(const Topology& topology, const SubdivisionOptions& options)
        : topology_(topology),
          level_(topology, sectors_),
          next_(topology.cage),
          size_(level_.is_loop() ? 3 : 4) {
        const double diagonal = inner_diagonal();
        const double tolerance = std::max(options.tolerance, options.share * diagonal);
        allowed_ = std::max(cap_share * tolerance, finest_cap_error * diagonal);
        set_aside_ = finest_cap_error * diagonal;
    }

    Leaves run() && {
        add_cage();
        for (int depth = 0; !pending_.empty() || !next_nodes_.empty(); ++depth) {
            settle_pending(depth == deepest_level);
            level_ = std::exchange(next_, Level(topology_.cage));
            is_deeper_.assign(level_.size(), false);
            NetMaker maker(level_);
            for (const Node& node : std::exchange(next_nodes_, {})) {
                take(node, maker);
            }
            check_model_size(made_.leaves.size() + 4 * pending_.size(), 0);
        }
        made_.error = made_.error > set_aside_ ? made_.error : 0;
        return std::move(made_);
    }

private:
    /// Of the rings' centroids, which lie near the surface and mostly within its bounds.
    [[nodiscard]] double inner_diagonal() const {
        Extent extent;
        for (std::uint32_t half = 0; half < sectors_.size(); ++half) {
            if (!topology_.is_hole[topology_.halves[half].face]) {
                const SpokesFrom round = level_.from(sectors_[half]);
                extent.add(
                    (2.0 * level_.ring(sectors_[half].ring).centre + round[0].end + round[1].end) /
                    4.0);
            }
        }
        return extent.size();
    }

    EdgeUse add_edge(std::uint32_t from, std::uint32_t to) {
        made_.edges.push_back({{from, to}});
        return {static_cast<std::uint32_t>(made_.edges.size() - 1)};
    }

    std::array<EdgeUse, 2> halve(const EdgeUse& use) {
        if (const EdgeNode whole = made_.edges[use.node]; whole.halves == none) {
            const std::uint32_t middle =
                whole.ends[0] == whole.ends[1] ? whole.ends[0] : made_.vertex_count++;
            const std::uint32_t first = add_edge(whole.ends[0], middle).node;
            add_edge(middle, whole.ends[1]);
            made_.edges[use.node].halves = first;
        }
        return made_.halves_of(use);
    }

    void add_cage() {
        std::vector<bool> is_pole(topology_.cage.points.size());
        for (std::uint32_t half = 0; half < sectors_.size(); ++half) {
            if (topology_.start_of(half) == topology_.start_of(topology_.next(half))) {
                is_pole[topology_.start_of(half)] = true;
            }
        }
        made_.vertex_count = static_cast<std::uint32_t>(level_.size() + is_pole.size());
        is_deeper_.assign(level_.size(), false);
        std::vector<EdgeUse> uses(sectors_.size());
        for (std::uint32_t half = 0; half < uses.size(); ++half) {
            const std::uint32_t twin = topology_.halves[half].twin;
            // Where a face lists a point twice running, that side is a pole.
            const auto vertex_at = [&](std::uint32_t own) {
                const std::uint32_t point = topology_.start_of(own);
                return is_pole[point] ? static_cast<std::uint32_t>(level_.size()) + point
                                      : sectors_[own].ring;
            };
            uses[half] = twin < half ? EdgeUse{uses[twin].node, true}
                                     : add_edge(vertex_at(half), vertex_at(topology_.next(half)));
        }
        NetMaker maker(level_);
        std::vector<glm::vec4> places;
        for (std::uint32_t face = 0; face < topology_.is_hole.size(); ++face) {
            const std::uint32_t first = topology_.face_starts[face];
            const std::uint32_t count = topology_.is_hole[face] ? 0 : topology_.face_size(face);
            places.clear();
            for (std::uint32_t k = 0; k < count; ++k) {
                const std::vector<glm::dvec2>& texture = topology_.cage.texture_coordinates;
                places.emplace_back(Net::quad_corners[k == 2 && size_ == 3 ? 3 : k % 4],
                                    texture.empty() ? glm::dvec2(0) : texture[first + k]);
            }
            const auto corners = std::span(sectors_).subspan(first, count);
            const auto sides = std::span(uses).subspan(first, count);
            if (count == size_) {
                Node node{{face}};
                std::ranges::copy(corners, node.corners.begin());
                std::ranges::copy(sides, node.outline.sides.begin());
                std::ranges::copy(places, node.outline.places.begin());
                take(node, maker);
            } else if (count > 0) {
                split(face, refine(corners), sides, places);
            }
        }
    }

    [[nodiscard]] std::span<const Sector> corners_of(const Node& node) const {
        return std::span(node.corners).first(size_);
    }

    /// Bit k is set if corner k is not regular.
    [[nodiscard]] std::uint32_t features_of(const Node& node) const {
        std::uint32_t features = 0;
        for (std::uint32_t k = 0; k < size_; ++k) {
            features |= level_.is_regular(node.corners[k]) ? 0 : 1U << k;
        }
        return features;
    }

    void take(const Node& node, NetMaker& maker) {
        const std::uint32_t features = features_of(node);
        if (features == 0) {
            made_.leaves.push_back({node.outline, maker.net_of(corners_of(node))});
            return;
        }
        for (std::uint32_t side = 0; side < 4 && !level_.is_loop(); ++side) {
            if (features == (1U << side | 1U << (side + 1) % 4) && is_single_crease(node, side)) {
                return add_strips(node, side, maker);
            }
        }
        pending_.push_back(node);
    }

    /// Whether that side lies on a semi-sharp crease that runs evenly on through both its ends.
    [[nodiscard]] bool is_single_crease(const Node& node, std::uint32_t side) const {
        const float sharpness = level_.from(node.corners[side])[0].sharpness;
        const auto runs_through = [&](const Sector& sector, int along) {
            const Ring& ring = level_.ring(sector.ring);
            const SpokesFrom round = level_.from(sector);
            return ring.count == 4 && ring.rule == VertexRule::crease && ring.is_semi_sharp &&
                   !ring.has_odd_face && round[along].sharpness == sharpness &&
                   round[along + 2].sharpness == sharpness;
        };
        return topology_.cage.crease_method == CreaseMethod::uniform &&
               runs_through(node.corners[side], 0) && runs_through(node.corners[(side + 1) % 4], 1);
    }

    // There the surface is a tensor product (Nießner, Loop and Greiner 2012), so it is split only
    // across the crease: into a strip for each level of sharpness, and not twice as many leaves.
    void add_strips(const Node& node, std::uint32_t side, NetMaker& maker) {
        using Row = glm::dmat4x3;
        const Net smooth = maker.smooth_net_of(node.corners);
        const auto place = [&](int along, int inward) {
            const std::array<int, 4> places{4 * inward + along, 4 * along + 3 - inward,
                                            15 - 4 * inward - along, 12 - 4 * along + inward};
            return places[side];
        };
        std::array<Row, 4> rows{};
        for (int k = 0; k < 16; ++k) {
            rows[k / 4][k % 4] = smooth.points[place(k % 4, k / 4)];
        }
        // To the B-spline's rows, of which the second is on the crease.
        const Row near = 2.0 * rows[1] - rows[2];
        const Row far = 2.0 * rows[2] - rows[1];
        rows = {6.0 * rows[0] - 4.0 * near - far, near, far, 6.0 * rows[3] - 4.0 * far - near};
        const auto add = [&](const Outline& outline, const Row& a, const Row& b, const Row& c,
                             const Row& d) {
            const std::array<Row, 4> bezier{(a + 4.0 * b + c) / 6.0, (2.0 * b + c) / 3.0,
                                            (b + 2.0 * c) / 3.0, (b + 4.0 * c + d) / 6.0};
            Leaf& leaf = made_.leaves.emplace_back(Leaf{outline, smooth});
            for (int k = 0; k < 16; ++k) {
                leaf.net.points[place(k % 4, k / 4)] = bezier[k / 4][k % 4];
            }
        };
        Outline left = node.outline;
        const double sharpness = level_.from(node.corners[side])[0].sharpness;
        for (int level = 0; level < sharpness; ++level) {
            const double pull = (1 - std::min(sharpness - level, 1.0)) / 8;
            const Row beyond = (rows[2] + rows[3]) / 2.0;
            rows = {(rows[0] + rows[1]) / 2.0, rows[1] + pull * (rows[0] - 2.0 * rows[1] + rows[2]),
                    (rows[1] + rows[2]) / 2.0, (rows[1] + 6.0 * rows[2] + rows[3]) / 8.0};
            add(cut_off_far_half(left, side), rows[1], rows[2], rows[3], beyond);
        }
        add(left, rows[0], rows[1], rows[2], rows[3]);
    }

    /// Leaves the outline its half along that side.
    Outline cut_off_far_half(Outline& near, std::uint32_t side) {
        const auto at = [&](std::uint32_t step) { return (side + step) % 4; };
        Outline far = near;
        const std::array out = halve(near.sides[at(1)]);
        const std::array back = halve(near.sides[at(3)]);
        far.sides[at(0)] = add_edge(made_.start_of(back[1]), made_.start_of(out[1]));
        far.sides[at(1)] = out[1];
        far.sides[at(3)] = back[0];
        near.sides[at(1)] = out[0];
        near.sides[at(2)] = {far.sides[at(0)].node, true};
        near.sides[at(3)] = back[1];
        near.places[at(2)] = far.places[at(1)] = (near.places[at(1)] + near.places[at(2)]) / 2.0F;
        near.places[at(3)] = far.places[at(0)] = (near.places[at(0)] + near.places[at(3)]) / 2.0F;
        return far;
    }

    Refined refine(std::span<const Sector> corners) {
        Refined made;
        for (const Sector& corner : corners) {
            made.corners.push_back(level_.refine(corner, next_));
        }
        for (std::size_t k = 0; k < corners.size(); ++k) {
            made.middles.push_back(
                next_.add_edge_ring(made.corners[k], made.corners[(k + 1) % corners.size()]));
        }
        made.centre = level_.is_loop() ? none : next_.add_face_ring(made.corners);
        return made;
    }

    /// Infinite unless it has just one feature, which is the same at every later level.
    double cap_error(const Node& node, const Refined& refined, NetMaker& maker,
                     NetMaker& finer) const {
        const std::uint32_t features = features_of(node);
        const auto first = static_cast<std::uint32_t>(std::countr_zero(features));
        const Ring& ring = level_.ring(node.corners[first].ring);
        if (!std::has_single_bit(features) || ring.is_semi_sharp || ring.has_odd_face) {
            return std::numeric_limits<double>::infinity();
        }
        std::array<Sector, 4> corners = node.corners;
        std::rotate(corners.begin(), corners.begin() + first, corners.begin() + size_);
        const std::array<Sector, 4> child = refined.child(first);
        const Net cap = maker.net_of(std::span(corners).first(size_));
        const Net next = finer.net_of(std::span(child).first(size_));
        const SpokesFrom round = level_.from(corners[0]);
        double most = 0;
        for (const glm::dvec2& uv :
             {glm::dvec2(0.4, 0), {1, 0}, {0, 0.4}, {0, 1}, {0.25, 0.25}, {0.5, 0.5}, {1, 1}}) {
            const bool is_on_outline =
                uv.x * uv.y == 0 &&
                (ring.touches_hole || round[uv.y == 0 ? 0 : 1].is_infinitely_sharp());
            if (!cap.is_triangle || uv.x + uv.y <= 1) {
                most = std::max(most, distance_from(cap, uv / 2.0, next.at(uv), is_on_outline));
            }
        }
        return cap_margin * most;
    }

    void settle_pending(bool must_cap) {
        NetMaker maker(level_);
        NetMaker finer(next_);
        std::vector<std::pair<Refined, double>> trials;
        for (const Node& node : pending_) {
            Refined refined = refine(corners_of(node));
            const double error = cap_error(node, refined, maker, finer);
            trials.emplace_back(std::move(refined), error);
            for (const Sector& corner : corners_of(node)) {
                is_deeper_[corner.ring] =
                    is_deeper_[corner.ring] ||
                    (error > allowed_ && !must_cap && !level_.is_regular(corner));
            }
        }
        for (std::size_t i = 0; i < trials.size(); ++i) {
            const Node& node = pending_[i];
            if (std::ranges::any_of(corners_of(node), [&](const Sector& own) {
                    return is_deeper_[own.ring] && !level_.is_regular(own);
                })) {
                split(node.outline.face, trials[i].first,
                      std::span(node.outline.sides).first(size_),
                      std::span(node.outline.places).first(size_));
            } else {
                made_.leaves.push_back({node.outline, maker.net_of(corners_of(node))});
                made_.error = std::max(made_.error, trials[i].second);
            }
        }
        pending_.clear();
    }

    /// A quad's children keep its own directions of u and v. Those of any other face lie side by
    /// side along u, each in a unit square.
    void split(std::uint32_t face, const Refined& refined, std::span<const EdgeUse> sides,
               std::span<const glm::vec4> places) {
        const auto count = static_cast<std::uint32_t>(sides.size());
        std::vector<std::array<EdgeUse, 2>> halves;
        glm::vec4 centre(0);
        for (std::uint32_t k = 0; k < count; ++k) {
            halves.push_back(halve(sides[k]));
            centre += places[k] / static_cast<float>(count);
        }
        const auto middle = [&](std::uint32_t k) {
            return (places[k] + places[(k + 1) % count]) / 2.0F;
        };
        const auto first_inner = static_cast<std::uint32_t>(made_.edges.size());
        const std::uint32_t hub = level_.is_loop() ? none : made_.vertex_count++;
        for (std::uint32_t k = 0; k < count; ++k) {
            add_edge(made_.start_of(halves[k][1]),
                     level_.is_loop() ? made_.start_of(halves[(k + 2) % 3][1]) : hub);
        }
        for (std::uint32_t k = 0; k < count; ++k) {
            const std::uint32_t last = (k + count - 1) % count;
            Node child{
                {face,
                 {halves[k][0], {first_inner + k}, {first_inner + last, true}, halves[last][1]},
                 {places[k], middle(k), centre, middle(last)}},
                refined.child(k)};
            if (level_.is_loop()) {
                child.outline.sides[2] = halves[last][1];
                child.outline.places[2] = middle(last);
            } else if (count == 4) {
                const auto turn = [&](auto& four) {
                    std::rotate(four.begin(), four.end() - k, four.end());
                };
                turn(child.corners);
                turn(child.outline.sides);
                turn(child.outline.places);
            }
            for (std::uint32_t i = 0; i < 4 && count != size_; ++i) {
                child.outline.places[i].x = static_cast<float>(Net::quad_corners[i].x + k);
                child.outline.places[i].y = static_cast<float>(Net::quad_corners[i].y);
            }
            next_nodes_.push_back(child);
        }
        if (level_.is_loop()) {
            next_nodes_.push_back(
                {{face,
                  {{{first_inner + 1, true}, {first_inner + 2, true}, {first_inner, true}}},
                  {middle(0), middle(1), middle(2)}},
                 {{{refined.middles[0], 1}, {refined.middles[1], 1}, {refined.middles[2], 1}}}});
        }
    }

    const Topology& topology_;
    std::vector<Sector> sectors_;  // Of the cage's half-edges.
    Level level_;
    Level next_;
    std::uint32_t size_;  // Of a face.
    double allowed_ = 0;
    double set_aside_ = 0;
    std::vector<Node> pending_;    // The faces of this level that have a feature.
    std::vector<bool> is_deeper_;  // For each of its rings: its faces cannot all be capped yet.
    std::vector<Node> next_nodes_;
    Leaves made_;
};

}  // namespace

Leaves isolate_features(const Topology& topology, const SubdivisionOptions& options) {
    return Isolator(topology, options).run();
}

}  // namespace patchloom::subdivision
