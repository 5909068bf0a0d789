#pragma once

#include <map>

#include "render/live_frame.hpp"
#include "viewer/part_dresser.hpp"
#include "viewer/presenter.hpp"
#include "viewer/scene_maker.hpp"
#include "viewer/statistics.hpp"
#include "viewer/workspace.hpp"

namespace patchloom::demo {

/// Draws the workspace's model to a canvas, when something about it has changed.
class Stage {
public:
    explicit Stage(const Graphics& graphics);

    /// Call once the oldest frame in flight has finished.
    void begin_frame();

    /// Throws Stopped if the model cannot be drawn, and then does not try again until something
    /// changes.
    void record(vk::CommandBuffer commands, const Workspace& work, glm::uvec2 size,
                float line_width);

    /// Whether more frames are needed, to finish its reports or to act on them.
    [[nodiscard]] bool is_busy() const;

    /// Meanwhile the last picture stays.
    [[nodiscard]] bool is_making_scene() const { return maker_.is_busy(); }

    /// Null until something of that size is drawn.
    [[nodiscard]] vk::Image image(glm::uvec2 size) const {
        return drawn_ && canvas_->size() == size ? canvas_->image() : nullptr;
    }
    [[nodiscard]] const std::optional<Legend>& legend() const { return legend_; }
    [[nodiscard]] const Statistics& statistics() const { return statistics_; }

    /// The faces that the last new model had to do without, once.
    [[nodiscard]] std::vector<std::string> take_lost_faces() {
        return std::exchange(lost_faces_, {});
    }

    [[nodiscard]] Picture picture() const;

private:
    /// All that the picture depends on.
    struct Shot {
        Settings settings;
        std::uint64_t version = 0;
        glm::mat4 camera{0};
        bool frozen = false;
        glm::uvec2 size{0};
        std::uint64_t inspection = 0;
        SectionSettings section{};

        bool operator==(const Shot& other) const = default;
    };

    /// What is kept for as long as only points move.
    struct Rig {
        Rig(const Vulkan& vulkan, gpu::LiveScene made, const Workspace& work, const Look& look);

        [[nodiscard]] bool suits(const Workspace& work, const Look& look) const;
        void record_points(vk::CommandBuffer commands, std::span<const glm::dvec3> now);

        std::shared_ptr<const PatchSet> set;  ///< Null unless the document is plain.
        std::uint64_t version;
        float explosion;
        bool is_biquadratic;
        std::vector<Label> labels;  ///< Of its first part.
        std::vector<glm::dvec3> points;
        glm::dvec3 origin;  ///< Of the model's buffer.
        gpu::SceneOptions options;
        std::optional<ModelBuffer> model;  ///< If the look or the net may need it.
        gpu::LiveScene scene;
        PartDresser dresser;
        std::map<Look, Painter> painters;
        std::optional<NetPainter> net;
    };

    void set_rig(gpu::LiveScene scene, const Workspace& work);

    /// False if the scene is not ready.
    bool prepare(vk::CommandBuffer commands, const Workspace& work, const Shot& before);
    void draw(vk::CommandBuffer commands, const Workspace& work, const Camera& camera,
              const gpu::View& view);

    const Graphics& graphics_;
    Vulkan vulkan_;
    gpu::Tessellator tessellator_;
    SceneMaker maker_{tessellator_};
    Stopwatch stopwatch_;
    std::optional<Canvas> canvas_;
    std::map<Look, Shading> shadings_;  // Of that canvas.
    std::optional<Rig> rig_;
    std::optional<Legend> legend_;
    Look look_;  // The settings', less what this model has no use for.
    Shot shot_;
    bool drawn_ = false;
    std::uint32_t slot_ = 0;
    std::array<bool, Presenter::frames_in_flight> awaited_{};
    bool is_settled_ = true;  // Otherwise the same shot will be better if it is drawn again.
    Statistics statistics_;
    std::vector<std::string> lost_faces_;
};

}  // namespace patchloom::demo
