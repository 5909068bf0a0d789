#pragma once

#include <cstdint>

namespace patchloom::demo {

/// The id of a part's instance is its number, and these in its high bits. surface.frag has a copy.
namespace mark {
inline constexpr std::uint32_t sheet = 1U << 31;  ///< It is open, so a section does not cap it.
inline constexpr std::uint32_t transparent = 1U << 30;
inline constexpr std::uint32_t selected = 1U << 29;
inline constexpr std::uint32_t many_colours = 1U << 28;  ///< So its cap is grey.
}  // namespace mark

}  // namespace patchloom::demo
