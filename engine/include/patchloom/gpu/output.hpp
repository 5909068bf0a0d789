// Where a mesh goes on the device. Each attribute is a tightly packed array of its own:
//
//     binding  attribute  format
//        0     position   R32G32B32_SFLOAT
//        1     normal     R32G32B32_SFLOAT     Unit. If compact, R16G16_SNORM.
//        2     (u,v)      R32G32_SFLOAT        This and the rest only if asked for.
//        3     id         R32G32_UINT          The patch or its material, and the instance.
//        4     tangent    R32G32B32A32_SFLOAT  Unit, along u and square to the normal.
//                                              w × cross(normal, tangent) points along v.
#pragma once

#include <cstdint>
#include <span>

#include <vulkan/vulkan_core.h>

namespace patchloom::gpu {

struct BufferRange {
    VkBuffer buffer = VK_NULL_HANDLE;
    VkDeviceSize offset = 0;
    VkDeviceSize size = 0;
};

/// The output for consecutive pieces: patches, or parts of those that were split.
struct Batch {
    std::uint32_t first_piece = 0;
    std::uint32_t piece_count = 0;
    std::uint32_t vertex_count = 0;
    std::uint32_t triangle_count = 0;
    BufferRange positions{};
    BufferRange normals{};
    BufferRange uvs{};  ///< This and the next two are empty unless asked for.
    BufferRange ids{};
    BufferRange tangents{};
    BufferRange indices{};  ///< Three uint32 for each triangle, counted within the batch.
};

/// What buffers of your own must be. They may have any further usage.
struct OutputSizes {
    static constexpr VkBufferUsageFlags vertex_usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                                                       VK_BUFFER_USAGE_TRANSFER_SRC_BIT |
                                                       VK_BUFFER_USAGE_VERTEX_BUFFER_BIT;
    static constexpr VkBufferUsageFlags index_usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                                                      VK_BUFFER_USAGE_TRANSFER_SRC_BIT |
                                                      VK_BUFFER_USAGE_INDEX_BUFFER_BIT;
    static constexpr VkDeviceSize offset_alignment = 256;

    VkDeviceSize vertex_bytes = 0;
    VkDeviceSize index_bytes = 0;
};

/// They stay yours, and must outlive the commands that use them. One left empty is allocated.
struct OutputBuffers {
    BufferRange vertices{};
    BufferRange indices{};
};

struct OutputOptions {
    bool ids = false;
    bool tangents = false;

    /// One for each patch, as its id. Without them, that is its index in PatchSet::patches().
    std::span<const std::uint32_t> materials{};

    OutputBuffers buffers{};

    /// Normals take 4 bytes, so a vertex takes 16, and turn by under 0.005°. Positions stay exact.
    /// A shader reads them with unfolded_normal() from patchloom/compact_normal.glsl.
    bool compact = false;
};

}  // namespace patchloom::gpu
