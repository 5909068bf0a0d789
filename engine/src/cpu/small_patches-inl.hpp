// A patch of a few vertices would leave most lanes empty, and spend its time preparing them. So it
// is evaluated a vertex at a time, in double. Highway includes this once for each instruction set.
#if defined(PATCHLOOM_CPU_SMALL_PATCHES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PATCHLOOM_CPU_SMALL_PATCHES_INL
#undef PATCHLOOM_CPU_SMALL_PATCHES_INL
#else
#define PATCHLOOM_CPU_SMALL_PATCHES_INL
#endif

#include <glm/geometric.hpp>
#include <hwy/highway.h>

#include "mesh/patch_layout.hpp"

HWY_BEFORE_NAMESPACE();
namespace patchloom::cpu::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// With AVX-512, the vector kernels draw level between this rate and 8.
inline constexpr std::uint32_t highest_small_rate = 6;

/// A point or a difference, in as few vectors as hold it. The lanes are x, y, y and z, so that
/// loading it reads nothing past its end.
class WidePoint {
public:
    WidePoint() = default;
    HWY_INLINE explicit WidePoint(const glm::dvec3& p) {
        for (std::size_t k = 0; k < count; ++k) {
            parts_[k] = load_part(reinterpret_cast<const double*>(&p), k);
        }
    }

    HWY_INLINE WidePoint operator-(const WidePoint& other) const {
        WidePoint result;
        for (std::size_t k = 0; k < count; ++k) {
            result.parts_[k] = hn::Sub(parts_[k], other.parts_[k]);
        }
        return result;
    }

    /// Of the first `Terms` points.
    template <std::size_t Terms>
    HWY_INLINE static WidePoint blend(const std::array<double, 4>& weights,
                                      const WidePoint* points) {
        WidePoint sum;
        for (std::size_t k = 0; k < count; ++k) {
            sum.parts_[k] = hn::Mul(hn::Set(wide, weights[0]), points[0].parts_[k]);
            for (std::size_t i = 1; i < Terms; ++i) {
                sum.parts_[k] =
                    hn::MulAdd(hn::Set(wide, weights[i]), points[i].parts_[k], sum.parts_[k]);
            }
        }
        return sum;
    }

    HWY_INLINE void add_squares_of(const WidePoint& other) {
        for (std::size_t k = 0; k < count; ++k) {
            parts_[k] = hn::MulAdd(other.parts_[k], other.parts_[k], parts_[k]);
        }
    }

    [[nodiscard]] HWY_INLINE glm::dvec3 xyz() const {
        alignas(4 * sizeof(double)) std::array<double, 4> padded;
        for (std::size_t k = 0; k < count; ++k) {
            hn::Store(parts_[k], wide, padded.data() + k * width);
        }
        return {padded[0], padded[1], padded[3]};
    }

private:
    using Wide = hn::CappedTag<double, 4>;
    static constexpr Wide wide{};
    static constexpr std::size_t width = hn::MaxLanes(wide);
    static constexpr std::size_t count = 4 / width;

    HWY_INLINE static hn::Vec<Wide> load_part(const double* p, [[maybe_unused]] std::size_t k) {
#if HWY_CAP_GE256
        const hn::Half<Wide> half;
        return hn::Combine(wide, hn::LoadU(half, p + 1), hn::LoadU(half, p));
#else
        return hn::LoadU(wide, p + (k * width + 1) / 2);
#endif
    }

    hn::Vec<Wide>
        parts_[count];  // NOLINT(modernize-avoid-c-arrays): a template would drop its alignment.
};

/// The Bernstein polynomials of that degree, by rate and by step.
template <std::size_t Degree>
static constexpr auto small_basis = [] {
    std::array<std::array<std::array<double, 4>, highest_small_rate>, highest_small_rate + 1>
        table{};
    for (std::uint32_t rate = 1; rate <= highest_small_rate; ++rate) {
        for (std::uint32_t step = 0; step < rate; ++step) {
            std::array<double, 4>& values = table[rate][step] = {1};
            for (std::size_t degree = 1; degree <= Degree; ++degree) {
                for (std::size_t i = degree + 1; i-- > 0;) {
                    values[i] =
                        (values[i] * (rate - step) + (i > 0 ? values[i - 1] : 0) * step) / rate;
                }
            }
        }
    }
    return table;
}();

/// Whether write_short_edge serves it. That depends on the edge alone, so all its patches agree.
HWY_INLINE bool is_short_edge(const Edge& edge, std::uint32_t rate) {
    return rate <= highest_small_rate && !edge.rational && (edge.degree == 2 || edge.degree == 3);
}

/// The vertices between a side's corners. Never inlined: every patch on the edge runs these same
/// instructions on the same numbers.
template <std::size_t Degree>
HWY_NOINLINE void write_short_edge(const PatchSet& set, const Side& side, std::uint32_t rate,
                                   const glm::dvec3& origin, glm::vec3* corner) {
    const std::uint32_t* const indices = set.curve(set.edges()[side.edge]).data();
    // From its first point, so that every vertex of a pole is exactly its corners' own.
    const WidePoint from(set.points()[indices[0]]);
    const WidePoint to_origin = WidePoint(origin) - from;
    std::array<WidePoint, Degree + 1> curve;
    for (std::size_t i = 0; i <= Degree; ++i) {
        curve[i] = WidePoint(set.points()[indices[i]]) - from;
    }
    for (std::uint32_t k = 1; k < rate; ++k) {
        corner[side.reversed ? rate - k : k] =
            (WidePoint::blend<Degree + 1>(small_basis<Degree>[rate][k], curve.data()) - to_origin)
                .xyz();
    }
}

/// The normals and inner positions of a patch with no weights, of that degree both ways.
template <std::size_t Degree>
class SmallPatch {
public:
    HWY_INLINE SmallPatch(const PatchSet& set, const Patch& patch) {
        const std::uint32_t* const indices = set.net(patch).data();
        first_ = set.points()[indices[0]];
        const WidePoint first(first_);
        const WidePoint zero(glm::dvec3(0));
        std::array squares{zero, zero};  // Two, to halve the wait.
        HWY_UNROLL(16)
        for (std::size_t k = 0; k < net_.size(); ++k) {
            net_[k] = WidePoint(set.points()[indices[k]]) - first;
            squares[k % 2].add_squares_of(net_[k]);
        }
        per_area_ = 1 / (glm::dot(squares[0].xyz() + squares[1].xyz(), glm::dvec3(1)) + 1e-300);
    }

    /// False if some normal needs more care, as at a pole.
    HWY_INLINE bool write(const PatchLayout& layout, const glm::dvec3& origin, glm::vec3* positions,
                          glm::vec3* normals) {
        write_side<0, 1, row>(layout.sides[0], normals);
        write_side<Degree, row, -1>(layout.sides[1], normals);
        write_side<row * row - 1, -1, -row>(layout.sides[2], normals);
        write_side<row * Degree, -row, 1>(layout.sides[3], normals);
        positions += layout.ring_size();
        for (std::uint32_t y = 1; y < layout.inner.y; ++y) {
            write_row(layout.inner, y, first_ - origin, positions, normals);
        }
        return is_plain_;
    }

private:
    static constexpr int row = Degree + 1;
    using Curve = std::array<WidePoint, row>;

    HWY_INLINE static WidePoint point_of(const Curve& curve, std::uint32_t rate, std::uint32_t k) {
        return WidePoint::blend<row>(small_basis<Degree>[rate][k], curve.data());
    }

    HWY_INLINE static WidePoint tangent_of(const Curve& curve, std::uint32_t rate,
                                           std::uint32_t k) {
        Curve legs;
        for (std::size_t i = 0; i < Degree; ++i) {
            legs[i] = curve[i + 1] - curve[i];
        }
        return WidePoint::blend<Degree>(small_basis<Degree - 1>[rate][k], legs.data());
    }

    HWY_INLINE glm::vec3 normal_of(const WidePoint& su, const WidePoint& sv) {
        const glm::vec3 normal = glm::cross(su.xyz(), sv.xyz()) * per_area_;
        const float square = glm::dot(normal, normal);
        // No partial's magnitude is over twice the root of that area, so a normal that passes is
        // significant, as patch/singular_normals.hpp says.
        is_plain_ &= square > 0x1p-30F;
        return normal * (1 / std::sqrt(square + 1e-30F));
    }

    /// The steps are through the net, as SideWalk's are.
    template <int Corner, int Along, int Inward>
    HWY_INLINE void write_side(std::uint32_t rate, glm::vec3*& normals) {
        Curve side;
        Curve inward;
        for (int i = 0; i < row; ++i) {
            side[i] = net_[Corner + i * Along];
            inward[i] = net_[Corner + i * Along + Inward] - side[i];
        }
        *normals++ = normal_of(side[1] - side[0], inward[0]);
        for (std::uint32_t k = 1; k < rate; ++k) {
            *normals++ = normal_of(tangent_of(side, rate, k), point_of(inward, rate, k));
        }
    }

    HWY_INLINE void write_row(glm::uvec2 rates, std::uint32_t y, const glm::dvec3& offset,
                              glm::vec3*& positions, glm::vec3*& normals) {
        Curve surface;
        Curve sv;
        for (std::size_t i = 0; i < row; ++i) {
            Curve column;
            for (std::size_t j = 0; j < row; ++j) {
                column[j] = net_[j * row + i];
            }
            surface[i] = point_of(column, rates.y, y);
            sv[i] = tangent_of(column, rates.y, y);
        }
        for (std::uint32_t x = 1; x < rates.x; ++x) {
            *positions++ = offset + point_of(surface, rates.x, x).xyz();
            *normals++ = normal_of(tangent_of(surface, rates.x, x), point_of(sv, rates.x, x));
        }
    }

    glm::dvec3 first_;
    std::array<WidePoint, row * row> net_;  // From the first.
    double per_area_;                       // Of the sum of their squares.
    bool is_plain_ = true;
};

}  // namespace patchloom::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
