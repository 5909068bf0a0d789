// Points with one in each lane. Highway includes this once for each instruction set.
#if defined(PATCHLOOM_CPU_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PATCHLOOM_CPU_LANES_INL
#undef PATCHLOOM_CPU_LANES_INL
#else
#define PATCHLOOM_CPU_LANES_INL
#endif

#include <glm/vec4.hpp>
#include <hwy/highway.h>

#include "cpu/basis_tables.hpp"
#include "cpu/differences-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace patchloom::cpu::HWY_NAMESPACE {

using Tag = hn::CappedTag<float, max_lanes>;
using Floats = hn::Vec<Tag>;
inline constexpr Tag tag;
inline constexpr auto lanes = static_cast<std::uint32_t>(hn::MaxLanes(tag));

struct Points {
    Floats x, y, z;
};

/// (w P, w).
struct WeightedPoints {
    Points p;
    Floats w;
};

HWY_INLINE Points spread(const glm::vec3& p) {
    return {hn::Set(tag, p.x), hn::Set(tag, p.y), hn::Set(tag, p.z)};
}
HWY_INLINE Points spread(const Padded<float>& p) {
    return {hn::Set(tag, p.x), hn::Set(tag, p.y), hn::Set(tag, p.z)};
}
HWY_INLINE WeightedPoints spread(const glm::vec4& p) {
    return {{hn::Set(tag, p.x), hn::Set(tag, p.y), hn::Set(tag, p.z)}, hn::Set(tag, p.w)};
}

HWY_INLINE Points scaled(Floats k, const Points& p) {
    return {hn::Mul(k, p.x), hn::Mul(k, p.y), hn::Mul(k, p.z)};
}
HWY_INLINE WeightedPoints scaled(Floats k, const WeightedPoints& p) {
    return {scaled(k, p.p), hn::Mul(k, p.w)};
}

HWY_INLINE Points add_scaled(const Points& sum, Floats k, const Points& p) {
    return {hn::MulAdd(k, p.x, sum.x), hn::MulAdd(k, p.y, sum.y), hn::MulAdd(k, p.z, sum.z)};
}
HWY_INLINE WeightedPoints add_scaled(const WeightedPoints& sum, Floats k, const WeightedPoints& p) {
    return {add_scaled(sum.p, k, p.p), hn::MulAdd(k, p.w, sum.w)};
}

HWY_INLINE Points moved(const Points& p, const glm::vec3& by) {
    const Points q = spread(by);
    return {hn::Add(p.x, q.x), hn::Add(p.y, q.y), hn::Add(p.z, q.z)};
}

HWY_INLINE Points projected(const WeightedPoints& p, float scale) {
    return scaled(hn::Div(hn::Set(tag, scale), p.w), p.p);
}

/// From one point to another.
HWY_INLINE Points between(const WeightedPoints& from, const WeightedPoints& to) {
    return add_scaled(projected(to, 1), hn::Div(hn::Set(tag, -1.0F), from.w), from.p);
}

HWY_INLINE Points cross(const Points& a, const Points& b) {
    return {hn::MulSub(a.y, b.z, hn::Mul(a.z, b.y)), hn::MulSub(a.z, b.x, hn::Mul(a.x, b.z)),
            hn::MulSub(a.x, b.y, hn::Mul(a.y, b.x))};
}

HWY_INLINE Floats squared(const Points& p) {
    return hn::MulAdd(p.x, p.x, hn::MulAdd(p.y, p.y, hn::Mul(p.z, p.z)));
}

/// Su × Sv, for the vertices from `vertex` on. At most `wanted` lanes hold real ones.
struct RawNormals {
    HWY_INLINE RawNormals(const Points& su, const Points& sv, std::uint32_t first,
                          std::uint32_t count)
        // Left unset, it would need an implicit constructor, which GCC cannot compile for NEON.
        : n{su.x, su.y, su.z} {
        set(su, sv, first, count);
    }

    /// A vector at a time: GCC copies whole structs through memory.
    HWY_INLINE void set(const Points& su, const Points& sv, std::uint32_t first,
                        std::uint32_t count) {
        const Points product = cross(su, sv);
        n.x = product.x;
        n.y = product.y;
        n.z = product.z;
        square = squared(product);
        vertex = first;
        wanted = count;
    }

    Points n;
    Floats square;
    std::uint32_t vertex;
    std::uint32_t wanted;
};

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
template <class Point>
HWY_INLINE auto along_curve(const Point* points, std::uint32_t degree, BasisRows basis,
                            std::uint32_t step) {
    auto sum = scaled(hn::LoadU(tag, basis.row(0) + step), spread(points[0]));
    for (std::uint32_t i = 1; i <= degree; ++i) {
        sum = add_scaled(sum, hn::LoadU(tag, basis.row(i) + step), spread(points[i]));
    }
    return sum;
}

/// A curve for each lane, all at one step.
template <class Lanes>
HWY_INLINE Lanes down_columns(const Lanes* points, std::uint32_t degree, BasisRows basis,
                              std::uint32_t step) {
    Lanes sum = scaled(hn::Set(tag, basis.row(0)[step]), points[0]);
    for (std::uint32_t j = 1; j <= degree; ++j) {
        sum = add_scaled(sum, hn::Set(tag, basis.row(j)[step]), points[j]);
    }
    return sum;
}

}  // namespace patchloom::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
