#include "patch/subdivide.hpp"

#include <algorithm>

#include <glm/geometric.hpp>

#include "patch/assembly.hpp"
#include "patch/rational_net.hpp"
#include "patch/side_walk.hpp"
#include "patch/texture.hpp"

namespace patchloom {
namespace {

class Subdivider {
public:
    explicit Subdivider(const PatchSet& set)
        : set_(set),
          reach_(rounding_reach(set.bounds())),
          first_pieces_(set.edges().size(), not_cut) {
        data_.points.assign(set.points().begin(), set.points().end());
        data_.bounds = set.bounds();
    }

    void add(std::size_t number, glm::uvec2 split) {
        const Patch& patch = set_.patches()[number];
        const RationalNet whole(set_, patch);
        for (glm::uvec2 at(0); at.y < split.y; ++at.y) {
            for (at.x = 0; at.x < split.x; ++at.x) {
                const glm::dvec2 from = glm::dvec2(at) / glm::dvec2(split);
                const glm::dvec2 to = glm::dvec2(at + 1U) / glm::dvec2(split);
                Patch piece = patch;
                piece.domain = part_of(patch.domain, from, to);
                piece.first_index = append(whole.part(from, to).points, whole.anchor);
                link(piece, patch, at, split);
                if (!set_.texture().empty()) {
                    data_.texture.push_back(texture_between(set_.texture()[number], from, to));
                }
                data_.patches.push_back(piece);
            }
        }
    }

    PatchSet finish() && { return detail::PatchSetAccess::wrap(std::move(data_)); }

private:
    static constexpr std::uint32_t not_cut = ~0U;

    /// As new points; returns where their indices start.
    std::uint32_t append(const BezierCurve& points, const glm::dvec3& anchor) {
        const auto first = static_cast<std::uint32_t>(data_.indices.size());
        for (const Homogeneous& point : points) {
            data_.indices.push_back(static_cast<std::uint32_t>(data_.points.size()));
            data_.points.push_back(anchor + projected(point));
            if (set_.is_rational()) {
                data_.weights.push_back(point.w);
            }
        }
        return first;
    }

    /// The first of an edge's pieces, which are made when it is first asked for.
    std::uint32_t pieces_of(std::uint32_t number, std::uint32_t count) {
        const Edge& edge = set_.edges()[number];
        if (first_pieces_[number] == not_cut) {
            first_pieces_[number] = static_cast<std::uint32_t>(data_.edges.size());
            std::uint32_t start = set_.curve(edge).front();
            const glm::dvec3 anchor = set_.points()[start];
            for (std::uint32_t k = 0; k < count; ++k) {
                BezierCurve curve = curve_of(set_, edge, anchor);
                restrict_to(curve, static_cast<double>(k) / count, (k + 1.0) / count);
                Edge& piece = data_.edges.emplace_back(edge);
                piece.first_index = append(curve, anchor);
                piece.uses = 0;
                data_.indices[piece.first_index] = start;
                start = data_.indices.back() =
                    k + 1 < count ? data_.indices.back() : set_.curve(edge).back();
            }
        }
        return first_pieces_[number];
    }

    /// The piece's sides on the patch's boundary, or on earlier pieces, decide its corners. Its
    /// other sides become new edges.
    void link(Patch& piece, const Patch& patch, glm::uvec2 at, glm::uvec2 split) {
        const std::array outer{at.y == 0, at.x + 1 == split.x, at.y + 1 == split.y, at.x == 0};
        const std::array along{at.x, at.y, split.x - 1 - at.x, split.y - 1 - at.y};
        for (const std::uint32_t side : {0U, 3U, 1U, 2U}) {
            if (outer[side]) {
                const Side& whole = patch.sides[side];
                const std::uint32_t count =
                    set_.edges()[whole.edge].collapsed ? 1 : split[static_cast<int>(side % 2)];
                const std::uint32_t k = std::min(along[side], count - 1);
                adopt(piece, side,
                      {pieces_of(whole.edge, count) + (whole.reversed ? count - 1 - k : k),
                       whole.reversed});
            } else if (side == 0 || side == 3) {
                const Patch& earlier =
                    data_.patches[data_.patches.size() - (side == 0 ? split.x : 1)];
                adopt(piece, side, {earlier.sides[(side + 2) % side_count].edge, true});
            }
        }
        keep_doubled_points(piece);
        for (const std::uint32_t side : {1U, 2U}) {
            if (!outer[side]) {
                piece.sides[side] = {edge_from(piece, side), false};
            }
        }
    }

    /// Rounding may part points that were one, and their difference would then pass for a tangent.
    void keep_doubled_points(const Patch& piece) {
        std::uint32_t* const net = &data_.indices[piece.first_index];
        for (const bool from_corners : {true, false}) {
            for (std::uint32_t side = 0; side < side_count; ++side) {
                const SideWalk walk(piece, side);
                const std::uint32_t depth = side % 2 == 0 ? piece.degree_v : piece.degree_u;
                for (std::uint32_t i = 0; i <= walk.degree();
                     i += from_corners ? walk.degree() : 1) {
                    const std::uint32_t outer = net[walk.at(i)];
                    for (std::uint32_t row = 1; row < depth && is_near(net[walk.at(i, row)], outer);
                         ++row) {
                        net[walk.at(i, row)] = outer;
                    }
                }
            }
        }
    }

    [[nodiscard]] bool is_near(std::uint32_t a, std::uint32_t b) const {
        const glm::dvec3 apart = data_.points[a] - data_.points[b];
        return glm::dot(apart, apart) <= reach_ * reach_;
    }

    void adopt(Patch& piece, std::uint32_t side, Side use) {
        piece.sides[side] = use;
        Edge& edge = data_.edges[use.edge];
        ++edge.uses;
        const SideWalk walk(piece, side);
        // A pole is all of the side; any other edge gives only its two ends.
        for (std::uint32_t i = 0; i <= walk.degree(); i += edge.collapsed ? 1 : walk.degree()) {
            const bool at_end = (i > 0) != use.reversed;
            data_.indices[piece.first_index + walk.at(i)] =
                data_.indices[edge.first_index + (at_end ? edge.degree : 0)];
        }
    }

    std::uint32_t edge_from(const Patch& piece, std::uint32_t side) {
        const SideWalk walk(piece, side);
        data_.edges.push_back({.first_index = static_cast<std::uint32_t>(data_.indices.size()),
                               .degree = walk.degree(),
                               .uses = 1,
                               .rational = piece.rational});
        for (std::uint32_t i = 0; i <= walk.degree(); ++i) {
            data_.indices.push_back(data_.indices[piece.first_index + walk.at(i)]);
            if (set_.is_rational()) {
                data_.weights.push_back(data_.weights[piece.first_index + walk.at(i)]);
            }
        }
        return static_cast<std::uint32_t>(data_.edges.size() - 1);
    }

    const PatchSet& set_;
    double reach_;
    std::vector<std::uint32_t> first_pieces_;
    detail::PatchSetData data_;
};

}  // namespace

PatchSet subdivide(const PatchSet& set, std::span<const Split> splits) {
    Subdivider subdivider(set);
    for (std::size_t i = 0; i < splits.size(); ++i) {
        subdivider.add(i, splits[i]);
    }
    return std::move(subdivider).finish();
}

}  // namespace patchloom
