// Lanes hold neighbouring vertices of a row. Each column of the inner grid is first reduced to
// three curves in v (the surface, Su and Sv), so a vertex costs O(degree), not O(degree²).
// Highway compiles this file once for each instruction set.
#include "cpu/kernels.hpp"

#include <algorithm>
#include <cstring>
#include <optional>

#include "cpu/careful_normals.hpp"
#include "cpu/float_nets.hpp"
#include "mesh/patch_layout.hpp"

// Sizeless vectors cannot be members of a struct. Those processors get NEON or plain code.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace patchloom::cpu::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<float, max_lanes>;
using Floats = hn::Vec<Tag>;
constexpr Tag tag;
constexpr auto lanes = static_cast<std::uint32_t>(hn::MaxLanes(tag));

// Below this |Su × Sv|², with both scaled as Differences are, rounding could turn a normal 0.05°.
constexpr float doubtful_below = 0x1p-18F;

/// One point for each lane.
struct Points {
    Floats x, y, z;
};

HWY_INLINE Points spread(const glm::vec3& p) {
    return {hn::Set(tag, p.x), hn::Set(tag, p.y), hn::Set(tag, p.z)};
}

HWY_INLINE Points scaled(Floats k, const Points& p) {
    return {hn::Mul(k, p.x), hn::Mul(k, p.y), hn::Mul(k, p.z)};
}

HWY_INLINE Points add_scaled(const Points& sum, Floats k, const Points& p) {
    return {hn::MulAdd(k, p.x, sum.x), hn::MulAdd(k, p.y, sum.y), hn::MulAdd(k, p.z, sum.z)};
}

HWY_INLINE Points moved(const Points& p, const glm::vec3& by) {
    const Points q = spread(by);
    return {hn::Add(p.x, q.x), hn::Add(p.y, q.y), hn::Add(p.z, q.z)};
}

HWY_INLINE Points cross(const Points& a, const Points& b) {
    return {hn::MulSub(a.y, b.z, hn::Mul(a.z, b.y)), hn::MulSub(a.z, b.x, hn::Mul(a.x, b.z)),
            hn::MulSub(a.x, b.y, hn::Mul(a.y, b.x))};
}

HWY_INLINE Floats reciprocal_sqrt(Floats x) {
#if HWY_ARCH_X86 && HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128
    // One Newton step takes the hardware's 12 bits to 22.
    const Floats y = hn::ApproximateReciprocalSqrt(x);
    const Floats half_y = hn::Mul(y, hn::Set(tag, 0.5F));
    return hn::Mul(half_y, hn::NegMulAdd(hn::Mul(x, y), y, hn::Set(tag, 3.0F)));
#else
    return hn::Div(hn::Set(tag, 1.0F), hn::Sqrt(x));
#endif
}

/// One curve, at consecutive steps from `step`.
HWY_INLINE Points along_curve(const glm::vec3* points, std::uint32_t degree, BasisRows basis,
                              std::uint32_t step) {
    Points sum = scaled(hn::LoadU(tag, basis.row(0) + step), spread(points[0]));
    for (std::uint32_t i = 1; i <= degree; ++i) {
        sum = add_scaled(sum, hn::LoadU(tag, basis.row(i) + step), spread(points[i]));
    }
    return sum;
}

/// A curve for each lane, all at one step.
HWY_INLINE Points down_columns(const Points* points, std::uint32_t degree, BasisRows basis,
                               std::uint32_t step) {
    Points sum = scaled(hn::Set(tag, basis.row(0)[step]), points[0]);
    for (std::uint32_t j = 1; j <= degree; ++j) {
        sum = add_scaled(sum, hn::Set(tag, basis.row(j)[step]), points[j]);
    }
    return sum;
}

/// Writes one patch's vertices, in rising order. A row's last vector may spill into the vertices
/// that come next, which are then overwritten, but never past the patch.
class PatchWriter {
public:
    PatchWriter(const PatchSet& set, const BasisTables& bases, Mesh& mesh, const MeshPatch& part)
        : set_(set),
          patch_(set.patches()[part.patch]),
          bases_(bases),
          layout_{mesh.level},
          origin_(mesh.origin),
          positions_(&mesh.positions[part.first_vertex]),
          normals_(&mesh.normals[part.first_vertex]),
          vertex_count_(part.vertex_count) {}

    void write(MeshArray<float>& scratch) {
        for (std::uint32_t side = 0; side < side_count; ++side) {
            write_edge_positions(side);
        }
        if (patch_.degree_u == 3 && patch_.degree_v == 3) {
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
    void write_surface(MeshArray<float>& scratch) {
        for (std::uint32_t side = 0; side < side_count; ++side) {
            write_side_normals<Degree>(side);
        }
        if (layout_.inner_width() > 0) {
            write_inner_grid<Degree>(scratch);
        }
    }

    /// Never inlined: every patch on an edge runs these same instructions on the same numbers.
    HWY_NOINLINE void write_edge_positions(std::uint32_t side) {
        const Side& use = patch_.sides[side];
        const Edge& edge = set_.edges()[use.edge];
        const auto indices = set_.curve(edge);
        const AnchoredPoints<max_curve_points> curve(set_.points(), indices, origin_);
        const BasisRows basis =
            use.reversed ? bases_.backward(edge.degree) : bases_.forward(edge.degree);
        const std::uint32_t first = side * layout_.level;
        for (std::uint32_t step = 0; step < layout_.level; step += lanes) {
            store(moved(along_curve(curve.offsets.data(), edge.degree, basis, step), curve.anchor),
                  positions_, first + step);
        }
        positions_[first] = point(SideWalk(patch_, side).at(0)) - origin_;
    }

    template <std::uint32_t Degree>
    HWY_INLINE void write_side_normals(std::uint32_t side) {
        const SideWalk walk(patch_, side);
        const std::uint32_t degree = Degree == any_degree ? walk.degree() : Degree;
        // Beside a collapsed side, the tangent along it tends to that of the row inside.
        const std::uint32_t row = set_.edges()[patch_.sides[side].edge].collapsed ? 1 : 0;
        const Differences<max_curve_points> along(degree, 1, [&](std::uint32_t i, std::uint32_t) {
            return point(walk.at(i + 1, row)) - point(walk.at(i, row));
        });
        const Differences<max_curve_points> inward(
            degree + 1, 1, [&](std::uint32_t i, std::uint32_t) {
                return point(walk.at(i, 1)) - point(walk.at(i));
            });
        for (std::uint32_t step = 0; step < layout_.level; step += lanes) {
            store_normals(
                along_curve(along.values.data(), degree - 1, bases_.forward(degree - 1), step),
                along_curve(inward.values.data(), degree, bases_.forward(degree), step),
                side * layout_.level + step, layout_.level - step);
        }
    }

    template <std::uint32_t Degree>
    HWY_INLINE void write_inner_grid(MeshArray<float>& scratch) {
        const std::uint32_t n = Degree == any_degree ? patch_.degree_u : Degree;
        const std::uint32_t m = Degree == any_degree ? patch_.degree_v : Degree;
        const AnchoredPoints<max_net_points> net(set_.points(), set_.net(patch_), origin_);
        const Differences<max_net_points> du(n, m + 1, [&](std::uint32_t i, std::uint32_t j) {
            return point(j * (n + 1) + i + 1) - point(j * (n + 1) + i);
        });
        const Differences<max_net_points> dv(n + 1, m, [&](std::uint32_t i, std::uint32_t j) {
            return point((j + 1) * (n + 1) + i) - point(j * (n + 1) + i);
        });

        // For each vector of columns: m + 1 points of the surface, m + 1 of Su, and m of Sv.
        const std::uint32_t width = layout_.inner_width();
        const std::size_t vectors = (width + lanes - 1) / lanes;
        scratch.resize(vectors * (3 * m + 2) * 3 * lanes);
        auto* const columns = reinterpret_cast<Points*>(scratch.data());

        Points* next = columns;
        for (std::uint32_t step = 1; step <= width; step += lanes) {
            for (std::size_t j = 0; j <= m; ++j) {
                *next++ = along_curve(&net.offsets[j * (n + 1)], n, bases_.forward(n), step);
            }
            for (std::size_t j = 0; j <= m; ++j) {
                *next++ = along_curve(&du.values[j * n], n - 1, bases_.forward(n - 1), step);
            }
            for (std::size_t j = 0; j < m; ++j) {
                *next++ = along_curve(&dv.values[j * (n + 1)], n, bases_.forward(n), step);
            }
        }

        const BasisRows basis = bases_.forward(m);
        const BasisRows lower_basis = bases_.forward(m - 1);
        for (std::uint32_t row = 1; row <= width; ++row) {
            const std::uint32_t first = layout_.inner_vertex({1, row});
            const Points* surface = columns;
            for (std::uint32_t column = 0; column < width; column += lanes) {
                const Points* su = surface + m + 1;
                const Points* sv = su + m + 1;
                store(moved(down_columns(surface, m, basis, row), net.anchor), positions_,
                      first + column);
                store_normals(down_columns(su, m, basis, row),
                              down_columns(sv, m - 1, lower_basis, row), first + column,
                              width - column);
                surface = sv + m;
            }
        }
    }

    HWY_INLINE void store(const Points& p, glm::vec3* array, std::uint32_t vertex) const {
        if (HWY_LIKELY(vertex + lanes <= vertex_count_)) {
            hn::StoreInterleaved3(p.x, p.y, p.z, tag, reinterpret_cast<float*>(array + vertex));
        } else {
            std::array<float, std::size_t{3} * lanes> whole;
            hn::StoreInterleaved3(p.x, p.y, p.z, tag, whole.data());
            std::memcpy(&array[vertex].x, whole.data(), (vertex_count_ - vertex) * sizeof(*array));
        }
    }

    /// `wanted` says how many lanes, at most, hold real vertices.
    HWY_INLINE void store_normals(const Points& su, const Points& sv, std::uint32_t vertex,
                                  std::uint32_t wanted) {
        const Points n = cross(su, sv);
        const Floats square = hn::MulAdd(n.x, n.x, hn::MulAdd(n.y, n.y, hn::Mul(n.z, n.z)));
        const Floats least = hn::Set(tag, doubtful_below);
        store(scaled(reciprocal_sqrt(hn::Max(square, least)), n), normals_, vertex);

        const auto doubtful =
            hn::And(hn::Lt(square, least), hn::FirstN(tag, std::min(wanted, lanes)));
        if (HWY_UNLIKELY(!hn::AllFalse(tag, doubtful))) {
            std::array<std::uint8_t, 8> bits{};
            hn::StoreMaskBits(tag, doubtful, bits.data());
            redo_normals(vertex, bits[0] | static_cast<std::uint32_t>(bits[1]) << 8);
        }
    }

    HWY_NOINLINE void redo_normals(std::uint32_t vertex, std::uint32_t lane_bits) {
        if (!careful_) {
            careful_.emplace(set_, patch_);
        }
        for (; lane_bits != 0; lane_bits >>= 1, ++vertex) {
            if ((lane_bits & 1) != 0) {
                normals_[vertex] = careful_->at(layout_.parameter(vertex));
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
    const std::uint32_t vertex_count_;
    std::optional<CarefulNormals> careful_;
};

}  // namespace

void write_parts(const PatchSet& set, const BasisTables& bases, Mesh& mesh,
                 std::span<const MeshPatch> parts) {
    MeshArray<float> scratch;  // Its allocator aligns it for any vector.
    for (const MeshPatch& part : parts) {
        PatchWriter(set, bases, mesh, part).write(scratch);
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
