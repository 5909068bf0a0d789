#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "gpu/schedule.hpp"
#include "patchloom/gpu/live_surface.hpp"

namespace patchloom::gpu {

/// What a live surface or scene writes, and how. It is fixed when that is created.
struct LiveStyle {
    /// Whether it makes its vertices while drawing, and so stores none.
    [[nodiscard]] bool as_tiles() const { return pipeline != Pipeline::compute; }

    /// The displacement's amplitude and wavelength, or zero.
    [[nodiscard]] glm::dvec2 wave() const {
        return displacement ? glm::dvec2(displacement->amplitude, displacement->wavelength)
                            : glm::dvec2(0);
    }

    Pipeline pipeline = Pipeline::compute;
    bool fractional = false;
    VertexLayout layout{};
    std::optional<Displacement> displacement{};
    bool rays = false;
    bool edges = false;
};

/// Every pipeline of a frame, for some kinds of patch.
class LivePipelines : public Mortal {
public:
    /// `items` is about how many a view cuts. Only a scene has rungs and occlusion.
    LivePipelines(Engine& engine, const LiveStyle& style, const PatchKinds& kinds,
                  std::uint64_t items, bool for_scene);

    [[nodiscard]] VkPipeline operator[](Kernel kernel) const {
        return planning_[static_cast<std::size_t>(kernel)];
    }
    /// With the members that do not depend on where things are.
    [[nodiscard]] const Job& job() const { return job_; }
    [[nodiscard]] const Schedule& schedule() const { return schedule_; }

    /// Null unless the compute pipeline's displacement has a set.
    [[nodiscard]] VkPipelineLayout displaced_layout() const { return displaced_layout_.get(); }

    /// Each is nothing for the other pipelines, and the last null for the compute one.
    [[nodiscard]] std::optional<TessellationStages> tessellation_stages() const;
    [[nodiscard]] std::optional<MeshStages> mesh_stages() const;
    [[nodiscard]] VkDescriptorSetLayout tile_layout() const { return tile_layout_.get(); }

private:
    void load_stages(const Engine& engine, const LiveStyle& style, Variant variant);
    void compile_emitters(Engine& engine, const LiveStyle& style, const PatchKinds& kinds,
                          Variant variant);

    Job job_;
    std::array<VkPipeline, kernel_count> planning_{};
    std::deque<Shader> stages_;  // Of the graphics pipeline, in order.
    Owned<VkDescriptorSetLayout> tile_layout_;
    Owned<VkPipelineLayout> displaced_layout_;
    Owned<VkPipeline> displaced_;
    Schedule schedule_;
};

/// Fails if the device cannot make it.
void check_style(const Capabilities& capabilities, const LiveStyle& style);

}  // namespace patchloom::gpu
