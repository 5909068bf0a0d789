#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <vector>

#include "patchloom/mesh/mesh.hpp"
#include "patchloom/patch/parts.hpp"

namespace patchloom {

/// Any back end, such as cpu::tessellate, or plan_mesh.
using Mesher = std::function<Result<Mesh>(const PatchSet&, const TessellationOptions&)>;

struct PartMeshes {
    /// As given, but that a part which was stretched unevenly has patches of its own.
    Assembly assembly{};

    /// One for each part, before it is placed. Instances share theirs.
    std::vector<std::shared_ptr<const Mesh>> meshes{};

    Fineness fineness{};

    /// With every instance counted.
    [[nodiscard]] PATCHLOOM_API std::size_t triangle_count() const;

    /// Faces that have no triangles, since their trims cross and could not be mended. Each is named
    /// as in Assembly::lost_faces.
    [[nodiscard]] PATCHLOOM_API std::vector<std::string> lost_faces() const;
};

/// The tolerance holds for every part in its place.
PATCHLOOM_API Result<PartMeshes> tessellate_parts(const Assembly& assembly,
                                                  const TessellationOptions& options,
                                                  const Mesher& mesher);

/// As tessellate_parts with plan_mesh, but the parts are planned side by side. Setting `cancel`
/// from another thread ends it with ErrorCode::cancelled.
PATCHLOOM_API Result<PartMeshes> plan_parts(const Assembly& assembly,
                                            const TessellationOptions& options,
                                            const std::atomic<bool>* cancel = nullptr);

/// Every part in its place. Its vertices cannot be evaluated again.
PATCHLOOM_API Result<Mesh> merged(const PartMeshes& parts);

}  // namespace patchloom
