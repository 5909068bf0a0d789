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
    Mesh mesh;
    std::string back_end;
    std::string device;
};

Made make_mesh(const Request& request, const PatchSet& set) {
    std::optional<gpu::Device> device = choose_device(request);
    ProgressBar bar("meshing");
    TessellationOptions options = request.tessellation;
    options.progress = bar.callback();
    if (device) {
        Gpu gpu(*std::move(device));
        return {must(gpu::tessellate(gpu.device, gpu.tessellator, set, options)), "gpu",
                gpu.device.info().name};
    }
    if (request.back_end == BackEndChoice::reference) {
        return {must(reference::tessellate(set, options)), "reference", "doubles"};
    }
    return {must(cpu::tessellate(set, options)), "cpu", std::string(cpu::instruction_set())};
}

}  // namespace

void mesh_command(const Request& request, Console& console) {
    const std::optional<OutputFormat> format = output_format(request.output);
    if (!format) {
        throw UsageError(
            fmt::format("the output's name must end in .ply, .stl, .obj, .glb or .bpt, "
                        "and '{}' does not",
                        request.output));
    }
    if (request.tessellation.uvs && (format == OutputFormat::stl || format == OutputFormat::bpt)) {
        throw UsageError("--uv needs a format that holds (u,v): .ply, .obj or .glb");
    }
    if (request.free_form && format != OutputFormat::obj) {
        throw UsageError("--freeform needs an output that ends in .obj");
    }
    must(check_writable(request.output));
    const PatchSet set = load_model(request, console);
    Json result{{"output", request.output}, {"patches", set.patches().size()}};

    if (format == OutputFormat::bpt || request.free_form) {
        console.take(write_patches(request.output, set), request.output);
        say(fmt::format("wrote {}: {}", request.output, counted_patches(set)));
        console.finish(result);
        return;
    }
    const Made made = make_mesh(request, set);
    ProgressBar bar("writing");
    console.take(write_mesh(request.output, made.mesh, bar.callback()), request.output);
    say(fmt::format("wrote {}: {} triangles from {} at {}, on {} ({})", request.output,
                    made.mesh.triangles.size(), counted_patches(set), text_of(made.mesh.fineness),
                    made.back_end, made.device));
    result.update(json_of(made.mesh.fineness));
    result.update({{"triangles", made.mesh.triangles.size()},
                   {"backend", made.back_end},
                   {"device", made.device}});
    console.finish(result);
}

}  // namespace patchloom::demo
