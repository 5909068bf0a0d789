// The options that say where meshes go, and in what form.
#pragma once

#include "cli/option_values.hpp"

namespace patchloom::demo {

inline void add_gltf_options(CLI::App& command, GltfOptions& gltf) {
    add_choice<GltfOptions::Up>(
        command, "--up", gltf.up,
        {{"x", GltfOptions::Up::x}, {"y", GltfOptions::Up::y}, {"z", GltfOptions::Up::z}},
        "The model's upward axis, which .glb then turns to its own +Y");
    command.add_flag("--face-ids", gltf.face_ids, "Give each vertex of a .glb its face's number");
    command.add_flag("--edges", gltf.edges, "Add the faces' edges to a .glb, as lines");
}

/// Beside -o, which is then no longer required.
inline void add_batch_options(CLI::App& command, Request& request) {
    CLI::Option* const output = command.get_option("--output")->required(false);
    CLI::Option* const folder =
        add_path(command, "--out-dir", request.output_folder,
                 "Instead, convert any number of files or folders into this one")
            ->type_name("DIR")
            ->excludes(output);
    Choices<std::string> formats;
    for (const char* name : {"glb", "stl", "3mf", "ply", "obj", "bpt", "step"}) {
        formats.emplace_back(name, name);
    }
    add_choice(command, "--format", request.format, formats, "What to write there (default glb)")
        ->needs(folder);
    command
        .add_flag("--update", request.updates,
                  "Skip files that have not changed since they were converted")
        ->needs(folder);
    command.add_flag("--per-part", request.per_part,
                     "Write each part to a file of its own, named after it");
}

inline void check_batch_options(const Request& request) {
    if (request.output_folder.empty() && (request.output.empty() || request.inputs.size() > 1)) {
        throw UsageError(request.inputs.size() > 1
                             ? "several inputs need --out-dir in place of --output"
                             : "--output is required, or else --out-dir");
    }
}

}  // namespace patchloom::demo
