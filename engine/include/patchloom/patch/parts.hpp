// Models of several parts, with names, colours and instances.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <glm/mat4x4.hpp>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

/// For the faces from this one to the next label's.
struct Label {
    std::uint32_t first_face = 0;  ///< As in Domain.
    std::string name{};
    std::optional<glm::vec4> colour{};  ///< sRGB, and opacity, from 0 to 1.
    std::string material{};             ///< Its name, if the file gave one.
};

/// A branch of an assembly's tree. Each instance of a subassembly has one of its own.
struct Subassembly {
    std::string name{};
    glm::dmat4 placement{1};  ///< In the whole model, as a part's is.
    std::shared_ptr<const Subassembly> parent{};
};

/// Parts that share their patches are instances, and are meshed once.
struct Part {
    std::shared_ptr<const PatchSet> patches{};
    glm::dmat4 placement{1};      ///< Affine. If it mirrors, the part still faces outward.
    std::vector<Label> labels{};  ///< In the order of their faces.
    std::shared_ptr<const Subassembly> parent{};  ///< Null at the top of the tree.

    /// An empty one, if it has none.
    [[nodiscard]] PATCHLOOM_API Label label_of(std::uint32_t face) const;
};

/// What read a STEP or IGES file.
enum class CadReader { automatic, native, occt };

struct Assembly {
    std::vector<Part> parts{};
    double metres_per_unit = 0;  ///< 0 if that is not known.

    /// Faces of a file that could not be converted, and are missing. Each says which, and why.
    std::vector<std::string> lost_faces{};

    /// The other files that it was made from: a scene's imports, or an assembly's parts.
    std::vector<std::string> used_files{};

    /// Nothing, unless it came from STEP or IGES.
    std::optional<CadReader> reader{};
};

/// Holds every part. Each must have patches.
PATCHLOOM_API Box bounds_of(const Assembly& assembly);

/// Every part in its place, as one set, with the faces numbered on from part to part. Parts that
/// touch stay apart.
PATCHLOOM_API Result<Part> flattened(const Assembly& assembly);

}  // namespace patchloom
