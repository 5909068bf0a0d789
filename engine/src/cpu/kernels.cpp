// Lanes hold neighbouring vertices of a row. Each column of the inner grid is first reduced to
// three curves in v (the surface, Su and Sv), so a vertex costs O(degree), not O(degree²).
// Highway compiles this file once for each instruction set.
#include "cpu/kernels.hpp"

#include <algorithm>
#include <cstring>

#include <glm/geometric.hpp>

#include "cpu/careful_normals.hpp"
#include "cpu/float_nets.hpp"
#include "mesh/plan.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/kernels.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "cpu/lanes-inl.hpp"
#include "cpu/small_patches-inl.hpp"
#include "cpu/streamed_array-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace patchloom::cpu::HWY_NAMESPACE {
namespace {

// Below this |Su × Sv|², with both scaled as Differences are, rounding could turn a normal 0.05°.
constexpr float doubtful_below = 0x1p-18F;

// In vertices. A smaller mesh is under 24 MiB and may stay in the last cache for whoever reads it
// next. A larger patch would not stay in the second while it waits to be sent.
constexpr std::size_t least_streamed_mesh = 1 << 20;
constexpr std::uint32_t largest_streamed_patch = 1 << 14;

/// Where a patch's vertices go.
struct Target {
    glm::vec3* positions;
    glm::vec3* normals;
    std::uint32_t room;  ///< For its vertices, and any after them that are yet to be written.
    std::array<StreamedArray, 2>* streams = nullptr;  ///< If it is their buffers.
};

/// Writes one patch's vertices, in rising order. A row's last vector may spill into the vertices
/// that come next, which are then overwritten, but never past the target's room.
class PatchWriter {
public:
    PatchWriter(const PatchSet& set, const BasisTables& bases, const Mesh& mesh,
                const MeshPatch& part, const Target& target)
        : set_(set),
          patch_(set.patches()[part.piece]),
          bases_(bases),
          layout_(mesh.plan->layouts[part.piece]),
          origin_(mesh.origin),
          positions_(target.positions),
          normals_(target.normals),
          room_(target.room),
          streams_(target.streams),
          first_vertex_(part.first_vertex) {}

    void write(MeshArray<float>& scratch) {
        write_ring_positions();
        if (write_if_small()) {
            return;
        }
        if (patch_.rational) {
            write_rational_surface(scratch);
        } else if (patch_.degree_u == 3 && patch_.degree_v == 3) {
            write_surface<3>(scratch);
        } else if (patch_.degree_u == 2 && patch_.degree_v == 2) {
            write_surface<2>(scratch);
        } else {
            write_surface<any_degree>(scratch);
        }
    }

private:
    static constexpr std::uint32_t any_degree = 0;

    template <std::uint32_t Degree>
    [[nodiscard]] std::uint32_t degree_u() const {
        return Degree == any_degree ? patch_.degree_u : Degree;
    }
    template <std::uint32_t Degree>
    [[nodiscard]] std::uint32_t degree_v() const {
        return Degree == any_degree ? patch_.degree_v : Degree;
    }

    HWY_INLINE void write_ring_positions() {
        const std::uint32_t row = patch_.degree_u + 1;
        const std::uint32_t last_row = row * patch_.degree_v;
        const std::array corners{0U, row - 1, last_row + row - 1, last_row};
        glm::vec3* corner = positions_;
        for (std::uint32_t side = 0; side < side_count; corner += layout_.sides[side++]) {
            if (const std::uint32_t rate = layout_.sides[side]; rate > 1) {
                const Edge& edge = set_.edges()[patch_.sides[side].edge];
                if (!is_short_edge(edge, rate)) {
                    write_edge_positions(side);
                } else {
                    (edge.degree == 3
                         ? write_short_edge<3>
                         : write_short_edge<2>)(set_, patch_.sides[side], rate, origin_, corner);
                }
            }
            *corner = point(corners[side]) - origin_;
        }
    }

    HWY_INLINE bool write_if_small() {
        const auto& sides = layout_.sides;
        const std::uint32_t degree = patch_.degree_u;
        if (std::max({sides[0], sides[1], sides[2], sides[3], layout_.inner.x, layout_.inner.y}) >
                highest_small_rate ||
            patch_.rational || patch_.degree_v != degree) {
            return false;
        }
        return (degree == 3 &&
                SmallPatch<3>(set_, patch_).write(layout_, origin_, positions_, normals_)) ||
               (degree == 2 &&
                SmallPatch<2>(set_, patch_).write(layout_, origin_, positions_, normals_));
    }

    /// No vertex before that one will change.
    HWY_INLINE void send_before(std::uint32_t vertex) const {
        if (streams_ != nullptr) {
            (*streams_)[0].send_before(first_vertex_ + vertex);
            (*streams_)[1].send_before(first_vertex_ + vertex);
        }
    }

    /// Never inlined: every patch on an edge runs these same instructions on the same numbers.
    HWY_NOINLINE void write_edge_positions(std::uint32_t side) {
        const Side& use = patch_.sides[side];
        const Edge& edge = set_.edges()[use.edge];
        const auto indices = set_.curve(edge);
        const std::uint32_t rate = layout_.sides[side];
        const BasisRows basis =
            use.reversed ? bases_.backward(edge.degree, rate) : bases_.forward(edge.degree, rate);
        const std::uint32_t first = layout_.side_start(side);
        if (edge.rational) {
            const WeightedNet<max_curve_points> curve(set_.points(), indices, set_.weights(edge),
                                                      origin_);
            for (std::uint32_t step = 0; step < rate; step += lanes) {
                const WeightedPoints sum =
                    along_curve(curve.points.data(), edge.degree, basis, step);
                store(moved(projected(sum, curve.size), curve.anchor), positions_, first + step);
            }
        } else {
            const AnchoredPoints<max_curve_points> curve(set_.points(), indices, origin_);
            for (std::uint32_t step = 0; step < rate; step += lanes) {
                store(moved(along_curve(curve.offsets.data(), edge.degree, basis, step),
                            curve.anchor),
                      positions_, first + step);
            }
        }
    }

    template <std::uint32_t Degree>
    void write_surface(MeshArray<float>& scratch) {
        const std::uint32_t* const indices = set_.net(patch_).data();
        const std::size_t count = (degree_u<Degree>() + 1) * (degree_v<Degree>() + 1);
        for (std::size_t i = 0; i < count; ++i) {
            const glm::dvec3& p = set_.points()[indices[i]];
            net_[i] = {p.x, p.y, p.z, 0};
        }
        for (std::uint32_t side = 0; side < side_count; ++side) {
            if (layout_.sides[side] > 1 || !write_corner_normal(side)) {
                write_side_normals<Degree>(side);
            }
        }
        if (layout_.has_grid()) {
            write_inner_grid<Degree>(scratch);
        }
    }

    /// A side of one segment has just its corner. False if that has no plain normal.
    bool write_corner_normal(std::uint32_t side) {
        const SideWalk walk(patch_, side);
        const glm::dvec3 along = point(walk.at(1)) - point(walk.at(0));
        const glm::dvec3 inward = point(walk.at(0, 1)) - point(walk.at(0));
        const glm::dvec3 normal = glm::cross(along, inward);
        const double square = glm::dot(normal, normal);
        if (square <= doubtful_below * glm::dot(along, along) * glm::dot(inward, inward)) {
            return false;
        }
        normals_[layout_.side_start(side)] = normal * (1 / std::sqrt(square));
        return true;
    }

    /// Beside a collapsed side, the tangent along it tends to that of the row inside.
    [[nodiscard]] std::uint32_t tangent_row(std::uint32_t side) const {
        return set_.edges()[patch_.sides[side].edge].collapsed ? 1 : 0;
    }

    template <std::uint32_t Degree>
    HWY_INLINE void write_side_normals(std::uint32_t side) {
        const SideWalk walk(patch_, side);
        const std::uint32_t degree = Degree == any_degree ? walk.degree() : Degree;
        const std::uint32_t row = tangent_row(side);
        Differences<max_curve_points> along;
        Differences<max_curve_points> inward;
        for (std::uint32_t i = 0; i < degree; ++i) {
            along.add(net_[walk.at(i + 1, row)], net_[walk.at(i, row)]);
        }
        for (std::uint32_t i = 0; i <= degree; ++i) {
            inward.add(net_[walk.at(i, 1)], net_[walk.at(i)]);
        }
        along.normalise();
        inward.normalise();
        const std::uint32_t rate = layout_.sides[side];
        for (std::uint32_t step = 0; step < rate; step += lanes) {
            store_normals(
                RawNormals(
                    along_curve(along.from(0), degree - 1, bases_.forward(degree - 1, rate), step),
                    along_curve(inward.from(0), degree, bases_.forward(degree, rate), step),
                    layout_.side_start(side) + step, rate - step),
                hn::Set(tag, doubtful_below));
        }
    }

    template <class Lanes>
    Lanes* room_for_columns(MeshArray<float>& scratch, std::size_t each) const {
        scratch.resize((layout_.inner.x + lanes - 2) / lanes * each *
                       (sizeof(Lanes) / sizeof(float)));
        return reinterpret_cast<Lanes*>(scratch.data());
    }

    template <std::uint32_t Degree>
    HWY_INLINE void write_inner_grid(MeshArray<float>& scratch) {
        const std::uint32_t n = degree_u<Degree>();
        const std::uint32_t m = degree_v<Degree>();
        const glm::vec3 anchor = point(0) - origin_;
        const glm::dvec3 start = origin_ + glm::dvec3(anchor);
        Differences<max_net_points> offsets;
        Differences<max_net_points> du;
        Differences<max_net_points> dv;
        for (std::size_t place = 0; place < (m + 1) * (n + 1); ++place) {
            offsets.add(net_[place], {start.x, start.y, start.z, 0});
        }
        for (std::size_t j = 0; j <= m; ++j) {
            for (std::size_t i = 0; i < n; ++i) {
                du.add(net_[j * (n + 1) + i + 1], net_[j * (n + 1) + i]);
            }
        }
        for (std::size_t place = 0; place < m * (n + 1); ++place) {
            dv.add(net_[place + n + 1], net_[place]);
        }
        du.normalise();
        dv.normalise();

        // For each vector of columns: m + 1 points of the surface, m + 1 of Su, and m of Sv.
        const BasisRows basis = bases_.forward(n, layout_.inner.x);
        const BasisRows lower = bases_.forward(n - 1, layout_.inner.x);
        auto* const columns = room_for_columns<Points>(scratch, 3 * m + 2);
        Points* next = columns;
        for (std::uint32_t step = 1; step < layout_.inner.x; step += lanes) {
            for (std::size_t j = 0; j <= m; ++j) {
                *next++ = along_curve(offsets.from(j * (n + 1)), n, basis, step);
            }
            for (std::size_t j = 0; j <= m; ++j) {
                *next++ = along_curve(du.from(j * n), n - 1, lower, step);
            }
            for (std::size_t j = 0; j < m; ++j) {
                *next++ = along_curve(dv.from(j * (n + 1)), n, basis, step);
            }
        }
        write_rows(columns, m, anchor);
    }

    HWY_INLINE void write_rows(const Points* columns, std::uint32_t m, const glm::vec3 anchor) {
        const glm::uvec2 rates = layout_.inner;
        const BasisRows basis = bases_.forward(m, rates.y);
        const BasisRows lower = bases_.forward(m - 1, rates.y);
        const std::uint32_t width = rates.x - 1;
        const Floats least = hn::Set(tag, doubtful_below);
        // A normal is one long chain of steps, so each is finished while the next is begun.
        RawNormals last(*columns, *columns, layout_.ring_size(), 0);
        for (std::uint32_t row = 1, first = layout_.ring_size(); row < rates.y;
             ++row, first += width) {
            send_before(first - width);
            const Points* surface = columns;
            for (std::uint32_t column = 0; column < width; column += lanes) {
                const Floats scale = reciprocal_sqrt(hn::Max(last.square, least));
                const Points position = moved(down_columns(surface, m, basis, row), anchor);
                const Points su = down_columns(surface + m + 1, m, basis, row);
                store(position, positions_, first + column);
                const Points sv = down_columns(surface + 2 * m + 2, m - 1, lower, row);
                store_normals(last, scale, least);
                last.set(su, sv, first + column, width - column);
                surface += 3 * m + 2;
            }
        }
        store_normals(last, least);
    }

    // Each partial runs between the two points that de Casteljau's last step would blend.
    void write_rational_surface(MeshArray<float>& scratch) {
        const WeightedNet<max_net_points> net(set_.points(), set_.net(patch_), set_.weights(patch_),
                                              origin_);
        for (std::uint32_t side = 0; side < side_count; ++side) {
            const SideWalk walk(patch_, side);
            const std::uint32_t degree = walk.degree();
            std::array<std::array<glm::vec4, max_curve_points>, 2> rows;
            for (std::uint32_t i = 0; i <= degree; ++i) {
                rows[0][i] = net.points[walk.at(i)];
                rows[1][i] = net.points[walk.at(i, 1)];
            }
            const glm::vec4* const tangent = rows[tangent_row(side)].data();
            const std::uint32_t rate = layout_.sides[side];
            const BasisRows basis = bases_.forward(degree, rate);
            const BasisRows lower = bases_.forward(degree - 1, rate);
            for (std::uint32_t step = 0; step < rate; step += lanes) {
                store_rational_normals(between(along_curve(tangent, degree - 1, lower, step),
                                               along_curve(tangent + 1, degree - 1, lower, step)),
                                       between(along_curve(rows[0].data(), degree, basis, step),
                                               along_curve(rows[1].data(), degree, basis, step)),
                                       layout_.side_start(side) + step, rate - step);
            }
        }
        if (layout_.has_grid()) {
            write_rational_grid(net, scratch);
        }
    }

    void write_rational_grid(const WeightedNet<max_net_points>& net, MeshArray<float>& scratch) {
        const std::uint32_t n = patch_.degree_u;
        const std::uint32_t m = patch_.degree_v;
        const glm::uvec2 rates = layout_.inner;

        // For each vector of columns, three curves in v: the surface, and either end of Su.
        auto* const columns = room_for_columns<WeightedPoints>(scratch, 3 * m + 3);
        WeightedPoints* next = columns;
        for (std::uint32_t step = 1; step < rates.x; step += lanes) {
            for (std::uint32_t curve = 0; curve < 3; ++curve) {
                const std::uint32_t degree = curve == 0 ? n : n - 1;
                for (std::size_t j = 0; j <= m; ++j) {
                    *next++ = along_curve(&net.points[j * (n + 1) + curve / 2], degree,
                                          bases_.forward(degree, rates.x), step);
                }
            }
        }

        const BasisRows basis = bases_.forward(m, rates.y);
        const BasisRows lower = bases_.forward(m - 1, rates.y);
        const BasisRows last_step = bases_.forward(1, rates.y);
        const std::uint32_t width = rates.x - 1;
        for (std::uint32_t row = 1, first = layout_.ring_size(); row < rates.y;
             ++row, first += width) {
            send_before(first - width);
            const WeightedPoints* surface = columns;
            for (std::uint32_t column = 0; column < width; column += lanes, surface += 3 * m + 3) {
                const std::array ends{down_columns(surface, m - 1, lower, row),
                                      down_columns(surface + 1, m - 1, lower, row)};
                store(moved(projected(down_columns(ends.data(), 1, last_step, row), net.size),
                            net.anchor),
                      positions_, first + column);
                store_rational_normals(between(down_columns(surface + m + 1, m, basis, row),
                                               down_columns(surface + 2 * m + 2, m, basis, row)),
                                       between(ends[0], ends[1]), first + column, width - column);
            }
        }
    }

    /// Each of these partials is out by the rounding of a point, however short it is.
    HWY_INLINE void store_rational_normals(const Points& su, const Points& sv, std::uint32_t vertex,
                                           std::uint32_t wanted) {
        const Floats least = hn::MulAdd(hn::Add(squared(su), squared(sv)),
                                        hn::Set(tag, doubtful_below), hn::Set(tag, 1e-30F));
        store_normals(RawNormals(su, sv, vertex, wanted), least);
    }

    HWY_INLINE void store(const Points& p, glm::vec3* array, std::uint32_t vertex) const {
        if (HWY_LIKELY(vertex + lanes <= room_)) {
            // The processor's own prefetching stops at each page.
            const auto* const ahead = array + std::min(vertex + 128, room_);
            hwy::Prefetch(ahead);
            hwy::Prefetch(ahead + 4);
            hn::StoreInterleaved3(p.x, p.y, p.z, tag, reinterpret_cast<float*>(array + vertex));
        } else {
            std::array<float, std::size_t{3} * lanes> whole;
            hn::StoreInterleaved3(p.x, p.y, p.z, tag, whole.data());
            std::memcpy(&array[vertex].x, whole.data(), (room_ - vertex) * sizeof(*array));
        }
    }

    HWY_INLINE void store_normals(const RawNormals& raw, Floats least) {
        store_normals(raw, reciprocal_sqrt(hn::Max(raw.square, least)), least);
    }

    HWY_INLINE void store_normals(const RawNormals& raw, Floats scale, Floats least) {
        store(scaled(scale, raw.n), normals_, raw.vertex);

        const auto doubtful = hn::Lt(raw.square, least);
        if (HWY_UNLIKELY(!hn::AllFalse(tag, doubtful))) {
            std::array<std::uint8_t, 8> bits{};
            hn::StoreMaskBits(tag, doubtful, bits.data());
            const std::uint32_t real = (1U << std::min(raw.wanted, lanes)) - 1;
            redo_normals(raw.vertex, real & (bits[0] | static_cast<std::uint32_t>(bits[1]) << 8));
        }
    }

    HWY_NOINLINE void redo_normals(std::uint32_t vertex, std::uint32_t lane_bits) {
        for (; lane_bits != 0; lane_bits >>= 1, ++vertex) {
            if ((lane_bits & 1) != 0) {
                normals_[vertex] = CarefulNormals(set_, patch_).at(layout_.parameter(vertex));
            }
        }
    }

    [[nodiscard]] const glm::dvec3& point(std::size_t place) const {
        return set_.points()[set_.net(patch_)[place]];
    }

    const PatchSet& set_;
    const Patch& patch_;
    const BasisTables& bases_;
    const PatchLayout layout_;
    const glm::dvec3 origin_;
    glm::vec3* const positions_;
    glm::vec3* const normals_;
    const std::uint32_t room_;
    std::array<StreamedArray, 2>* const streams_;
    const std::uint32_t first_vertex_;
    std::array<Padded<double>, max_net_points> net_;  ///< Only for a patch without weights.
};

}  // namespace

void write_parts(const PatchSet& set, const BasisTables& bases, Mesh& mesh,
                 std::span<const MeshPatch> parts) {
    MeshArray<float> scratch;  // Its allocator aligns it for any vector.
    // The caller may have dropped or reordered parts, so only a plain sequence is spilt into.
    const auto has_gap = [](const MeshPatch& a, const MeshPatch& b) {
        return a.first_vertex + a.vertex_count != b.first_vertex;
    };
    const bool is_sequence = std::ranges::adjacent_find(parts, has_gap) == parts.end();
    const std::uint32_t end = parts.back().first_vertex + parts.back().vertex_count;
    const std::uint32_t most =
        std::ranges::max_element(parts, {}, &MeshPatch::vertex_count)->vertex_count;
    if (is_sequence && mesh.positions.size() >= least_streamed_mesh &&
        most <= largest_streamed_patch) {
        std::array streams{StreamedArray(mesh.positions, parts.front().first_vertex, most),
                           StreamedArray(mesh.normals, parts.front().first_vertex, most)};
        for (const MeshPatch& part : parts) {
            const Target target{streams[0].begin_patch(part.first_vertex),
                                streams[1].begin_patch(part.first_vertex), most + lanes, &streams};
            PatchWriter(set, bases, mesh, part, target).write(scratch);
        }
        streams[0].finish(end);
        streams[1].finish(end);
        return;
    }
    for (const MeshPatch& part : parts) {
        const Target target{&mesh.positions[part.first_vertex], &mesh.normals[part.first_vertex],
                            is_sequence ? end - part.first_vertex : part.vertex_count};
        PatchWriter(set, bases, mesh, part, target).write(scratch);
    }
}

std::int64_t target() {
    return HWY_TARGET;
}

}  // namespace patchloom::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace patchloom::cpu {

HWY_EXPORT(write_parts);
HWY_EXPORT(target);

void write_vertices(const PatchSet& set, const BasisTables& bases, Mesh& mesh,
                    std::span<const MeshPatch> parts) {
    HWY_DYNAMIC_DISPATCH(write_parts)(set, bases, mesh, parts);
}

std::int64_t active_target() {
    return HWY_DYNAMIC_DISPATCH(target)();
}

}  // namespace patchloom::cpu
#endif
