#include <fmt/core.h>

#include "cli/back_end_choice.hpp"
#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/fineness.hpp"
#include "cli/progress_bar.hpp"
#include "patchloom/patchloom.hpp"

namespace patchloom::demo {
namespace {

std::optional<gpu::Device> choose_device(const Request& request, const PartMeshes& planned) {
    const bool automatic = request.back_end == BackEndChoice::automatic;
    if (request.back_end == BackEndChoice::gpu || (automatic && request.device)) {
        return must(gpu::Device::create({.index = request.device}));
    }
    if (automatic && gpu_would_export_sooner(planned, request.tessellation.threads)) {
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

ChosenBackEnd open_back_end(const Request& request, const PartMeshes& job) {
    if (std::optional<gpu::Device> device = choose_device(request, job)) {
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

/// Whether it asks for curved surfaces, and not for a mesh.
bool check_output(const Request& request) {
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
    const bool is_curved = is_step || format == OutputFormat::bpt || request.free_form;
    if (request.strict && is_curved) {
        throw UsageError("--strict judges a mesh, so it needs .ply, .stl, .obj or .glb");
    }
    must(check_writable(request.output));
    return is_curved;
}

Json report_of(const Verdict& verdict) {
    // In the order of each enumeration.
    constexpr std::array orientations{"outward", "inward", "consistent", "mixed"};
    constexpr std::array kinds{"not_closed", "inside_out", "beyond_tolerance"};
    Json defects = Json::array();
    for (const Defect& defect : verdict.defects) {
        defects.push_back({{"kind", kinds[static_cast<std::size_t>(defect.kind)]},
                           {"part", defect.part + 1},
                           {"place", {defect.place.x, defect.place.y, defect.place.z}},
                           {"message", defect.message}});
    }
    return {{"closed", verdict.closed()},
            {"volume", verdict.closed() ? Json(verdict.volume) : Json()},
            {"area", verdict.area},
            {"orientation", orientations[static_cast<std::size_t>(verdict.orientation)]},
            {"open_edges", verdict.open_edges},
            {"misoriented_edges", verdict.misoriented_edges},
            {"flipped_triangles", verdict.flipped_triangles},
            {"empty_triangles", verdict.empty_triangles},
            {"defects", std::move(defects)}};
}

std::string summary_of(const Verdict& verdict) {
    return verdict.closed() ? fmt::format("closed, with volume {:.6g}", verdict.volume)
                            : fmt::format("not closed, with area {:.6g}", verdict.area);
}

}  // namespace

void mesh_command(const Request& request, Console& console) {
    const bool is_curved = check_output(request);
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

    if (is_curved) {
        console.take(cad::format_of(request.output)
                         ? write_step(request.output, model)
                         : write_patches(request.output, *must(flattened(model)).patches),
                     request.output);
        say(fmt::format("wrote {}: {}", request.output, counted_patches(patches)));
        console.finish(result);
        return;
    }
    const PartMeshes planned = must(tessellate_parts(model, request.tessellation, plan_mesh));
    const ChosenBackEnd back_end = open_back_end(request, planned);
    ProgressBar bar("meshing");
    const Verdict verdict =
        console.take(write_judged(request.output, planned, back_end.streamer,
                                  {request.strict, request.tessellation.threads, bar.callback()}),
                     request.output);
    say(fmt::format("wrote {}: {} triangles from {} at {}, on {} ({}); {}", request.output,
                    planned.triangle_count(), counted_patches(patches), text_of(planned.fineness),
                    back_end.name, back_end.device, summary_of(verdict)));
    result.update(json_of(planned.fineness));
    result.update({{"triangles", planned.triangle_count()},
                   {"backend", back_end.name},
                   {"device", back_end.device}});
    result.update(report_of(verdict));
    console.finish(result);
}

}  // namespace patchloom::demo
