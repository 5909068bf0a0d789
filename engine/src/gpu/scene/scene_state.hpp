#pragma once

#include <deque>

#include "gpu/rays/scene_rays.hpp"
#include "gpu/scene/scene_deformers.hpp"
#include "gpu/scene/vertex_input.hpp"

namespace patchloom::gpu {

/// What a scene keeps for one view, from step to step and from frame to frame.
struct SceneView {
    enum class Step { none, culled, planned, emitted, second_pass };

    /// What the depth pyramid was drawn from.
    struct History {
        glsl::Culling culling;
        glm::dvec3 origin;
    };

    SceneView(const Engine& engine, std::uint32_t frames, bool timestamps, bool shares);

    FrameLog log;
    std::vector<ImageSet> depth_sets;        ///< For each frame in flight,
    std::vector<std::uint64_t> frame_rooms;  ///< as are the vertices that it had room for.
    std::uint64_t wanted_vertices = 0;
    std::optional<History> history;

    Step step = Step::none;
    bool has_rays = false;
    std::uint32_t frame = 0;
    View view;
    glsl::Culling culling{};
};

/// A live scene's frames. Its functions throw Failure.
class detail::SceneState : public Mortal {
public:
    SceneState(std::shared_ptr<Engine> shared, const SceneOptions& options);

    /// Before a prototype with those patches is added. It may compile.
    void admit(const PatchKinds& kinds);

    /// Once, when the first prototypes are in.
    void compile();

    void cull(VkCommandBuffer commands, std::uint32_t frame, const View& camera,
              std::uint32_t number);
    void plan(VkCommandBuffer commands, std::uint32_t number);
    void emit(VkCommandBuffer commands, std::uint32_t number);
    void second_pass(VkCommandBuffer commands, const DepthImage& depth, std::uint32_t number);
    void draw(VkCommandBuffer commands, const DrawOptions& options);
    void draw_edges(VkCommandBuffer commands, Edges which, std::uint32_t number);
    RayScene build_rays(VkCommandBuffer commands, RayUpdate update, std::uint32_t number);

    [[nodiscard]] SceneReport report(std::uint32_t frame, std::uint32_t number) const;

    /// Orders the rungs that a finished frame asked for, and notes the room that it wanted.
    void take_feedback(std::uint32_t frame);

    /// Fails unless there is such a view, and it has come that far in this frame and no further.
    SceneView& view_at(std::uint32_t number, SceneView::Step least, SceneView::Step most);

    [[nodiscard]] const LivePipelines& pipelines() const { return *pipelines_; }
    [[nodiscard]] const SceneBuffers* buffers() const { return buffers_.get(); }
    [[nodiscard]] const SceneRays* rays() const { return rays_.get(); }
    [[nodiscard]] std::size_t view_count() const { return views_.size(); }

    std::shared_ptr<Engine> engine;
    const LiveStyle style;
    const bool colours;
    const VertexInput vertex_input;
    const Budget budget;
    SceneTables tables;
    SceneDeformers deformers;
    RungMaker maker;
    std::vector<InstanceHandle> parts;
    std::vector<std::string> lost_faces;

private:
    void compile_for(const PatchKinds& kinds);
    [[nodiscard]] std::unique_ptr<SceneBuffers> catch_up();
    void upload(VkCommandBuffer commands);
    [[nodiscard]] std::unique_ptr<SceneBuffers> larger_buffers() const;
    [[nodiscard]] std::uint64_t vertices_after(const glsl::Outcome& outcome,
                                               std::uint64_t room) const;
    [[nodiscard]] ViewPasses passes_of(VkCommandBuffer commands, std::uint32_t number) const;

    Use readers_;
    bool specialises_;
    std::uint32_t first_vertices_;
    std::optional<PatchKinds> kinds_;
    std::unique_ptr<LivePipelines> pipelines_;
    std::unique_ptr<LivePipelines> next_pipelines_;  // From the next frame on.
    std::unique_ptr<SceneBuffers> buffers_;
    std::deque<SceneView> views_;
    std::unique_ptr<SceneRays> rays_;
    std::optional<std::uint64_t> uploaded_in_;  // The tessellator's frame.
    std::uint32_t instance_count_ = 0;          // This and the next two are as they were then.
    std::uint32_t draw_count_ = 0;
    std::uint64_t rung_version_ = 0;
    bool may_grow_ = true;
};

}  // namespace patchloom::gpu
