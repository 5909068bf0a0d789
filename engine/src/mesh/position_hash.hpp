#pragma once

#include <bit>
#include <cstdint>

#include <glm/vec3.hpp>

#include "core/index_table.hpp"

namespace patchloom {

inline std::uint64_t hash_position(const glm::vec3& position) {
    // Adding zero turns −0 into +0, which it equals.
    const auto bits = [](float value) { return std::bit_cast<std::uint32_t>(value + 0.0F); };
    return hash_combine(hash_combine(hash_combine(0, bits(position.x)), bits(position.y)),
                        bits(position.z));
}

}  // namespace patchloom
