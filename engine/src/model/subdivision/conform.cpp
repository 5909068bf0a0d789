// A leaf beside finer ones has their vertices on its sides. It is cut there into trapezoids and
// triangles, each the image of the unit square under a bilinear map. A polynomial of such a map is
// a polynomial again, so the pieces are exact, and every side is one whole edge.
//
//     +-------+     +-------+     A bicubic leaf's piece has degree 6 in a direction that slants,
//     |       |     | \   / |     and 3 in one that does not. An edge that is parallel to a side
//     +.      |     +---+   |     stays cubic.
//     |  ` .  |     | / | \ |
//     +-------+     +---+---+
#include <algorithm>
#include <numeric>

#include <Eigen/LU>
#include <glm/common.hpp>

#include "core/cancellation.hpp"
#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "model/subdivision/leaves.hpp"
#include "patch/assembly.hpp"
#include "patch/side_walk.hpp"
#include "spline/extent.hpp"

namespace patchloom::subdivision {
namespace {

constexpr std::size_t most_order = 7;

using SmallMatrix = Eigen::Matrix<double, most_order, most_order>;

/// From values at even steps to Bézier control points.
const SmallMatrix& interpolation_matrix(std::uint32_t degree) {
    static const std::array<SmallMatrix, most_order> inverses = [] {
        std::array<SmallMatrix, most_order> made;
        for (int n = 0; n < std::ssize(made); ++n) {
            SmallMatrix bases = SmallMatrix::Identity();
            for (int row = 1; row < n; ++row) {
                const double t = static_cast<double>(row) / n;
                double binomial = 1;
                for (int i = 0; i <= n; binomial = binomial * (n - i) / (i + 1), ++i) {
                    bases(row, i) = binomial * std::pow(t, i) * std::pow(1 - t, n - i);
                }
            }
            made[n] = bases.inverse();
        }
        return made;
    }();
    return inverses[degree];
}

/// Applies that to values that are `stride` apart in memory.
template <class Value>
void to_bezier(Value* values, std::uint32_t degree, std::size_t stride) {
    const SmallMatrix& inverse = interpolation_matrix(degree);
    // From the first, so that rounding goes with the size of the piece.
    std::array<Value, most_order> given{};
    for (std::uint32_t i = 1; i <= degree; ++i) {
        given[i] = values[i * stride] - values[0];
    }
    for (std::uint32_t i = 1; i < degree; ++i) {
        values[i * stride] = values[0];
        for (std::uint32_t k = 1; k <= degree; ++k) {
            values[i * stride] += inverse(i, k) * given[k];
        }
    }
}

template <class Point>
class Conformer {
public:
    /// Stencils are worked out on the leaf's own net, and only then given slots.
    using Value = std::conditional_t<is_stencil<Point>, NetWeights, glm::dvec3>;

    Conformer(const Leaves<Point>& all, bool has_texture)
        : all_(all),
          has_texture_(has_texture),
          points_of_vertices_(all.vertex_count, none),
          edges_of_nodes_(all.edges.size(), none) {
        if (all.leaves.empty()) {
            fail(ErrorCode::invalid_input,
                 "there is no surface: the cage has no face that is not a hole");
        }
        // Enough if no leaf is cut.
        const std::size_t count = all.leaves.size();
        const bool is_loop = net_.is_triangle = all.leaves.front().net.is_triangle;
        data_.patches.reserve(count + count / 8);
        data_.edges.reserve((is_loop ? 3 : 2) * data_.patches.capacity());
        data_.indices.reserve((is_loop ? 38 : 24) * data_.patches.capacity());
        if constexpr (is_stencil<Point>) {
            for (int k = 0; k < 16; ++k) {
                net_.points[k] = NetWeights(0);
                net_.points[k][k / 4][k % 4] = 1;
            }
        } else {
            data_.points.reserve((is_loop ? 14 : 9) * data_.patches.capacity());
        }
    }

    /// Patches are in the order of their faces, as labels need.
    void add_leaves() {
        std::vector<std::uint64_t> order;
        order.reserve(all_.leaves.size());
        for (const Leaf<Point>& leaf : all_.leaves) {
            cancellation_point();
            order.push_back(std::uint64_t{leaf.outline.face} << 32 | order.size());
        }
        std::ranges::sort(order);
        for (const std::uint64_t key : order) {
            cancellation_point();
            add(all_.leaves[static_cast<std::uint32_t>(key)]);
        }
    }

    void add(const Leaf<Point>& leaf) {
        leaf_ = &leaf;
        if constexpr (!is_stencil<Point>) {
            net_ = leaf.net;
        }
        stops_.clear();
        chords_.clear();
        const std::uint32_t size = net_.is_triangle ? 3 : 4;
        std::array<std::uint32_t, 5> corners{};
        std::uint32_t busy = 0;  // Bit k: side k has vertices inside it.
        for (std::uint32_t k = 0; k < size; ++k) {
            add_stops(leaf.outline.sides[k], net_.corner(k), net_.corner((k + 1) % size));
            corners[k + 1] = static_cast<std::uint32_t>(stops_.size());
            busy |= corners[k + 1] > corners[k] + 1 ? 1U << k : 0;
        }
        count_ = corners[size];
        if (size == 4 && ((busy & 5) == 0 || (busy & 10) == 0)) {
            add_ladder(corners, (busy & 5) == 0 ? 1 : 0);
        } else if (size == 3 && (busy & (busy - 1)) == 0) {
            const std::uint32_t side = busy / 2;
            add_fan(corners, side, corners[(side + 2) % 3]);
        } else {
            const glm::dvec2 centre(size == 3 ? 1.0 / 3 : 0.5);
            stops_.push_back({centre, add_point(net_.at(centre))});
            for (std::uint32_t side = 0; side < size; ++side) {
                add_fan(corners, side, count_);
            }
        }
    }

    /// For stencils it has no points, and slots() has one in place of each.
    detail::PatchSetData release() {
        data_.has_own_topology = true;
        data_.approximation = all_.error;
        return std::move(data_);
    }
    [[nodiscard]] std::vector<std::uint32_t>& slots() { return slots_; }

private:
    /// A vertex of the leaf, with the edge that leaves it along the outline.
    struct Stop {
        glm::dvec2 uv;
        std::uint32_t point;
        EdgeUse onward{};
    };

    std::uint32_t add_point(const Value& point) {
        if constexpr (is_stencil<Point>) {
            std::array<Term, 16> terms{};
            for (int k = 0; k < (net_.is_triangle ? 15 : 16); ++k) {
                terms[k] = {leaf_->net.points[k].terms().front().slot, point[k / 4][k % 4]};
            }
            slots_.push_back(leaf_->net.points[0].builder()->add(terms));
        } else {
            data_.points.push_back(point);
        }
        return static_cast<std::uint32_t>(slots_.size() + data_.points.size() - 1);
    }

    void add_stops(const EdgeUse& use, const glm::dvec2& from, const glm::dvec2& to) {
        if (all_.edges[use.node].halves == none) {
            std::uint32_t& point = points_of_vertices_[all_.start_of(use)];
            point = point == none ? add_point(net_.at(from)) : point;
            stops_.push_back({from, point, use});
        } else {
            add_stops(all_.halves_of(use)[0], from, (from + to) / 2.0);
            add_stops(all_.halves_of(use)[1], (from + to) / 2.0, to);
        }
    }

    /// Between that side of a quad and the one opposite.
    void add_ladder(const std::array<std::uint32_t, 5>& corners, std::uint32_t side) {
        const int axis = static_cast<int>(side);
        for (std::uint32_t one = corners[side], other = corners[side + 3];
             one < corners[side + 1];) {
            const double ahead = stops_[one + 1].uv[axis] - stops_[other - 1].uv[axis];
            const std::uint32_t next_one = ahead <= 0 ? one + 1 : one;
            const std::uint32_t next_other = ahead >= 0 ? other - 1 : other;
            add_piece({one, next_one, next_other, other}, side);
            one = next_one;
            other = next_other;
        }
    }

    void add_fan(const std::array<std::uint32_t, 5>& corners, std::uint32_t side,
                 std::uint32_t apex) {
        for (std::uint32_t stop = corners[side]; stop < corners[side + 1]; ++stop) {
            std::array<std::uint32_t, 4> piece{stop, (stop + 1) % count_, apex, apex};
            std::rotate(piece.begin(), piece.end() - (net_.is_triangle ? 0 : side), piece.end());
            add_patch(piece);
        }
    }

    /// Its corners start from that side of the leaf, and may be a whole turn too high.
    void add_piece(std::array<std::uint32_t, 4> corners, std::uint32_t side) {
        std::ranges::for_each(corners, [&](std::uint32_t& stop) { stop %= count_; });
        std::rotate(corners.begin(), corners.end() - side, corners.end());
        add_patch(corners);
    }

    [[nodiscard]] std::uint32_t degree_along(const glm::dvec2& step) const {
        return net_.is_triangle ? 4 : step.x != 0 && step.y != 0 ? 6 : 3;
    }

    void add_patch(const std::array<std::uint32_t, 4>& corners) {
        std::array<glm::dvec2, 4> c{};
        std::ranges::transform(corners, c.begin(),
                               [&](std::uint32_t stop) { return stops_[stop].uv; });
        Patch patch{.degree_u = degree_along(glm::abs(c[1] - c[0]) + glm::abs(c[2] - c[3])),
                    .degree_v = degree_along(glm::abs(c[3] - c[0]) + glm::abs(c[2] - c[1]))};
        const std::size_t row = patch.degree_u + 1;
        const std::size_t count = row * (patch.degree_v + 1);
        const std::span<const Value> values =
            count_ == 4 && !net_.is_triangle ? net_.points : control_points(patch, c);

        std::array<std::uint32_t, most_order * most_order> net{};
        std::fill_n(net.begin(), count, none);
        for (std::uint32_t side = 0; side < side_count; ++side) {
            const SideWalk walk(patch, side);
            const Side use = patch.sides[side] =
                side_between(corners[side], corners[(side + 1) % 4], walk, values);
            Edge& edge = data_.edges[use.edge];
            ++edge.uses;
            for (std::uint32_t i = 0; i < (edge.degree == walk.degree() ? edge.degree : 1); ++i) {
                net[walk.at(i)] =
                    data_.indices[edge.first_index + (use.reversed ? edge.degree - i : i)];
            }
        }
        patch.first_index = static_cast<std::uint32_t>(data_.indices.size());
        for (std::size_t i = 0; i < count; ++i) {
            data_.indices.push_back(net[i] != none ? net[i] : add_point(values[i]));
        }
        place(patch, c);
        data_.patches.push_back(patch);
        if (data_.patches.size() % 4096 == 0) {
            check_model_size(data_.patches.size(), data_.indices.size() / 2);
        }
    }

    std::span<const Value> control_points(const Patch& patch, const std::array<glm::dvec2, 4>& c) {
        const std::size_t row = patch.degree_u + 1;
        for (std::uint32_t j = 0; j <= patch.degree_v; ++j) {
            const double t = static_cast<double>(j) / patch.degree_v;
            for (std::uint32_t i = 0; i < row; ++i) {
                values_[j * row + i] =
                    net_.at(glm::mix(glm::mix(c[0], c[3], t), glm::mix(c[1], c[2], t),
                                     static_cast<double>(i) / patch.degree_u));
            }
            to_bezier(&values_[j * row], patch.degree_u, 1);
        }
        for (std::size_t i = 0; i < row; ++i) {
            to_bezier(&values_[i], patch.degree_v, row);
        }
        return values_;
    }

    Side side_between(std::uint32_t from, std::uint32_t to, const SideWalk& walk,
                      std::span<const Value> values) {
        if (from < count_ && to == (from + 1) % count_) {
            const EdgeUse& use = stops_[from].onward;
            std::uint32_t& known = edges_of_nodes_[use.node];
            if (known != none) {
                return {known, true};
            }
            known = add_edge(from, to, walk, values);
            return {known};
        }
        if (from == to) {
            return {add_edge(from, to, walk, values)};
        }
        // Its other piece is the last one, or the first.
        const auto found = std::ranges::find_if(
            chords_.rbegin(), chords_.rend(),
            [&](const glm::uvec3& chord) { return chord.x == to && chord.y == from; });
        if (found != chords_.rend()) {
            const std::uint32_t edge = found->z;
            chords_.erase(std::next(found).base());
            return {edge, true};
        }
        return {chords_.emplace_back(from, to, add_edge(from, to, walk, values)).z};
    }

    std::uint32_t add_edge(std::uint32_t from, std::uint32_t to, const SideWalk& walk,
                           std::span<const Value> values) {
        const Stop& start = stops_[from];
        const Stop& end = stops_[to];
        const bool is_pole = start.point == end.point;
        const std::uint32_t degree = is_pole ? walk.degree() : degree_along(end.uv - start.uv);
        std::array<Value, most_order> curve{};
        for (std::uint32_t i = 0; i <= degree; ++i) {
            curve[i] = degree == walk.degree()
                           ? values[walk.at(i)]
                           : net_.at(glm::mix(start.uv, end.uv, static_cast<double>(i) / degree));
        }
        if (degree != walk.degree()) {
            to_bezier(curve.data(), degree, 1);
        }
        data_.edges.push_back({.first_index = static_cast<std::uint32_t>(data_.indices.size()),
                               .degree = degree,
                               .collapsed = is_pole});
        for (std::uint32_t i = 0; i <= degree; ++i) {
            data_.indices.push_back(i == 0 || is_pole ? start.point
                                    : i == degree     ? end.point
                                                      : add_point(curve[i]));
        }
        return static_cast<std::uint32_t>(data_.edges.size() - 1);
    }

    void place(Patch& patch, const std::array<glm::dvec2, 4>& corners) {
        const std::array<glm::vec4, 4>& p = leaf_->outline.places;
        std::array<glm::vec2, 4> texture{};
        patch.domain = {leaf_->outline.face, glm::dvec2(most_valence), glm::dvec2(0)};
        for (std::size_t k = 0; k < corners.size(); ++k) {
            const glm::vec2 uv(corners[k]);
            const glm::vec4 there =
                net_.is_triangle
                    ? (1 - uv.x - uv.y) * p[0] + uv.x * p[1] + uv.y * p[2]
                    : glm::mix(glm::mix(p[0], p[1], uv.x), glm::mix(p[3], p[2], uv.x), uv.y);
            patch.domain.min = glm::min(patch.domain.min, glm::dvec2(there));
            patch.domain.max = glm::max(patch.domain.max, glm::dvec2(there));
            texture[k] = {there.z, there.w};
        }
        if (has_texture_) {
            data_.texture.push_back(texture);
        }
    }

    const Leaves<Point>& all_;
    bool has_texture_;
    detail::PatchSetData data_;
    std::vector<std::uint32_t> slots_;
    std::vector<std::uint32_t> points_of_vertices_;
    std::vector<std::uint32_t> edges_of_nodes_;

    const Leaf<Point>* leaf_ = nullptr;
    Net<Value> net_;
    std::vector<Stop> stops_;  // Round its outline, and then perhaps its centre.
    std::uint32_t count_ = 0;  // Of those on its outline.
    std::vector<glm::uvec3>
        chords_;  // The two stops and the edge of each cut that has one piece so far.
    std::array<Value, most_order * most_order> values_{};
};

}  // namespace

PatchSet conforming_patches(const Leaves<glm::dvec3>& all, bool has_texture) {
    Conformer conformer(all, has_texture);
    conformer.add_leaves();
    detail::PatchSetData data = conformer.release();
    Extent extent;
    std::ranges::for_each(data.points, [&](const glm::dvec3& point) { extent.add(point); });
    check_model_extent(extent.size());
    data.bounds = {extent.min, extent.max};
    PatchSet set = detail::PatchSetAccess::wrap(std::move(data));
    mark_collapsed_patches(set);
    return set;
}

Deformable conforming_patches(const Leaves<Stencil>& all, bool has_texture,
                              DeformableBuilder& builder) {
    Conformer conformer(all, has_texture);
    conformer.add_leaves();
    return std::move(builder).finish(conformer.release(), std::move(conformer.slots()));
}

}  // namespace patchloom::subdivision
