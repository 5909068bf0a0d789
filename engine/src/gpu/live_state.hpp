#pragma once

#include <memory>
#include <optional>

#include "gpu/frame_log.hpp"
#include "gpu/live_input.hpp"

namespace patchloom::gpu {

struct TileShaders {
    TileShaders(const Engine& engine, Variant variant, Spirv evaluation_code);

    Shader vertex;
    Shader control;
    Shader evaluation;
    Owned<VkDescriptorSetLayout> layout;
};

struct PlanningPipelines {
    VkPipeline bounds;
    VkPipeline demands;
    VkPipeline count;
    VkPipeline scan;
    VkPipeline plans;
    VkPipeline tasks;
};

/// All that a resize replaces.
struct LiveBuffers : Mortal {
    LiveBuffers(DeviceBatch made, const Job& its_job) : batch(std::move(made)), job(its_job) {}

    [[nodiscard]] BufferRange instances() const {
        return batch.words(job.instances_at * sizeof(glm::uvec4),
                           job.item_count / job.patch_count * sizeof(glm::mat4));
    }

    DeviceBatch batch;
    Job job;
    StorageSet tile_set;
};

struct detail::LiveState : Mortal {
    LiveState(std::shared_ptr<Engine> shared, const PatchSet& set, const LiveOptions& options);

    [[nodiscard]] std::unique_ptr<LiveBuffers> make_buffers(std::uint32_t max_vertices,
                                                            const OutputBuffers& given);

    std::shared_ptr<Engine> engine;
    glm::dvec3 origin;
    bool is_trimmed = false;
    LiveInput packed;
    std::optional<TileShaders> tiles;
    Owned<VkPipelineLayout> displaced_layout;  // If the compute pipeline's displacement has a set.
    Owned<VkPipeline> displaced;
    Schedule schedule;
    PlanningPipelines planning{};
    FrameLog log;
    std::unique_ptr<LiveBuffers> buffers;
};

}  // namespace patchloom::gpu
