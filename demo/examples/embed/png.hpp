#pragma once

#include <cstdint>
#include <span>
#include <vector>

/// Uncompressed, so that the example needs no image library. Rows of RGBA, each under 64 KiB.
std::vector<std::uint8_t> encode_png(std::span<const std::uint8_t> pixels, std::uint32_t width);
