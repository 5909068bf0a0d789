// A live scene's acceleration structures. shaders/layouts/rays.glsl says what is in them.
#pragma once

#include "gpu/rays/rung_structures.hpp"
#include "gpu/scene/scene_buffers.hpp"

namespace patchloom::gpu {

/// One view's frame, once it is emitted.
struct TracedView {
    SceneTables& tables;
    const SceneBuffers& buffers;
    std::uint32_t number;
    std::uint32_t frame;
    std::uint32_t instance_count;
};

class SceneRays {
public:
    /// `readers` are the stages that trace.
    SceneRays(Engine& engine, std::uint32_t views, Use readers);
    SceneRays(const SceneRays&) = delete;
    SceneRays& operator=(const SceneRays&) = delete;
    ~SceneRays();

    [[nodiscard]] VkDescriptorSetLayout set_layout() const { return set_layout_.get(); }

    RayScene record(VkCommandBuffer commands, const TracedView& view, RayUpdate update);

private:
    struct Structures;

    struct View {
        std::vector<TracingSet> sets;  // For each frame in flight.
        std::unique_ptr<Structures> structures;
    };

    /// Larger ones, if the view's room has grown.
    Structures& structures_for(const TracedView& view);
    void record_addresses(VkCommandBuffer commands, Structures& structures);
    void run(VkCommandBuffer commands, VkPipeline pipeline, std::uint32_t invocations,
             std::uint32_t argument) const;

    Engine& engine_;
    Use readers_;
    Owned<VkDescriptorSetLayout> set_layout_;
    Owned<VkPipelineLayout> layout_;
    Owned<VkPipeline> triangle_soup_;
    Owned<VkPipeline> ray_instances_;
    RungStructures rungs_;
    std::vector<View> views_;
};

}  // namespace patchloom::gpu
