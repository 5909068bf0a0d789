// Feature-adaptive subdivision (Nießner, Loop, Meyer and DeRose 2012). A face whose corners are all
// regular is one polynomial. Any other is split, so rings of leaves halve in size toward each
// extraordinary vertex, until a cap is close enough. All the faces at a vertex are capped at one
// level, so that their caps agree.
#include <algorithm>

#include "core/cancellation.hpp"
#include "core/size_checks.hpp"
#include "model/subdivision/cap_error.hpp"
#include "model/subdivision/leaves.hpp"
#include "spline/extent.hpp"

namespace patchloom::subdivision {
namespace {

/// A cap's share of the tolerance. The mesher needs 5% more triangles for having only the rest.
constexpr double cap_share = 0.05;

/// Of the diagonal: half of what every tolerance sets aside for rounding and fitted surfaces.
constexpr double finest_cap_error = 2.5e-7;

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

template <class Point>
class Isolator {
public:
    /// For stencils, `start` has the splits.
    Isolator(const Topology& topology, std::span<const Point> points, Leaves<Point> start = {})
        : topology_(topology),
          level_(topology, points, sectors_),
          next_(topology.cage),
          size_(level_.is_loop() ? 3 : 4),
          made_(std::move(start)) {}

    /// Of the rings' centroids, which lie near the surface and mostly within its bounds.
    [[nodiscard]] double inner_diagonal() const {
        Extent extent;
        for (std::uint32_t half = 0; half < sectors_.size(); ++half) {
            if (!topology_.is_hole[topology_.halves[half].face]) {
                const Round round = level_.from(sectors_[half]);
                extent.add(
                    (2.0 * level_.ring(sectors_[half].ring).centre + round[0].end + round[1].end) /
                    4.0);
            }
        }
        return extent.size();
    }

    Leaves<Point> run(double allowed_error) && {
        allowed_ = allowed_error;
        add_cage();
        for (int depth = 0; !pending_.empty() || !next_nodes_.empty(); ++depth) {
            settle_pending(depth == deepest_level);
            level_ = std::exchange(next_, Level<Point>(topology_.cage));
            Maker maker(level_);
            for (const Node& node : std::exchange(next_nodes_, {})) {
                cancellation_point();
                take(node, maker);
            }
            check_model_size(made_.leaves.size() + 4 * pending_.size(), 0);
        }
        square_thin_strips();
        return std::move(made_);
    }

private:
    using Ring = RingOf<Point>;
    using Round = SpokesFrom<Point>;
    using Maker = NetMaker<Point>;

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
        Maker maker(level_);
        std::vector<glm::vec4> places;
        for (std::uint32_t face = 0; face < topology_.is_hole.size(); ++face) {
            cancellation_point();
            const std::uint32_t first = topology_.face_starts[face];
            const std::uint32_t count = topology_.is_hole[face] ? 0 : topology_.face_size(face);
            places.clear();
            for (std::uint32_t k = 0; k < count; ++k) {
                const std::vector<glm::dvec2>& texture = topology_.cage.texture_coordinates;
                places.emplace_back(quad_corners[k == 2 && size_ == 3 ? 3 : k % 4],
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

    void take(const Node& node, Maker& maker) {
        const std::uint32_t features = features_of(node);
        if (features == 0) {
            add_leaf(node.outline, maker.net_of(corners_of(node)));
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
            const Round round = level_.from(sector);
            return ring.count == 4 && ring.rule == VertexRule::crease && ring.is_semi_sharp &&
                   !ring.has_odd_face && round[along].sharpness == sharpness &&
                   round[along + 2].sharpness == sharpness;
        };
        return topology_.cage.crease_method == CreaseMethod::uniform &&
               runs_through(node.corners[side], 0) && runs_through(node.corners[(side + 1) % 4], 1);
    }

    // There the surface is a tensor product (Nießner, Loop and Greiner 2012), so it is split only
    // across the crease: into a strip for each level of sharpness, and not twice as many leaves.
    void add_strips(const Node& node, std::uint32_t side, Maker& maker) {
        using Line = std::array<Point, 4>;  // Across the crease.
        const auto place = [&](int along, int inward) {
            const std::array<int, 4> places{4 * inward + along, 4 * along + 3 - inward,
                                            15 - 4 * inward - along, 12 - 4 * along + inward};
            return places[side];
        };
        const auto add = [&](const Outline& outline, const std::array<Line, 4>& lines,
                             bool is_thin) {
            if (is_thin) {
                thin_strips_.emplace_back(outline.sides[side], outline.sides[(side + 2) % 4]);
            }
            Net<Point> net;
            for (int k = 0; k < 4; ++k) {
                const auto& [a, b, c, d] = lines[k];
                net.points[place(k, 0)] = (a + 4.0 * b + c) / 6.0;
                net.points[place(k, 1)] = (2.0 * b + c) / 3.0;
                net.points[place(k, 2)] = (b + 2.0 * c) / 3.0;
                net.points[place(k, 3)] = (b + 4.0 * c + d) / 6.0;
            }
            add_leaf(outline, std::move(net));
        };
        // To the B-spline's points, of which the second is on the crease.
        const Net<Point> smooth = maker.smooth_net_of(node.corners);
        std::array<Line, 4> lines{};
        for (int k = 0; k < 4; ++k) {
            const auto at = [&](int inward) { return smooth.points[place(k, inward)]; };
            const Point near = 2.0 * at(1) - at(2);
            const Point far = 2.0 * at(2) - at(1);
            lines[k] = {6.0 * at(0) - 4.0 * near - far, near, far, 6.0 * at(3) - 4.0 * far - near};
        }
        Outline left = node.outline;
        const double sharpness = level_.from(node.corners[side])[0].sharpness;
        for (int level = 0; level < sharpness; ++level) {
            const double pull = (1 - std::min(sharpness - level, 1.0)) / 8;
            std::array<Line, 4> outer{};
            for (int k = 0; k < 4; ++k) {
                const auto [a, b, c, d] = lines[k];
                lines[k] = {kept((a + b) / 2.0), kept(b + pull * (a - 2.0 * b + c)),
                            kept((b + c) / 2.0), kept((b + 6.0 * c + d) / 8.0)};
                outer[k] = {lines[k][1], lines[k][2], lines[k][3], (c + d) / 2.0};
            }
            add(cut_off_far_half(left, side), outer, level > 0);
        }
        add(left, lines, sharpness > 1);
    }

    /// A slanting cut would leave hairlines in a thin strip, whose triangles fold. So each vertex
    /// on one of its long sides gets a twin on the other, and the cut runs square across.
    void square_thin_strips() {
        for (std::size_t before = 0; before < made_.edges.size();) {
            before = made_.edges.size();
            for (const auto& [one, other] : thin_strips_) {
                halve_alike(one, other);
            }
        }
    }

    /// They run opposite ways.
    void halve_alike(const EdgeUse& one, const EdgeUse& other) {
        if (made_.edges[one.node].halves != none || made_.edges[other.node].halves != none) {
            const std::array ours = halve(one);
            const std::array theirs = halve(other);
            halve_alike(ours[0], theirs[1]);
            halve_alike(ours[1], theirs[0]);
        }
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
    double error_if_capped(const Node& node, const Refined& refined, Maker& maker,
                           Maker& finer) const {
        const std::uint32_t features = features_of(node);
        if (!std::has_single_bit(features)) {
            return std::numeric_limits<double>::infinity();
        }
        const auto first = static_cast<std::uint32_t>(std::countr_zero(features));
        const Ring& ring = level_.ring(node.corners[first].ring);
        if (ring.is_semi_sharp || ring.has_odd_face) {
            return std::numeric_limits<double>::infinity();
        }
        std::array<Sector, 4> corners = node.corners;
        std::rotate(corners.begin(), corners.begin() + first, corners.begin() + size_);
        const std::array<Sector, 4> child = refined.child(first);
        const Round round = level_.from(corners[0]);
        return cap_error(maker.net_of(std::span(corners).first(size_)),
                         finer.net_of(std::span(child).first(size_)),
                         {ring.touches_hole || round[0].is_infinitely_sharp(),
                          ring.touches_hole || round[1].is_infinitely_sharp()});
    }

    /// Adds the pending faces to Leaves::splits.
    void choose_splits(std::span<const Refined> refined, bool must_cap) {
        Maker maker(level_);
        Maker finer(next_);
        std::vector<bool> is_deeper(level_.size());  // The ring's faces cannot all be capped yet.
        std::vector<double> errors;
        for (const Node& node : pending_) {
            cancellation_point();
            errors.push_back(error_if_capped(node, refined[errors.size()], maker, finer));
            for (const Sector& corner : corners_of(node)) {
                if (errors.back() > allowed_ && !must_cap && !level_.is_regular(corner)) {
                    is_deeper[corner.ring] = true;
                }
            }
        }
        for (std::size_t i = 0; i < pending_.size(); ++i) {
            cancellation_point();
            made_.splits.push_back(std::ranges::any_of(
                corners_of(pending_[i]),
                [&](const Sector& own) { return is_deeper[own.ring] && !level_.is_regular(own); }));
            made_.error = std::max(made_.error, made_.splits.back() ? 0 : errors[i]);
        }
    }

    void settle_pending([[maybe_unused]] bool must_cap) {
        std::vector<Refined> refined;
        refined.reserve(pending_.size());
        for (const Node& node : pending_) {
            cancellation_point();
            refined.push_back(refine(corners_of(node)));
        }
        if constexpr (!is_stencil<Point>) {
            choose_splits(refined, must_cap);
        }
        Maker maker(level_);
        for (std::size_t i = 0; i < pending_.size(); ++i) {
            cancellation_point();
            const Node& node = pending_[i];
            if (made_.splits[settled_++]) {
                split(node.outline.face, refined[i], std::span(node.outline.sides).first(size_),
                      std::span(node.outline.places).first(size_));
            } else {
                add_leaf(node.outline, maker.net_of(corners_of(node)));
            }
        }
        pending_.clear();
    }

    void add_leaf(const Outline& outline, Net<Point> net) {
        std::ranges::for_each(net.points, keep<Point>);
        made_.leaves.push_back({outline, std::move(net)});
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
                child.outline.places[i].x = static_cast<float>(quad_corners[i].x + k);
                child.outline.places[i].y = static_cast<float>(quad_corners[i].y);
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
    Level<Point> level_;
    Level<Point> next_;
    std::uint32_t size_;  // Of a face.
    double allowed_ = 0;
    std::vector<Node> pending_;  // The faces of this level that have a feature.
    std::size_t settled_ = 0;    // Such faces, of all earlier levels.
    std::vector<Node> next_nodes_;
    std::vector<std::pair<EdgeUse, EdgeUse>> thin_strips_;  // Their long sides.
    Leaves<Point> made_;
};

}  // namespace

Leaves<glm::dvec3> isolate_features(const Topology& topology, std::span<const glm::dvec3> points,
                                    const SubdivisionOptions& options) {
    Isolator<glm::dvec3> isolator(topology, points);
    const double diagonal = isolator.inner_diagonal();
    const double tolerance = std::max(options.tolerance, options.share * diagonal);
    const double set_aside = finest_cap_error * diagonal;
    Leaves<glm::dvec3> made = std::move(isolator).run(std::max(cap_share * tolerance, set_aside));
    made.error = made.error > set_aside ? made.error : 0;
    return made;
}

Leaves<Stencil> isolate_features_like(const Leaves<glm::dvec3>& done, const Topology& topology,
                                      std::span<const Stencil> points) {
    Leaves<Stencil> start;
    start.error = done.error;
    start.splits = done.splits;
    return Isolator<Stencil>(topology, points, std::move(start)).run(0);
}

}  // namespace patchloom::subdivision
