#include "bench/peers/ceilings.hpp"

#include <cstring>

#include <glm/vec4.hpp>

#include "core/parallel.hpp"
#include "patchloom_peers_spirv.hpp"
#include "support/vulkan.hpp"

namespace patchloom::demo {
namespace {

constexpr std::size_t vertex_bytes = 2 * sizeof(glm::vec3);

class StoreOnly {
public:
    StoreOnly(const Workload& work, const gpu::Device& device)
        : side_(work.level + 1),
          patch_count_(static_cast<std::uint32_t>(work.set.patches().size())) {
        const Vulkan vulkan(device.context());
        strides_ = device.info().kind == gpu::DeviceKind::software ? glm::uvec2(side_, 1)
                                                                   : glm::uvec2(1, side_);
        // Within the least that Vulkan guarantees of a binding and of a dispatch.
        const std::size_t patch_bytes = work.vertices_per_patch() * vertex_bytes;
        batch_ = static_cast<std::uint32_t>(std::min<std::size_t>(
            {patch_count_, (1U << 27) / patch_bytes, 65535 * group_size / side_}));
        output_ = vulkan.buffer(batch_ * patch_bytes, vk::BufferUsageFlagBits::eStorageBuffer,
                                vk::MemoryPropertyFlagBits::eDeviceLocal);
        describe_output(vulkan.device);

        const vk::PushConstantRange job{compute, 0, sizeof(glm::uvec4)};
        layout_ = vulkan.device.createPipelineLayoutUnique({.setLayoutCount = 1,
                                                            .pSetLayouts = &*set_layout_,
                                                            .pushConstantRangeCount = 1,
                                                            .pPushConstantRanges = &job});
        const vk::UniqueShaderModule shader =
            vulkan.shader(spirv::store_only_comp[device.context().scalar_block_layout ? 1 : 0]);
        const vk::ComputePipelineCreateInfo info{
            .stage = {.stage = compute, .module = *shader, .pName = "main"}, .layout = *layout_};
        pipeline_ = vulkan.device.createComputePipelineUnique({}, info).value;
    }

    /// Batches overwrite each other: only the time matters.
    void record(vk::CommandBuffer commands) const {
        commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pipeline_);
        commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *layout_, 0, set_, {});
        for (std::uint32_t first = 0; first < patch_count_; first += batch_) {
            const glm::uvec4 job(side_, std::min(batch_, patch_count_ - first), strides_);
            commands.pushConstants(*layout_, compute, 0, sizeof(job), &job);
            commands.dispatch((job.x * job.y + group_size - 1) / group_size, 1, 1);
        }
    }

private:
    static constexpr std::uint32_t group_size = 64;
    static constexpr std::uint32_t output_binding = 2;
    static constexpr auto compute = vk::ShaderStageFlagBits::eCompute;

    void describe_output(vk::Device device) {
        constexpr auto storage = vk::DescriptorType::eStorageBuffer;
        const vk::DescriptorSetLayoutBinding binding{output_binding, storage, 1, compute};
        set_layout_ =
            device.createDescriptorSetLayoutUnique({.bindingCount = 1, .pBindings = &binding});
        const vk::DescriptorPoolSize size{storage, 1};
        pool_ = device.createDescriptorPoolUnique(
            {.maxSets = 1, .poolSizeCount = 1, .pPoolSizes = &size});
        set_ = device.allocateDescriptorSets(
            {.descriptorPool = *pool_, .descriptorSetCount = 1, .pSetLayouts = &*set_layout_})[0];
        const vk::DescriptorBufferInfo whole{*output_.buffer, 0, VK_WHOLE_SIZE};
        const vk::WriteDescriptorSet write{.dstSet = set_,
                                           .dstBinding = output_binding,
                                           .descriptorCount = 1,
                                           .descriptorType = storage,
                                           .pBufferInfo = &whole};
        device.updateDescriptorSets(write, {});
    }

    std::uint32_t side_;
    std::uint32_t patch_count_;
    std::uint32_t batch_ = 0;
    glm::uvec2 strides_{0};
    BoundBuffer output_;
    vk::UniqueDescriptorSetLayout set_layout_;
    vk::UniqueDescriptorPool pool_;
    vk::DescriptorSet set_;
    vk::UniquePipelineLayout layout_;
    vk::UniquePipeline pipeline_;
};

}  // namespace

Work memset_ceiling(const Workload& work) {
    const auto bytes = std::make_shared<MeshArray<std::byte>>(work.vertex_count() * vertex_bytes);
    return [bytes, threads = work.threads] {
        parallel_for(bytes->size(), 1 << 20, threads, [&](std::size_t first, std::size_t last) {
            std::memset(&(*bytes)[first], 1, last - first);
        });
    };
}

Work store_only_ceiling(const Workload& work, Gpu& gpu) {
    const auto shader = std::make_shared<StoreOnly>(work, gpu.device);
    return [shader, &gpu] {
        must(gpu.device.run([&](VkCommandBuffer commands) { shader->record(commands); }));
    };
}

}  // namespace patchloom::demo
