#pragma once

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
    [[nodiscard]] std::size_t triangle_count() const;
};

/// The tolerance holds for every part in its place.
Result<PartMeshes> tessellate_parts(const Assembly& assembly, const TessellationOptions& options,
                                    const Mesher& mesher);

/// Every part in its place. Its vertices cannot be evaluated again.
Result<Mesh> merged(const PartMeshes& parts);

}  // namespace patchloom
