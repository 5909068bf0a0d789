#pragma once

#include <memory>
#include <optional>

#include "gpu/frame_log.hpp"
#include "gpu/live_input.hpp"

namespace patchloom::gpu {

/// The tessellation pipeline's shaders, and the buffers that they read.
struct TileShaders {
    TileShaders(const Engine& engine, Variant variant, bool uvs, const DeviceBatch& batch);

    Shader vertex;
    Shader control;
    Shader evaluation;
    Owned<VkDescriptorSetLayout> layout;
    StorageSet set;
};

struct PlanningPipelines {
    VkPipeline bounds;
    VkPipeline demands;
    VkPipeline count;
    VkPipeline scan;
    VkPipeline plans;
    VkPipeline tasks;
};

struct detail::LiveState {
    LiveState(std::shared_ptr<Engine> shared, const PatchSet& set, const LiveOptions& options,
              const LiveInput& packed);

    std::shared_ptr<Engine> engine;
    glm::dvec3 origin;
    Job job;
    DeviceBatch batch;
    PlanningPipelines planning;
    FrameLog log;
    std::optional<TileShaders> tiles;
};

}  // namespace patchloom::gpu
