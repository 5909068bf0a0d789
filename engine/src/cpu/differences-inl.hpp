// Differences of control points, with a point's coordinates side by side in one vector. They are
// taken in double and only then rounded. Highway includes this once for each instruction set.
#if defined(PATCHLOOM_CPU_DIFFERENCES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PATCHLOOM_CPU_DIFFERENCES_INL
#undef PATCHLOOM_CPU_DIFFERENCES_INL
#else
#define PATCHLOOM_CPU_DIFFERENCES_INL
#endif

#include <hwy/highway.h>

#include "cpu/float_nets.hpp"

HWY_BEFORE_NAMESPACE();
namespace patchloom::cpu::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Padded to the width of a vector.
template <class Number>
struct alignas(4 * sizeof(Number)) Padded {
    Number x, y, z, zero;
};

template <std::size_t Capacity>
class Differences {
public:
    HWY_INLINE void add(const Padded<double>& to, const Padded<double>& from) {
        constexpr hn::CappedTag<double, 4> wide;
        constexpr hn::Rebind<float, decltype(wide)> narrow;
        auto* const out = reinterpret_cast<float*>(&values_[count_++]);
        for (std::size_t k = 0; k < 4; k += hn::Lanes(wide)) {
            const auto gap = hn::Sub(hn::Load(wide, reinterpret_cast<const double*>(&to) + k),
                                     hn::Load(wide, reinterpret_cast<const double*>(&from) + k));
            hn::Store(hn::DemoteTo(narrow, gap), narrow, out + k);
        }
    }

    /// Makes the largest coordinate 1. Normals do not mind, and the size of Su × Sv then says how
    /// far it can be trusted.
    HWY_INLINE void normalise() {
        constexpr hn::CappedTag<float, 4> four;
        auto* const all = reinterpret_cast<float*>(values_.data());
        const std::size_t end = 4 * count_;
        auto largest = hn::Set(four, 1e-36F);
        for (std::size_t k = 0; k < end; k += hn::Lanes(four)) {
            largest = hn::Max(largest, hn::Abs(hn::Load(four, all + k)));
        }
        const auto scale = hn::Div(hn::Set(four, 1.0F), hn::MaxOfLanes(four, largest));
        for (std::size_t k = 0; k < end; k += hn::Lanes(four)) {
            hn::Store(hn::Mul(scale, hn::Load(four, all + k)), four, all + k);
        }
    }

    [[nodiscard]] const Padded<float>* from(std::size_t first) const { return &values_[first]; }

private:
    std::size_t count_ = 0;
    std::array<Padded<float>, Capacity> values_;
};

}  // namespace patchloom::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
