#pragma once

#include <cstddef>

#include "gpu/engine.hpp"

namespace patchloom::gpu {

enum class Memory {
    device,    ///< Fastest for shaders. Mapped too where it is ordinary cached memory.
    upload,    ///< Always mapped.
    download,  ///< Always mapped, and cached if possible.
};

class Buffer {
public:
    Buffer() = default;
    Buffer(const Engine& engine, VkDeviceSize size, VkBufferUsageFlags usage, Memory memory);

    [[nodiscard]] VkBuffer handle() const { return buffer_.get(); }
    [[nodiscard]] VkDeviceSize size() const { return size_; }

    /// Coherent; null if the host cannot reach the memory.
    [[nodiscard]] std::byte* mapped() const { return mapped_; }

private:
    Owned<VkDeviceMemory> memory_;
    Owned<VkBuffer> buffer_;
    VkDeviceSize size_ = 0;
    std::byte* mapped_ = nullptr;
};

}  // namespace patchloom::gpu
