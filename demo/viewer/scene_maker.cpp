#include "viewer/scene_maker.hpp"

#include "support/must.hpp"

namespace patchloom::demo {

bool will_do(const gpu::SceneOptions& made, const gpu::SceneOptions& wanted) {
    // Colours that are no longer needed do no harm.
    return made.pipeline == wanted.pipeline &&
           made.fractional_spacing == wanted.fractional_spacing && made.uvs == wanted.uvs &&
           made.edges == wanted.edges && (made.colours || !wanted.colours);
}

std::optional<gpu::LiveScene> SceneMaker::take(const Document& document,
                                               const gpu::SceneOptions& options) {
    constexpr std::chrono::milliseconds between_frames(150);
    for (;;) {
        if (!scene_.valid()) {
            version_ = document.version();
            options_ = options;
            scene_ = std::async(std::launch::async, [this, model = document.parts(), options] {
                return gpu::LiveScene::create(tessellator_, without_texture(model), options);
            });
        }
        // A model that is being dragged would always be out of date, so that is waited for.
        if (document.handles().empty() &&
            scene_.wait_for(between_frames) != std::future_status::ready) {
            return std::nullopt;
        }
        Result<gpu::LiveScene> made = scene_.get();
        if (version_ == document.version() && will_do(options_, options) &&
            will_do(options, options_)) {
            return must(std::move(made));
        }
    }
}

}  // namespace patchloom::demo
