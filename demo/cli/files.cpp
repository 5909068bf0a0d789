#include "cli/files.hpp"

#include <fmt/format.h>

#include "cli/progress_bar.hpp"
#include "patchloom/io/read.hpp"

namespace patchloom::demo {

namespace {

/// What cages need: all zero, and so the finest, if the mesh will follow a camera or none is made.
SubdivisionOptions subdivision_for(const Request& request) {
    constexpr double default_share = 1.0 / 5000;  // As docs/tolerance.md gives it.
    const double tolerance = request.tessellation.tolerance;
    const bool keeps_patches = request.free_form || cad::format_of(request.output) ||
                               extension_of(request.output) == ".bpt";
    if (request.is_live() || keeps_patches) {
        return {};
    }
    if (request.tolerance_share > 0) {
        return {.share = request.tolerance_share};
    }
    return {tolerance, tolerance > 0 ? 0 : default_share};
}

}  // namespace

Assembly load_parts(const Request& request, Console& console) {
    const auto check_is_spared = [&](const std::filesystem::path& input) {
        check_spares(request.output, input);
        check_spares(request.mesh_output, input);
    };
    check_is_spared(request.input);
    for (const std::filesystem::path& file : request.loft.more_files) {
        check_is_spared(file);
    }
    if (request.is_loft) {
        const std::filesystem::path subject = request.loft.subject(request.input);
        const std::vector<Section> sections =
            console.take(request.loft.read(request.input), subject);
        return {
            {{std::make_shared<PatchSet>(console.take(request.loft.build(sections), subject))}}};
    }
    ProgressBar bar("reading");
    Assembly model =
        console.take(read_model_with(request.input, {.join = request.joining,
                                                     .reader = request.reader,
                                                     .threads = request.tessellation.threads,
                                                     .progress = bar.callback(),
                                                     .subdivide = request.subdivide,
                                                     .subdivision = subdivision_for(request)}),
                     request.input);
    console.reader = model.reader ? reader_names[static_cast<std::size_t>(*model.reader)] : "";
    for (const std::string& file : model.used_files) {
        check_is_spared(path_of_text(file));
    }
    console.lost_faces = model.lost_faces.size();
    return model;
}

Part load_model(const Request& request, Console& console) {
    return console.take(flattened(load_parts(request, console)), request.input);
}

std::string counted_patches(std::size_t count) {
    return fmt::format("{} patch{}", count, count == 1 ? "" : "es");
}

}  // namespace patchloom::demo
