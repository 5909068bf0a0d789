#include <fmt/format.h>

#include "bench/timing.hpp"
#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/fineness.hpp"
#include "patchloom/gpu/tessellate.hpp"
#include "patchloom/io/write.hpp"
#include "render/live_frame.hpp"

namespace patchloom::demo {
namespace {

RenderOptions look_of(const Request& request, std::vector<double>& frame_ms) {
    RenderOptions options = request.picture;
    options.on_frame = [&frame_ms](double milliseconds) { frame_ms.push_back(milliseconds); };
    return options;
}

struct Drawn {
    Picture picture;
    std::string fineness;
    Json details;
    Mesh mesh{};  ///< If it was asked for.
};

/// Call while the scene lives. The first frame also compiles and uploads, so it is left out.
Json costs_of(const Gpu& gpu, std::span<const double> frame_ms, float coarsening) {
    return {{"coarsening", coarsening},
            {"device_bytes", gpu.tessellator.device_bytes()},
            {"frame_ms",
             frame_ms.size() > 1 ? Json(median({frame_ms.begin() + 1, frame_ms.end()})) : Json()}};
}

Drawn draw_fixed(const Request& request, Gpu& gpu, const Assembly& model, Console& console) {
    std::vector<double> frame_ms;
    const RenderOptions look = look_of(request, frame_ms);
    TessellationOptions options = request.tessellation;
    options.uvs = needs_labels(model, look.look);
    FixedScene scene(Vulkan(gpu.cache.context()), gpu.tessellator, model, options);
    for (const std::string& warning : scene.warnings()) {
        console.warn(warning);
    }
    Drawn drawn{render(gpu, scene, look), text_of(scene.fineness()), json_of(scene.fineness())};
    drawn.details.update({{"pipeline", "compute"}, {"triangles", scene.triangles()}});
    drawn.details.update(costs_of(gpu, frame_ms, 1));
    if (!request.mesh_output.empty()) {
        drawn.mesh = scene.read_back(gpu.device);
    }
    return drawn;
}

Drawn draw_live(const Request& request, Gpu& gpu, const Assembly& model, Console& console) {
    std::vector<double> frame_ms;
    RenderOptions look = look_of(request, frame_ms);
    look.look = live_look(look.look, model);
    if (request.section) {
        look.look.is_cut = true;
        look.section = request.section->in(bounds_of(model));
    }
    const gpu::View view = request.view();
    const Fineness fineness{request.tessellation.level, request.tessellation.tolerance};
    const std::string goal =
        request.has_fineness() ? text_of(fineness) : fmt::format("{} pixels", view.pixels);
    gpu::SceneOptions options =
        scene_options_for(look.look, model, choose_pipeline(request, gpu, console));
    if ((look.look.edges || look.look.open_lines) && !options.edges) {
        console.warn("only the compute pipeline draws edges as lines");
    }
    options.fractional_spacing = request.fractional;
    gpu::LiveScene scene = must(gpu::LiveScene::create(gpu.tessellator, model, options));
    for (const std::string& lost : scene.lost_faces()) {
        console.warn("could not mesh " + lost);
    }
    Drawn drawn{render(gpu, model, scene, options, view, look),
                fmt::format("{} by the {} pipeline", goal, name_of(options.pipeline)),
                request.has_fineness() ? json_of(fineness) : Json{{"pixels", view.pixels}}};
    const gpu::SceneReport report = scene.report(0);
    if (report.cut.coarsening > 1) {
        console.warn(
            fmt::format("the device's room, or the precision of floats, allows only {:.3g} times "
                        "the error of {}",
                        report.cut.coarsening, goal));
    }
    drawn.details.update(
        {{"pipeline", name_of(options.pipeline)}, {"triangles", report.triangles()}});
    drawn.details.update(costs_of(gpu, frame_ms, report.cut.coarsening));
    if (!request.mesh_output.empty()) {
        drawn.mesh = must(gpu::read_back(gpu.device, scene));
        // The writers weld only boundary vertices, and here any vertex may be one.
        const auto vertices = static_cast<std::uint32_t>(drawn.mesh.positions.size());
        drawn.mesh.patches = {{.vertex_count = vertices,
                               .boundary_vertex_count = vertices,
                               .triangle_count = static_cast<std::uint32_t>(report.triangles())}};
    }
    return drawn;
}

/// A fixed mesh of each of a great many parts would take long to draw, and look no better.
bool draws_live(const Request& request, const Assembly& model) {
    constexpr std::size_t most_fixed_parts = 2000;
    return request.is_live() || (!request.has_fineness() && model.parts.size() > most_fixed_parts);
}

/// A fault of the model's is put down to its file.
Drawn draw(const Request& request, Gpu& gpu, Assembly model, Console& console) {
    try {
        if (request.picture.net && model.parts.size() > 1) {
            model = {{must(flattened(model))}};
        }
        if (draws_live(request, model)) {
            return draw_live(request, gpu, model, console);
        }
        return draw_fixed(
            request, gpu,
            request.picture.look.open_edges ? with_whole_patches(std::move(model)) : model,
            console);
    } catch (Stopped& stopped) {
        const ErrorCode code = stopped.error.code;
        if (code == ErrorCode::invalid_input || code == ErrorCode::limit_exceeded) {
            stopped.error.file = request.input.string();
        }
        throw;
    }
}

void check_outputs(const Request& request) {
    if (extension_of(request.output) != ".png") {
        throw UsageError(fmt::format("the picture's name must end in .png, and '{}' does not",
                                     request.output.string()));
    }
    if (!request.mesh_output.empty()) {
        if (output_format(request.mesh_output).value_or(OutputFormat::bpt) == OutputFormat::bpt) {
            throw UsageError("--mesh needs a name that ends in .ply, .stl, .obj or .glb");
        }
        if (request.keeps_no_mesh()) {
            throw UsageError(
                "--mesh needs the compute pipeline, since the others keep no triangles");
        }
        must(check_writable(request.mesh_output));
    }
    must(check_writable(request.output));
}

}  // namespace

void render_command(const Request& request, Console& console) {
    check_outputs(request);
    Assembly model = without_texture(load_parts(request, console));
    const std::uint64_t patches = placed_patches(model);
    Gpu gpu(must(gpu::Device::create({.index = request.device})), 1);
    Drawn drawn = draw(request, gpu, std::move(model), console);
    if (!request.mesh_output.empty()) {
        if (drawn.mesh.triangles.empty()) {
            throw Stopped({ErrorCode::invalid_input,
                           "nothing is in view, so there is no mesh to write",
                           request.mesh_output.string()});
        }
        drawn.mesh.uvs.clear();  // Only some looks make them, and the file is the same for all.
        console.take(write_mesh(request.mesh_output, drawn.mesh), request.mesh_output);
    }
    must(write_png(request.output, drawn.picture));

    say(fmt::format("wrote {}: {} at {}, on gpu ({})", request.output.string(),
                    counted_patches(patches), drawn.fineness, gpu.device.info().name));
    Json result{{"output", request.output.string()},
                {"patches", patches},
                {"width", drawn.picture.size.x},
                {"height", drawn.picture.size.y},
                {"backend", "gpu"},
                {"device", gpu.device.info().name}};
    result.update(drawn.details);
    console.finish(result);
}

}  // namespace patchloom::demo
