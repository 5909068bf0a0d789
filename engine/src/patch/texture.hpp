#pragma once

#include <glm/common.hpp>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

using TextureCorners = std::array<glm::vec2, 4>;

/// Exact at the corners, so that neighbours agree there.
inline glm::vec2 texture_at(const TextureCorners& c, const glm::vec2& own) {
    return glm::mix(glm::mix(c[0], c[1], own.x), glm::mix(c[3], c[2], own.x), own.y);
}

/// Of the part of a patch between two corners in its own (u,v).
inline TextureCorners texture_between(const TextureCorners& c, const glm::vec2& from,
                                      const glm::vec2& to) {
    return {texture_at(c, from), texture_at(c, {to.x, from.y}), texture_at(c, to),
            texture_at(c, {from.x, to.y})};
}

}  // namespace patchloom
