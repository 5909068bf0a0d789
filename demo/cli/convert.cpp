#include "cli/convert.hpp"

#include <fmt/format.h>
#include <glm/matrix.hpp>

#include "cli/back_end_choice.hpp"
#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/fineness.hpp"
#include "cli/progress_bar.hpp"
#include "patchloom/patchloom.hpp"
#include "render/parts.hpp"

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

void refuse_lost_faces(const Request& request, const Console& console) {
    if (console.lost_faces > 0 && !request.partial) {
        throw Stopped(
            {ErrorCode::invalid_input,
             fmt::format("{} of its faces could not be converted; --partial writes the rest",
                         console.lost_faces),
             request.input.string()});
    }
}

/// A file for each shape, however many instances it has. It lies as it was modelled, and not where
/// the assembly puts it, but has the size and the hand of its instance.
std::vector<std::filesystem::path> write_each_part(const Request& request,
                                                   const PartMeshes& planned,
                                                   const Streamer& streamer) {
    const std::filesystem::path& whole = request.output;
    std::vector<std::filesystem::path> outputs;
    std::set<std::pair<const Mesh*, float>> seen;
    std::set<std::string> taken;
    for (std::size_t i = 0; i < planned.meshes.size(); ++i) {
        Part part = planned.assembly.parts[i];
        const double scale = std::cbrt(glm::determinant(glm::dmat3(part.placement)));
        if (!seen.emplace(planned.meshes[i].get(), static_cast<float>(scale)).second) {
            continue;
        }
        const std::string path = part.label_of(0).name;
        const std::string name = path.substr(path.rfind('/') + 1);
        const std::string file = unused_name(
            whole.stem().string() + "-" + (name.empty() ? "part" : as_file_name(name)), taken);
        outputs.push_back(whole.parent_path() / path_of_text(file + whole.extension().string()));
        check_spares(outputs.back(), request.input);
        part.placement = glm::dmat4(std::abs(scale));
        part.placement[0].x = scale;
        part.placement[3].w = 1;
        part.parent = nullptr;
        must(write_judged(outputs.back(),
                          {{{std::move(part)}, planned.assembly.metres_per_unit},
                           {planned.meshes[i]},
                           planned.fineness},
                          streamer, {false, request.tessellation.threads, {}, request.gltf}));
    }
    return outputs;
}

bool holds_uvs(std::optional<OutputFormat> format) {
    return format == OutputFormat::ply || format == OutputFormat::obj ||
           format == OutputFormat::glb;
}

void write_mesh_of(const Assembly& model, const Request& request, Console& console,
                   Converted& made) {
    TessellationOptions options = request.tessellation;
    if (request.tolerance_share > 0) {
        options.tolerance = request.tolerance_share * bounds_of(model).diagonal();
    }
    options.uvs |= holds_uvs(output_format(request.output)) && has_texture(model);
    ProgressBar bar("meshing");
    options.progress = [&](double share) { bar.show(share / 2); };
    const PartMeshes planned = console.take(plan_parts(model, options), request.input);
    console.lost_faces += planned.lost_faces().size();
    refuse_lost_faces(request, console);
    const ChosenBackEnd back_end = open_back_end(request, planned);
    const Verdict verdict = console.take(
        request.per_part
            ? judge(planned, back_end.streamer)
            : write_judged(request.output, planned, back_end.streamer,
                           {request.strict, options.threads,
                            [&](double share) { bar.show((1 + share) / 2); }, request.gltf}),
        request.output);
    if (request.per_part) {
        if (request.strict && !verdict.defects.empty()) {
            throw Stopped(
                {ErrorCode::invalid_input, verdict.defects[0].message, request.output.string()});
        }
        made.outputs = write_each_part(request, planned, back_end.streamer);
        for (const std::filesystem::path& output : made.outputs) {
            made.result["outputs"].push_back(output.string());
        }
    }
    made.summary = fmt::format("{} triangles from {} at {}, on {} ({}); {}",
                               planned.triangle_count(), made.summary, text_of(planned.fineness),
                               back_end.name, back_end.device, summary_of(verdict));
    made.result.update(json_of(planned.fineness));
    made.result.update({{"triangles", planned.triangle_count()},
                        {"backend", back_end.name},
                        {"device", back_end.device}});
    made.result.update(report_of(verdict));
}

}  // namespace

bool check_format(const Request& request) {
    const std::optional<OutputFormat> format = output_format(request.output);
    const bool is_step =
        extension_of(request.output) == ".step" || extension_of(request.output) == ".stp";
    if (!format && !is_step) {
        throw UsageError(
            fmt::format("the output's name must end in .ply, .stl, .obj, .glb, .3mf, .bpt or "
                        ".step, and '{}' does not",
                        request.output.string()));
    }
    if (request.tessellation.uvs && !holds_uvs(format)) {
        throw UsageError("--uv needs a format that holds (u,v): .ply, .obj or .glb");
    }
    if (request.free_form && format != OutputFormat::obj) {
        throw UsageError("--freeform needs an output that ends in .obj");
    }
    const GltfOptions& gltf = request.gltf;
    if ((gltf.up != GltfOptions::Up::y || gltf.face_ids || gltf.edges) &&
        format != OutputFormat::glb) {
        throw UsageError("--up, --face-ids and --edges need an output that ends in .glb");
    }
    const bool is_curved = is_step || format == OutputFormat::bpt || request.free_form;
    if ((request.strict || request.per_part) && is_curved) {
        throw UsageError(fmt::format("{} a mesh, so it needs .ply, .stl, .obj, .glb or .3mf",
                                     request.strict ? "--strict judges" : "--per-part divides"));
    }
    return is_curved;
}

Converted convert(const Request& request, Console& console) {
    const bool is_curved = check_format(request);
    must(check_writable(request.output));
    const Assembly model = load_parts(request, console);
    refuse_lost_faces(request, console);
    const std::uint64_t patches = placed_patches(model);
    Converted made{{{"output", request.output.string()}, {"patches", patches}},
                   counted_patches(patches),
                   paths_of_texts(model.used_files),
                   {request.output}};
    made.inputs.push_back(request.input);
    if (!console.reader.empty()) {
        made.result["reader"] = console.reader;
    }
    if (is_curved) {
        console.take(cad::format_of(request.output)
                         ? write_step(request.output, model)
                         : write_patches(request.output, *must(flattened(model)).patches),
                     request.output);
    } else {
        write_mesh_of(model, request, console, made);
    }
    return made;
}

void mesh_command(const Request& request, Console& console) {
    if (!request.output_folder.empty()) {
        convert_many(request, console);
        return;
    }
    const Converted made = convert(request, console);
    say(fmt::format(
        "wrote {}{}: {}", made.outputs[0].string(),
        made.outputs.size() > 1 ? fmt::format(" and {} more", made.outputs.size() - 1) : "",
        made.summary));
    console.finish(made.result);
}

}  // namespace patchloom::demo
