#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/fineness.hpp"
#include "patchloom/io/write.hpp"
#include "patchloom/mesh/untrimmed.hpp"

namespace patchloom::demo {
namespace {

RenderOptions with_colours(RenderOptions options, const Part& model) {
    options.colours = patch_colours(model);
    return options;
}

struct Drawn {
    Picture picture;
    std::string fineness;
    Json details;
};

Drawn draw_fixed(const Request& request, Gpu& gpu, const Part& model, Console& console) {
    const PatchSet& set = *model.patches;
    const RenderOptions look = with_colours(request.picture, model);
    TessellationOptions options = request.tessellation;
    options.uvs = look.needs_labels();
    const gpu::Surface surface = console.take(
        gpu.tessellator.create_surface(set, options, {.ids = options.uvs}), request.input);
    Drawn drawn{render(gpu, set, surface, look), text_of(surface.fineness()),
                json_of(surface.fineness())};
    std::size_t triangles = 0;
    for (const gpu::Batch& batch : surface.batches()) {
        triangles += batch.triangle_count;
    }
    drawn.details.update({{"pipeline", "compute"}, {"triangles", triangles}});
    return drawn;
}

Drawn draw_live(const Request& request, Gpu& gpu, const Part& model, Console& console) {
    const PatchSet& set = *model.patches;
    const RenderOptions look = with_colours(request.picture, model);
    const gpu::View view = request.view();
    const Fineness fineness{request.tessellation.level, request.tessellation.tolerance};
    const std::string goal =
        request.has_fineness() ? text_of(fineness) : fmt::format("{} pixels", view.pixels);
    const bool labels = look.needs_labels();
    gpu::LiveOptions options{.pipeline = choose_pipeline(request, gpu, console),
                             .uvs = labels,
                             .fractional_spacing = request.fractional,
                             .output = {.ids = labels}};
    // A still picture can afford to ask again for the room that it turned out to want.
    for (bool first_try = true;; first_try = false) {
        const gpu::LiveSurface surface =
            console.take(gpu::LiveSurface::create(gpu.tessellator, set, options), request.input);
        Picture picture = render(gpu, set, surface, view, look);
        const gpu::FrameReport report = surface.report(0);
        if (report.coarsening > 1 && first_try) {
            options.max_vertices = report.wanted_vertices;
            continue;
        }
        if (report.coarsening > 1) {
            console.warn(fmt::format("the device has room only for {:.3g} times the error of {}",
                                     report.coarsening, goal));
        }
        Json details = request.has_fineness() ? json_of(fineness) : Json{{"pixels", view.pixels}};
        details.update({{"pipeline", name_of(options.pipeline)}, {"triangles", report.triangles}});
        return {std::move(picture),
                fmt::format("{} by the {} pipeline", goal, name_of(options.pipeline)), details};
    }
}

}  // namespace

void render_command(const Request& request, Console& console) {
    if (extension_of(request.output) != ".png") {
        throw UsageError(
            fmt::format("the picture's name must end in .png, and '{}' does not", request.output));
    }
    must(check_writable(request.output));
    Part model = load_model(request, console);
    // These shaders look at the patch under each pixel, which must then be all there.
    if (model.patches->is_trimmed() && (request.is_live() || request.picture.look.needs_labels())) {
        model.patches =
            std::make_shared<PatchSet>(console.take(untrimmed(*model.patches), request.input));
    }
    const PatchSet& set = *model.patches;
    Gpu gpu(must(gpu::Device::create({.index = request.device})));
    const Drawn drawn = (request.is_live() ? draw_live : draw_fixed)(request, gpu, model, console);
    must(write_png(request.output, drawn.picture));

    say(fmt::format("wrote {}: {} at {}, on gpu ({})", request.output,
                    counted_patches(set.patches().size()), drawn.fineness, gpu.device.info().name));
    Json result{{"output", request.output},
                {"patches", set.patches().size()},
                {"width", drawn.picture.size.x},
                {"height", drawn.picture.size.y},
                {"backend", "gpu"},
                {"device", gpu.device.info().name}};
    result.update(drawn.details);
    console.finish(result);
}

}  // namespace patchloom::demo
