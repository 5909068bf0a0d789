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
    StoreOnly(const GridWork& work, const gpu::Device& device)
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
        shader_.emplace(vulkan,
                        spirv::store_only_comp[device.context().scalar_block_layout ? 1 : 0],
                        output_binding, vk::DescriptorBufferInfo{*output_.buffer, 0, VK_WHOLE_SIZE},
                        std::uint32_t{sizeof(glm::uvec4)});
    }

    /// Batches overwrite each other: only the time matters.
    void record(vk::CommandBuffer commands) const {
        shader_->bind(commands);
        for (std::uint32_t first = 0; first < patch_count_; first += batch_) {
            const glm::uvec4 job(side_, std::min(batch_, patch_count_ - first), strides_);
            commands.pushConstants(shader_->layout(), vk::ShaderStageFlagBits::eCompute, 0,
                                   sizeof(job), &job);
            commands.dispatch((job.x * job.y + group_size - 1) / group_size, 1, 1);
        }
    }

private:
    static constexpr std::uint32_t group_size = 64;
    static constexpr std::uint32_t output_binding = 2;

    std::uint32_t side_;
    std::uint32_t patch_count_;
    std::uint32_t batch_ = 0;
    glm::uvec2 strides_{0};
    BoundBuffer output_;
    std::optional<OneBufferShader> shader_;
};

void fill(MeshArray<std::byte>& bytes, unsigned threads) {
    parallel_for(bytes.size(), 1 << 21, threads, [&](std::size_t first, std::size_t last) {
        std::memset(&bytes[first], 1, last - first);
    });
}

}  // namespace

Work memset_ceiling(const GridWork& work) {
    const auto bytes = std::make_shared<MeshArray<std::byte>>(work.vertex_count() * vertex_bytes);
    return [bytes, threads = work.threads] { fill(*bytes, threads); };
}

Trial fresh_memory_ceiling(std::size_t bytes, unsigned threads) {
    const auto memory = std::make_shared<MeshArray<std::byte>>();
    return {[=] {
                memory->resize(bytes);
                fill(*memory, threads);
            },
            [=] { *memory = MeshArray<std::byte>(); }};
}

Work store_only_ceiling(const GridWork& work, Gpu& gpu) {
    const auto shader = std::make_shared<StoreOnly>(work, gpu.device);
    return [shader, &gpu] {
        must(gpu.device.run([&](VkCommandBuffer commands) { shader->record(commands); }));
    };
}

}  // namespace patchloom::demo
