#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/fineness.hpp"
#include "cli/progress_bar.hpp"
#include "patchloom/patchloom.hpp"

namespace patchloom::demo {
namespace {

std::optional<gpu::Device> choose_device(const Request& request) {
    const bool automatic = request.back_end == BackEndChoice::automatic;
    if (request.back_end == BackEndChoice::gpu || (automatic && request.device)) {
        return must(gpu::Device::create({.index = request.device}));
    }
    if (automatic) {
        Result<gpu::Device> best = gpu::Device::create();
        if (best && best->info().kind != gpu::DeviceKind::software) {
            return *std::move(best);
        }
    }
    return std::nullopt;
}

struct ChosenBackEnd {
    Streamer streamer;
    std::string name;
    std::string device;
};

ChosenBackEnd open_back_end(const Request& request) {
    if (std::optional<gpu::Device> device = choose_device(request)) {
        const auto gpu = std::make_shared<Gpu>(*std::move(device));
        return {[gpu](const PatchSet& set, const Mesh& planned, const BatchSink& sink) {
                    return gpu::stream(gpu->device, gpu->tessellator, set, planned, sink);
                },
                "gpu", gpu->device.info().name};
    }
    const bool in_doubles = request.back_end == BackEndChoice::reference;
    return {[stream = in_doubles ? reference::stream : cpu::stream,
             threads = request.tessellation.threads](const PatchSet& set, const Mesh& planned,
                                                     const BatchSink& sink) {
                return stream(set, planned, sink, threads);
            },
            in_doubles ? "reference" : "cpu",
            std::string(in_doubles ? "doubles" : cpu::instruction_set())};
}

}  // namespace

void mesh_command(const Request& request, Console& console) {
    const std::optional<OutputFormat> format = output_format(request.output);
    const bool is_step = cad::format_of(request.output) == cad::Format::step;
    if (!format && !is_step) {
        throw UsageError(
            fmt::format("the output's name must end in .ply, .stl, .obj, .glb, .bpt or .step, "
                        "and '{}' does not",
                        request.output));
    }
    if (request.tessellation.uvs &&
        (is_step || format == OutputFormat::stl || format == OutputFormat::bpt)) {
        throw UsageError("--uv needs a format that holds (u,v): .ply, .obj or .glb");
    }
    if (request.free_form && format != OutputFormat::obj) {
        throw UsageError("--freeform needs an output that ends in .obj");
    }
    must(check_writable(request.output));
    const Assembly model = load_parts(request, console);
    if (!model.lost_faces.empty() && !request.partial) {
        throw Stopped(
            {ErrorCode::invalid_input,
             fmt::format("{} of its faces could not be converted; --partial writes the rest",
                         model.lost_faces.size()),
             request.input});
    }
    std::size_t patches = 0;
    for (const Part& part : model.parts) {
        patches += part.patches->patches().size();
    }
    Json result{{"output", request.output}, {"patches", patches}};

    if (is_step || format == OutputFormat::bpt || request.free_form) {
        console.take(is_step ? write_step(request.output, model)
                             : write_patches(request.output, *must(flattened(model)).patches),
                     request.output);
        say(fmt::format("wrote {}: {}", request.output, counted_patches(patches)));
        console.finish(result);
        return;
    }
    const ChosenBackEnd back_end = open_back_end(request);
    const PartMeshes planned = must(tessellate_parts(model, request.tessellation, plan_mesh));
    ProgressBar bar("meshing");
    console.take(stream_parts(request.output, planned, back_end.streamer, bar.callback()),
                 request.output);
    say(fmt::format("wrote {}: {} triangles from {} at {}, on {} ({})", request.output,
                    planned.triangle_count(), counted_patches(patches), text_of(planned.fineness),
                    back_end.name, back_end.device));
    result.update(json_of(planned.fineness));
    result.update({{"triangles", planned.triangle_count()},
                   {"backend", back_end.name},
                   {"device", back_end.device}});
    console.finish(result);
}

}  // namespace patchloom::demo
