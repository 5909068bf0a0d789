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

struct Made {
    PartMeshes parts;
    std::string back_end;
    std::string device;
};

Made make_mesh(const Request& request, const Assembly& model) {
    std::optional<gpu::Device> device = choose_device(request);
    ProgressBar bar("meshing");
    TessellationOptions options = request.tessellation;
    options.progress = bar.callback();
    const auto mesh_by = [&](const Mesher& mesher) {
        return must(tessellate_parts(model, options, mesher));
    };
    if (device) {
        Gpu gpu(*std::move(device));
        return {mesh_by([&](const PatchSet& set, const TessellationOptions& own) {
                    return gpu::tessellate(gpu.device, gpu.tessellator, set, own);
                }),
                "gpu", gpu.device.info().name};
    }
    if (request.back_end == BackEndChoice::reference) {
        return {mesh_by(reference::tessellate), "reference", "doubles"};
    }
    return {mesh_by(cpu::tessellate), "cpu", std::string(cpu::instruction_set())};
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
    const Made made = make_mesh(request, model);
    ProgressBar bar("writing");
    console.take(write_parts(request.output, made.parts, bar.callback()), request.output);
    say(fmt::format("wrote {}: {} triangles from {} at {}, on {} ({})", request.output,
                    made.parts.triangle_count(), counted_patches(patches),
                    text_of(made.parts.fineness), made.back_end, made.device));
    result.update(json_of(made.parts.fineness));
    result.update({{"triangles", made.parts.triangle_count()},
                   {"backend", made.back_end},
                   {"device", made.device}});
    console.finish(result);
}

}  // namespace patchloom::demo
