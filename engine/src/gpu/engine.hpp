#pragma once

#include <atomic>
#include <map>
#include <mutex>

#include "gpu/block_allocator.hpp"
#include "gpu/graveyard.hpp"
#include "gpu/kernels.hpp"
#include "gpu/vulkan_api.hpp"
#include "patchloom/gpu/tessellator.hpp"

namespace patchloom::gpu {

/// What the device allows, less what the options forbid.
struct Capabilities {
    VkDeviceSize device_binding_bytes = 0;
    VkDeviceSize max_binding_bytes = 0;
    std::uint32_t max_groups = 0;
    bool software_shape = false;  ///< Tasks should be few and long, not many and coalesced.
    bool may_map_device_memory = false;
    bool scalar_layout = false;
    bool tessellation_shader = false;
    bool mesh_shader = false;
    bool ray_query = false;
    bool multi_draw = false;
    double nanoseconds_per_tick = 0;              ///< 0 without timestamps.
    std::uint32_t max_tessellated_patches = ~0U;  ///< In one indirect draw.
};

/// What a Tessellator and its surfaces share: the device's functions and limits, and the pipelines.
class detail::Engine {
public:
    Engine(const Context& context, const TessellatorOptions& options);

    [[nodiscard]] const DeviceApi& vk() const { return vk_; }
    [[nodiscard]] const Capabilities& capabilities() const { return capabilities_; }
    [[nodiscard]] VkDescriptorSetLayout set_layout() const { return set_layout_.get(); }
    [[nodiscard]] VkPipelineLayout pipeline_layout() const { return pipeline_layout_.get(); }

    /// For the kernels that read a depth image, as set 1.
    [[nodiscard]] VkDescriptorSetLayout image_layout() const { return image_layout_.get(); }
    [[nodiscard]] VkPipelineLayout layout_with_image() const { return layout_with_image_.get(); }

    [[nodiscard]] Allocation create_buffer(const VkBufferCreateInfo& info, Memory memory) const;
    void destroy_buffer(const Allocation& allocation, VkDeviceSize size) const noexcept;
    [[nodiscard]] VkDeviceSize device_bytes() const;

    [[nodiscard]] Graveyard& graveyard() { return graveyard_; }

    /// For a kernel, with `second` as set 1 if there is one.
    [[nodiscard]] Owned<VkPipelineLayout> make_layout(
        VkDescriptorSetLayout first, VkDescriptorSetLayout second = VK_NULL_HANDLE) const;
    [[nodiscard]] Owned<VkPipeline> compile(Spirv code, Variant variant,
                                            VkPipelineLayout layout) const;

    /// Compiled on first use.
    VkPipeline pipeline(Kernel kernel, Variant variant);

private:
    DeviceApi vk_;
    Capabilities capabilities_;
    std::unique_ptr<BlockAllocator> own_allocator_;
    Allocator* allocator_;
    mutable std::atomic<VkDeviceSize> buffer_bytes_ = 0;
    VkPipelineCache pipeline_cache_;
    Owned<VkDescriptorSetLayout> set_layout_;
    Owned<VkPipelineLayout> pipeline_layout_;
    Owned<VkDescriptorSetLayout> image_layout_;
    Owned<VkPipelineLayout> layout_with_image_;
    std::mutex pipelines_mutex_;
    std::map<std::pair<Kernel, Variant>, Owned<VkPipeline>> pipelines_;
    Graveyard graveyard_;  // Last, since what it holds uses the rest.
};

using detail::Engine;

}  // namespace patchloom::gpu
