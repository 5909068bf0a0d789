// Each writer fills a temporary file and renames it, so a failure leaves the old file as it was.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <span>

#include "patchloom/core/progress.hpp"
#include "patchloom/io/read.hpp"
#include "patchloom/mesh/part_meshes.hpp"
#include "patchloom/mesh/stream.hpp"
#include "patchloom/mesh/verdict.hpp"
#include "patchloom/model/loft.hpp"
#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

enum class OutputFormat { ply, stl, obj, glb, bpt, three_mf };

/// From the extension, in any letter case.
PATCHLOOM_API std::optional<OutputFormat> output_format(const std::filesystem::path& path);

/// Writes `.ply`, `.stl`, `.obj`, `.glb` or `.3mf`, joining vertices where position, normal and
/// (u,v) agree. Warns if the format cannot hold the detail of a model that lies far from zero.
PATCHLOOM_API Status write_mesh(const std::filesystem::path& path, const Mesh& mesh,
                                const Progress& progress = {});

/// The same for several parts. `.glb` and `.3mf` keep their names, colours and instances, and the
/// unit if it is known. `.obj` keeps names, and colours in a `.mtl` file beside it.
PATCHLOOM_API Status write_parts(const std::filesystem::path& path, const PartMeshes& parts,
                                 const Progress& progress = {});

/// The same for parts that plan_mesh has only planned. Each batch is written as it is made.
PATCHLOOM_API Status stream_parts(const std::filesystem::path& path, const PartMeshes& planned,
                                  const Streamer& streamer, const Progress& progress = {});

/// For `.glb` alone.
struct GltfOptions {
    enum class Up { x, y, z };

    Up up = Up::y;          ///< The model's upward axis, which the root node turns to glTF's +Y.
    bool face_ids = false;  ///< Each vertex gets its face's number, as EXT_mesh_features has it.
    bool edges = false;     ///< Each mesh gets its faces' edges, as lines.
};

struct JudgeOptions {
    bool strict = false;   ///< A defect is then an error, and nothing is written.
    unsigned threads = 0;  ///< Unless it is 1, a batch is judged while it is being written.
    Progress progress{};
    GltfOptions gltf{};
};

/// Either of the last two, and judge() in the same pass.
PATCHLOOM_API Result<Verdict> write_judged(const std::filesystem::path& path,
                                           const PartMeshes& parts, const Streamer& streamer = {},
                                           const JudgeOptions& options = {});

/// Writes free-form surfaces if the name ends in `.obj`, and otherwise `.bpt`, which cannot hold
/// weights. Every number is exact, but that a trimmed set is written as untrimmed() gives it.
PATCHLOOM_API Status write_patches(const std::filesystem::path& path, const PatchSet& set);

/// Writes cad::step_text.
PATCHLOOM_API Status write_step(const std::filesystem::path& path, const Assembly& assembly);

/// Writes a table that read_sections gives back exactly. Sections are numbered instead of named if
/// their names repeat, or could be taken for anything but text, such as a spreadsheet's formula.
PATCHLOOM_API Status write_sections(const std::filesystem::path& path,
                                    std::span<const Section> sections);

/// Writes an `.obj` that read_cage gives back exactly. It names the used files as its libraries of
/// materials.
PATCHLOOM_API Status write_cage(const std::filesystem::path& path, const CageFile& given);

/// Writes bytes of the caller's own, such as a picture, with the same care.
PATCHLOOM_API Status write_file(const std::filesystem::path& path,
                                std::span<const std::byte> bytes);

/// Whether a file could be written here. Ask before long work; it leaves nothing behind.
PATCHLOOM_API Status check_writable(const std::filesystem::path& path);

}  // namespace patchloom
