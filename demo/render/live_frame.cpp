#include "render/live_frame.hpp"

#include "support/must.hpp"

namespace patchloom::demo {

gpu::SceneOptions scene_options_for(const Look& look, const Assembly& model, gpu::Pipeline pipeline,
                                    bool has_marks) {
    const bool labels = look.needs_labels();
    const bool colours =
        !labels && (has_marks || look.is_cut || look.transparency || has_colours(model));
    return {.pipeline = pipeline,
            .uvs = labels,
            .ids = labels || colours,
            .colours = colours,
            .specialise_stages = true,
            .edges = (look.edges || look.open_lines) && pipeline == gpu::Pipeline::compute};
}

Finish finish_for(const Look& look, const gpu::SceneOptions& options, const ModelBuffer* model) {
    return {look, options.uvs ? model : nullptr, {}, options.colours};
}

void LiveFrame::record(vk::CommandBuffer commands, std::uint32_t frame,
                       const gpu::View& view) const {
    must(scene.record(commands, frame, view));
    draw(commands, view.occlusion);
}

void LiveFrame::draw(vk::CommandBuffer commands, bool with_occlusion) const {
    const auto draw_scene = [&](const gpu::DrawOptions& options) {
        must(scene.draw(commands, options));
    };
    using Pass = Canvas::Pass;
    const bool is_finished = painter.look().has_finishing_pass();
    canvas.begin(commands, with_occlusion || is_finished ? Pass::first : Pass::only);
    painter.draw_backdrop(commands, camera);
    painter.draw_caps(commands, camera, draw_scene);
    painter.draw(commands, camera, draw_scene);
    if (with_occlusion) {
        Canvas::end(commands);
        must(scene.record_second_pass(commands, canvas.depth()));
        canvas.begin(commands, is_finished ? Pass::middle : Pass::last);
        painter.draw(commands, camera, draw_scene);
    }
    if (is_finished) {
        Canvas::end(commands);
        if (shading != nullptr) {
            canvas.begin(commands, Pass::shade);
            shading->draw(commands, camera);
            Canvas::end(commands);
        }
        canvas.begin(commands, Pass::last);
        painter.draw_transparent(commands, camera, [&](gpu::DrawOptions options) {
            options.both_passes = true;
            draw_scene(options);
        });
        painter.draw_lines(commands, camera, canvas, scene);
    }
    if (draw_over) {
        draw_over();
    }
    Canvas::end(commands);
}

}  // namespace patchloom::demo
