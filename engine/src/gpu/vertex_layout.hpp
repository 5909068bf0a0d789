#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>

namespace patchloom::gpu {

/// Which arrays follow the positions and normals in the vertex buffer, in this order.
struct VertexLayout {
    bool uvs = false;
    bool ids = false;
    bool tangents = false;
    bool compact = false;

    /// The bytes of one vertex in each array, by binding.
    [[nodiscard]] std::array<std::uint32_t, 5> strides() const {
        return {12, compact ? 4U : 12U, uvs ? 8U : 0U, ids ? 8U : 0U, tangents ? 16U : 0U};
    }
    [[nodiscard]] std::uint64_t bytes() const {
        const auto each = strides();
        return std::accumulate(each.begin(), each.end(), 0U);
    }

    /// Or of the two triangles that a vertex may bring, if they take more.
    [[nodiscard]] std::uint64_t most_bytes() const { return std::max<std::uint64_t>(bytes(), 24); }
};

}  // namespace patchloom::gpu
