#include "gpu/block_allocator.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <optional>

namespace patchloom::gpu {
namespace {

constexpr VkMemoryPropertyFlags reachable =
    VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
constexpr VkMemoryPropertyFlags cached = reachable | VK_MEMORY_PROPERTY_HOST_CACHED_BIT;

// Each block is as large as all before it, within these, so a small job holds little and a large
// one makes few. The greater reaches the limit of 4,096 only at 256 GiB.
constexpr VkDeviceSize smallest_block = VkDeviceSize{2} << 20;
constexpr VkDeviceSize largest_block = VkDeviceSize{64} << 20;

bool has(const VkMemoryType& type, VkMemoryPropertyFlags flags) {
    return (type.propertyFlags & flags) == flags;
}

/// Drivers list the types so that the first with the wanted flags is the best.
std::optional<std::uint32_t> choose_type(const VkPhysicalDeviceMemoryProperties& types,
                                         std::uint32_t allowed, Memory memory) {
    std::array<VkMemoryPropertyFlags, 2> wishes{VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT, 0};
    if (memory != Memory::device) {
        wishes = {memory == Memory::download ? cached : reachable, reachable};
    }
    for (const VkMemoryPropertyFlags wish : wishes) {
        for (std::uint32_t i = 0; i < types.memoryTypeCount; ++i) {
            if ((allowed >> i & 1) != 0 && has(types.memoryTypes[i], wish)) {
                return i;
            }
        }
    }
    return std::nullopt;
}

}  // namespace

VkResult BlockAllocator::create_buffer(const VkBufferCreateInfo& info, Memory memory,
                                       Allocation& made) {
    auto place = std::make_unique<Place>();
    VkBuffer buffer = VK_NULL_HANDLE;
    if (const VkResult result = vk_.vkCreateBuffer(vk_.device, &info, nullptr, &buffer);
        result != VK_SUCCESS) {
        return result;
    }
    Owned<VkBuffer> owned(vk_.device, buffer, vk_.vkDestroyBuffer);
    VkMemoryRequirements needs{};
    vk_.vkGetBufferMemoryRequirements(vk_.device, buffer, &needs);
    const std::optional<std::uint32_t> type = choose_type(types_, needs.memoryTypeBits, memory);
    if (!type) {
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    }
    const std::scoped_lock lock(mutex_);
    if (const VkResult result = find_place(*type, needs, *place); result != VK_SUCCESS) {
        return result;
    }
    Block& block = *place->block;
    const bool is_mapped = memory != Memory::device || has(types_.memoryTypes[*type], cached);
    VkResult result = vk_.vkBindBufferMemory(vk_.device, buffer, block.memory.get(), place->offset);
    if (result == VK_SUCCESS && is_mapped && block.mapped == nullptr) {
        result =
            vk_.vkMapMemory(vk_.device, block.memory.get(), 0, VK_WHOLE_SIZE, 0, &block.mapped);
    }
    if (result != VK_SUCCESS) {
        owned = {};
        release(*place);
        return result;
    }
    made = {owned.release(),
            is_mapped ? static_cast<std::byte*>(block.mapped) + place->offset : nullptr};
    made.handle = place.release();
    return VK_SUCCESS;
}

VkResult BlockAllocator::find_place(std::uint32_t type, const VkMemoryRequirements& needs,
                                    Place& place) {
    // A large buffer has a block to itself, so that its memory goes back to the driver with it.
    const bool is_large = needs.size > largest_block / 4;
    VkDeviceSize shared = 0;
    for (auto block = blocks_.begin(); block != blocks_.end() && !is_large; ++block) {
        if (block->type == type && block->is_shared) {
            shared += block->size;
            if (const auto offset = block->ranges.take(needs.size, needs.alignment)) {
                place = {block, *offset, needs.size};
                return VK_SUCCESS;
            }
        }
    }
    const VkMemoryAllocateFlagsInfo addressed{.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO,
                                              .flags = VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT};
    const VkMemoryAllocateInfo info{
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
        .pNext = with_addresses_ ? &addressed : nullptr,
        .allocationSize =
            is_large ? needs.size
                     : std::max(needs.size, std::clamp(shared, smallest_block, largest_block)),
        .memoryTypeIndex = type};
    // All that can throw comes before the block joins the others.
    std::list<Block> fresh{};
    fresh.push_back({type, !is_large, info.allocationSize, FreeRanges(info.allocationSize)});
    place = {fresh.begin(), fresh.front().ranges.take(needs.size, 1).value_or(0), needs.size};
    VkDeviceMemory memory = VK_NULL_HANDLE;
    const VkResult result = vk_.vkAllocateMemory(vk_.device, &info, nullptr, &memory);
    if (result == VK_SUCCESS) {
        fresh.front().memory = {vk_.device, memory, vk_.vkFreeMemory};
        blocks_.splice(blocks_.begin(), fresh);
        bytes_ += info.allocationSize;
    }
    return result;
}

void BlockAllocator::release(const Place& place) noexcept {
    place.block->ranges.give_back(place.offset, place.size);
    if (place.block->ranges.is_unused()) {
        bytes_ -= place.block->size;
        blocks_.erase(place.block);
    }
}

void BlockAllocator::destroy_buffer(const Allocation& allocation) noexcept {
    const std::unique_ptr<Place> place(static_cast<Place*>(allocation.handle));
    vk_.vkDestroyBuffer(vk_.device, allocation.buffer, nullptr);
    const std::scoped_lock lock(mutex_);
    release(*place);
}

VkDeviceSize BlockAllocator::bytes() const {
    const std::scoped_lock lock(mutex_);
    return bytes_;
}

}  // namespace patchloom::gpu
