#pragma once

#include <algorithm>
#include <array>

#include "core/failure.hpp"
#include "gpu/vulkan_api.hpp"
#include "patchloom/gpu/output.hpp"

namespace patchloom::gpu {

/// Writes value_of(0), value_of(1) and so on to an array, from number `first`. Values go into the
/// command buffer itself, so frames in flight cannot overwrite each other's.
template <class ValueOf>
void record_update(const DeviceApi& vk, VkCommandBuffer commands, const BufferRange& range,
                   std::uint32_t first, std::size_t count, const ValueOf& value_of) {
    using Stored = decltype(value_of(count));
    if ((first + count) * sizeof(Stored) > range.size) {
        fail(ErrorCode::invalid_argument, "there are {}, so there is no room for {} from number {}",
             range.size / sizeof(Stored), count, first);
    }
    vk.barrier(commands, use::anything, use::transfer);
    std::array<Stored, 16384 / sizeof(Stored)> chunk;
    for (std::size_t done = 0; done < count; done += chunk.size()) {
        const std::size_t size = std::min(chunk.size(), count - done);
        for (std::size_t i = 0; i < size; ++i) {
            chunk[i] = value_of(done + i);
        }
        vk.vkCmdUpdateBuffer(commands, range.buffer, range.offset + (first + done) * sizeof(Stored),
                             size * sizeof(Stored), chunk.data());
    }
    vk.barrier(commands, use::transfer, use::anything);
}

}  // namespace patchloom::gpu
