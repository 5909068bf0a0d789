#pragma once

#include <cstring>

#include "support/checks.hpp"
#include "support/validated_gpu.hpp"
#include "support/vulkan.hpp"

namespace patchloom::test {

inline constexpr auto reachable =
    vk::MemoryPropertyFlagBits::eHostVisible | vk::MemoryPropertyFlagBits::eHostCoherent;

/// A host's buffer for both outputs, with a margin round each.
class OwnBuffer {
public:
    explicit OwnBuffer(const gpu::OutputSizes& sizes)
        : size_(sizes.vertex_bytes + sizes.index_bytes + 3 * margin),
          bound_(vulkan_.buffer(
              size_,
              vk::BufferUsageFlags(gpu::OutputSizes::vertex_usage | gpu::OutputSizes::index_usage),
              reachable)),
          bytes_(static_cast<std::uint8_t*>(vulkan_.device.mapMemory(*bound_.memory, 0, size_))),
          ranges_{{*bound_.buffer, margin, sizes.vertex_bytes},
                  {*bound_.buffer, sizes.vertex_bytes + 2 * margin, sizes.index_bytes}} {
        std::fill_n(bytes_, size_, paint);
    }
    OwnBuffer(const OwnBuffer&) = delete;
    OwnBuffer& operator=(const OwnBuffer&) = delete;
    ~OwnBuffer() {
        for (const VkDeviceSize start :
             {VkDeviceSize{0}, ranges_.indices.offset - margin, size_ - margin}) {
            CHECK(std::count(bytes_ + start, bytes_ + start + margin, paint) == margin);
        }
    }

    [[nodiscard]] const gpu::OutputBuffers& ranges() const { return ranges_; }

    template <class T>
    [[nodiscard]] T at(const gpu::BufferRange& array, std::size_t i) const {
        T value;
        std::memcpy(static_cast<void*>(&value), bytes_ + array.offset + i * sizeof(T), sizeof(T));
        return value;
    }

private:
    static constexpr VkDeviceSize margin = gpu::OutputSizes::offset_alignment;
    static constexpr std::uint8_t paint = 0xAB;

    demo::Vulkan vulkan_{shared_device().context()};
    VkDeviceSize size_;
    demo::BoundBuffer bound_;
    std::uint8_t* bytes_;
    gpu::OutputBuffers ranges_;
};

}  // namespace patchloom::test
