#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include <glm/vec2.hpp>
#include <glm/vec4.hpp>

#include "patchloom/core/result.hpp"

namespace patchloom::demo {

using Pixel = glm::vec<4, std::uint8_t>;

struct Picture {
    glm::uvec2 size{0};
    std::vector<Pixel> pixels;  ///< sRGB and alpha, in rows from the top.
};

Result<std::vector<std::byte>> png_of(const Picture& picture);
Status write_png(const std::filesystem::path& path, const Picture& picture);

}  // namespace patchloom::demo
