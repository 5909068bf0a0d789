#include "mesh/part_meshes.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <glm/matrix.hpp>

#include "core/parallel.hpp"
#include "core/work.hpp"
#include "mesh/fineness.hpp"
#include "mesh/plan.hpp"
#include "mesh/trim/cut_plan.hpp"
#include "patch/assembly.hpp"
#include "patch/placing.hpp"
#include "patchloom/core/limits.hpp"
#include "patchloom/mesh/stream.hpp"

namespace patchloom {
namespace {

struct Prototype {
    const PatchSet* set = nullptr;
    double scale = 0;  ///< Of its largest instance.
    std::shared_ptr<const Mesh> mesh{};
};

/// A caller's mesher may not be safe to call from several threads, so only ours is.
void mesh_each(PartMeshes& made, const TessellationOptions& asked, const Mesher& mesher,
               double diagonal, bool is_parallel) {
    std::vector<Prototype> prototypes;
    std::vector<std::size_t> weights;
    std::map<const PatchSet*, std::size_t> numbers;
    for (const Part& part : made.assembly.parts) {
        const auto [number, is_new] = numbers.try_emplace(part.patches.get(), prototypes.size());
        if (is_new) {
            prototypes.push_back({part.patches.get()});
            weights.push_back(part.patches->patches().size());
        }
        double& scale = prototypes[number->second].scale;
        scale = std::max(scale, glm::length(part.placement[0]));
    }
    const auto mesh_one = [&](std::size_t i, unsigned threads, const Progress& progress) {
        Prototype& prototype = prototypes[i];
        // Once placed, it is rounded to the floats of the whole model.
        const double own = prototype.set->bounds().diagonal();
        const double left = (made.fineness.tolerance - float_rounding * diagonal) / prototype.scale;
        prototype.mesh = std::make_shared<Mesh>(value_or_fail(mesher(
            *prototype.set,
            {asked.level,
             left > 0 ? std::max(left + float_rounding * own, limits::min_tolerance * own) : 0,
             made.fineness.angle, asked.uvs, threads, progress})));
    };
    if (is_parallel) {
        parallel_jobs(weights, asked.threads, mesh_one, asked.progress);
    }
    for (std::size_t i = 0; i < prototypes.size() && !is_parallel; ++i) {
        mesh_one(i, asked.threads, [&](double share) {
            if (asked.progress) {
                asked.progress((static_cast<double>(i) + share) /
                               static_cast<double>(prototypes.size()));
            }
        });
    }
    made.meshes.clear();
    for (const Part& part : made.assembly.parts) {
        made.meshes.push_back(prototypes[numbers[part.patches.get()]].mesh);
    }
}

Result<PartMeshes> mesh_parts(const Assembly& assembly, const TessellationOptions& options,
                              const Mesher& mesher, bool is_parallel) {
    return guarded<PartMeshes>([&]() -> Result<PartMeshes> {
        check_parts(assembly);
        PartMeshes made{assembly};
        for (Part& part : made.assembly.parts) {
            part = evenly_placed(part);
        }
        if (assembly.parts.size() == 1 && made.assembly.parts[0].placement == glm::dmat4(1)) {
            made.meshes = {std::make_shared<Mesh>(
                value_or_fail(mesher(*made.assembly.parts[0].patches, options)))};
            made.fineness = made.meshes[0]->fineness;
        } else {
            const double diagonal = bounds_of(made.assembly).diagonal();
            made = draft_as_asked({options.level, options.tolerance, options.angle}, diagonal,
                                  [&](const Fineness& fineness) {
                                      made.fineness = fineness;
                                      mesh_each(made, options, mesher, diagonal, is_parallel);
                                      return made;
                                  });
        }
        std::vector<std::string> warnings = made.lost_faces();
        std::ranges::for_each(warnings,
                              [](std::string& face) { face.insert(0, "could not mesh "); });
        return {std::move(made), std::move(warnings)};
    });
}

}  // namespace

std::size_t PartMeshes::triangle_count() const {
    std::size_t count = 0;
    for (const std::shared_ptr<const Mesh>& mesh : meshes) {
        count += patchloom::triangle_count(*mesh);
    }
    return count;
}

std::vector<std::string> PartMeshes::lost_faces() const {
    std::vector<std::string> lost;
    std::set<const Mesh*> seen;
    for (std::size_t i = 0; i < std::min(meshes.size(), assembly.parts.size()); ++i) {
        if (meshes[i] && meshes[i]->plan && seen.insert(meshes[i].get()).second) {
            std::ranges::move(cutting::unmeshed_faces(assembly.parts[i], *meshes[i]->plan),
                              std::back_inserter(lost));
        }
    }
    return lost;
}

Result<PartMeshes> tessellate_parts(const Assembly& assembly, const TessellationOptions& options,
                                    const Mesher& mesher) {
    return mesh_parts(assembly, options, mesher, false);
}

Result<PartMeshes> tessellate_parts_at_once(const Assembly& assembly,
                                            const TessellationOptions& options,
                                            const Mesher& mesher) {
    return mesh_parts(assembly, options, mesher, true);
}

Result<PartMeshes> plan_parts(const Assembly& assembly, const TessellationOptions& options,
                              const std::atomic<bool>* cancel) {
    const auto planner = [&](const PatchSet& set, const TessellationOptions& own) {
        Work{0, cancel}.stop_if_cancelled();
        return plan_mesh(set, own);
    };
    return tessellate_parts_at_once(assembly, options, planner);
}

Result<Mesh> merged(const PartMeshes& parts) {
    return guarded<Mesh>([&] {
        check_meshes(parts);
        check_merged_size(parts);
        Mesh whole{.origin = origin_for(bounds_of(parts.assembly)), .fineness = parts.fineness};
        std::uint32_t first_patch = 0;
        for (std::size_t i = 0; i < parts.meshes.size(); ++i) {
            const Part& part = parts.assembly.parts[i];
            check_well_formed(*parts.meshes[i]);
            append_placed(*parts.meshes[i], part.placement, first_patch, whole);
            first_patch += static_cast<std::uint32_t>(part.patches->patches().size());
        }
        return whole;
    });
}

void append_placed(const Mesh& mesh, const glm::dmat4& placement, std::uint32_t first_patch,
                   Mesh& whole) {
    const auto first_vertex = static_cast<std::uint32_t>(whole.positions.size());
    for (MeshPatch part : mesh.patches) {
        part.patch += first_patch;
        part.piece = static_cast<std::uint32_t>(whole.patches.size());
        part.first_vertex += first_vertex;
        part.first_triangle += static_cast<std::uint32_t>(whole.triangles.size());
        whole.patches.push_back(part);
    }
    const glm::dmat3 turn(placement);
    const glm::dvec3 shift = glm::dvec3(placement * glm::dvec4(mesh.origin, 1)) - whole.origin;
    for (std::size_t k = 0; k < mesh.positions.size(); ++k) {
        whole.positions.emplace_back(turn * glm::dvec3(mesh.positions[k]) + shift);
        whole.normals.emplace_back(glm::normalize(turn * glm::dvec3(mesh.normals[k])));
    }
    whole.uvs.insert(whole.uvs.end(), mesh.uvs.begin(), mesh.uvs.end());
    const bool mirrors = glm::determinant(turn) < 0;
    for (const glm::uvec3& t : mesh.triangles) {
        whole.triangles.push_back(first_vertex + (mirrors ? glm::uvec3(t.x, t.z, t.y) : t));
    }
}

void check_merged_size(const PartMeshes& parts) {
    const std::uint64_t limit = limits::current(limits::Kind::triangles);
    if (parts.triangle_count() > limit) {
        fail(ErrorCode::limit_exceeded,
             "with every instance that makes {} triangles; the limit is {}, so choose a coarser "
             "mesh",
             parts.triangle_count(), limit);
    }
}

void check_meshes(const PartMeshes& parts) {
    check_parts(parts.assembly);
    for (std::size_t i = 0; i < std::max(parts.meshes.size(), parts.assembly.parts.size()); ++i) {
        const auto is_known = [&](const MeshPatch& part) {
            return part.patch < parts.assembly.parts[i].patches->patches().size() &&
                   std::size_t{part.first_triangle} + part.triangle_count <=
                       triangle_count(*parts.meshes[i]);
        };
        if (parts.meshes.size() != parts.assembly.parts.size() || !parts.meshes[i] ||
            parts.meshes[i]->patches.empty() ||
            !std::ranges::all_of(parts.meshes[i]->patches, is_known)) {
            fail(ErrorCode::invalid_argument,
                 "each part needs a mesh that was made from its patches");
        }
    }
}

}  // namespace patchloom
