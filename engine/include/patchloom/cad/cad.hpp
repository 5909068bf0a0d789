// STEP, IGES, booleans and walls. docs/cad-files.md says what is read, and how it is mended.
//
// Only the second reader needs Open CASCADE. Without it, asking for that is an error.
#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <span>
#include <string>

#include "patchloom/core/progress.hpp"
#include "patchloom/model/subdivision.hpp"
#include "patchloom/patch/parts.hpp"

namespace patchloom::cad {

enum class Format { step, iges };

/// From the extension, in any letter case.
PATCHLOOM_API std::optional<Format> format_of(const std::filesystem::path& path);

/// From how the file starts, whatever its name, and even if it is compressed.
PATCHLOOM_API std::optional<Format> format_in(const std::filesystem::path& path);

struct ReadOptions {
    JoinOptions join{};

    /// `automatic` is our own, and then Open CASCADE's if ours loses faces of a sound file. Open
    /// CASCADE runs in a process of its own, so it cannot take the caller down.
    CadReader reader = CadReader::automatic;

    unsigned threads = 0;  ///< 0 for one on each core.
    Progress progress{};

    /// Set it from any thread, and the call soon ends with ErrorCode::cancelled.
    const std::atomic<bool>* cancel = nullptr;

    /// Is shown the instances of each shape as soon as our own reader has made it, from any thread
    /// but one call at a time. The result has them all again, in the file's order.
    std::function<void(std::span<const Part>)> on_parts{};

    /// For read_model_with: an `.obj` is a cage, to be subdivided by this scheme.
    std::optional<SubdivisionScheme> subdivide{};
    SubdivisionOptions subdivision{};
};

/// In millimetres. Faces that cannot be converted are left out, and listed in Assembly::lost_faces.
/// Faces that come without topology are sewn as `options` say.
PATCHLOOM_API Result<Assembly> read(const std::filesystem::path& path,
                                    const JoinOptions& options = {});
PATCHLOOM_API Result<Assembly> read_with(const std::filesystem::path& path,
                                         const ReadOptions& options);

enum class Operation { unite, intersect, subtract };

/// The regularised union or intersection of all the operands, or the first less the rest. An
/// operand is all its parts together; they must be closed, and may be results of this. Faces keep
/// their colours. It warns if it had to move operands slightly to get an answer.
PATCHLOOM_API Result<Part> combine(Operation operation, std::span<const Assembly> operands);

/// Outward is the way that a surface's normals point.
enum class WallSide { inward, outward, both };

struct ThickenOptions {
    double thickness = 1;  ///< Of the whole wall, even if that is on both sides.
    WallSide side = WallSide::inward;

    /// The face nearest to each of these points gets no wall, and becomes an opening.
    std::vector<glm::dvec3> open{};
};

/// A solid wall on an open or a closed surface, with its rims closed and its creases mitred. Where
/// the surface bends too tightly for it, or it would run into itself, the error gives the place.
PATCHLOOM_API Result<Part> thicken(const Part& surface, const ThickenOptions& options);

/// A STEP file's text, with names, colours and instances. Numbers of no known unit are millimetres.
PATCHLOOM_API Result<std::string> step_text(const Assembly& assembly);

}  // namespace patchloom::cad
