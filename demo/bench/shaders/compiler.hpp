// Asks a driver what its compiler made of a pipeline, by VK_KHR_pipeline_executable_properties.
#pragma once

#include <string>
#include <vector>

#include "gpu/engine.hpp"
#include "patchloom/gpu/device.hpp"
#include "render/pipelines.hpp"

namespace patchloom::demo {

/// Of one stage, as RADV names them. Another driver's may be missing, and are then 0.
struct ShaderCost {
    vk::ShaderStageFlags stages{};
    std::uint64_t registers = 0;      ///< Vector ones.
    std::uint64_t scratch_bytes = 0;  ///< For a wave.
    std::uint64_t waves = 0;          ///< That a SIMD unit holds at once.
    std::uint64_t instructions = 0;
};

/// A second device on the same hardware, which compiles and never runs.
class ShaderCompiler {
public:
    explicit ShaderCompiler(const gpu::Device& device);

    [[nodiscard]] gpu::Engine& engine() { return *engine_; }

    [[nodiscard]] ShaderCost cost_of(gpu::Spirv code, const gpu::Variant& variant) const;
    [[nodiscard]] std::vector<ShaderCost> cost_of(const DrawingStages& stages,
                                                  gpu::Spirv fragment) const;

private:
    [[nodiscard]] std::vector<ShaderCost> costs_of(vk::Pipeline pipeline) const;

    Vulkan vulkan_;
    vk::UniqueDevice device_;
    std::unique_ptr<gpu::Engine> engine_;
    gpu::Owned<VkDescriptorSetLayout> every_buffer_;
    gpu::Owned<VkPipelineLayout> layout_;  // That suits every kernel.
};

}  // namespace patchloom::demo
