#include "bindings/models.hpp"

#include <map>

#include "core/paths.hpp"
#include "core/size_checks.hpp"
#include "mesh/part_meshes.hpp"
#include "patch/placing.hpp"
#include "patchloom/core/limits.hpp"
#include "patchloom/cpu/tessellate.hpp"
#include "patchloom/io/write.hpp"

namespace patchloom::bindings {
namespace {

void refuse_lost_faces(std::span<const std::string> lost, std::string file) {
    if (!lost.empty()) {
        throw Failure({ErrorCode::invalid_input,
                       fmt::format("{} of its faces could not be converted; the option `partial` "
                                   "keeps the rest. The first is {}",
                                   lost.size(), lost.front()),
                       std::move(file)});
    }
}

double common_unit(std::span<const Assembly> models) {
    double unit = 0;
    for (const Assembly& model : models) {
        if (unit > 0 && model.metres_per_unit > 0 && model.metres_per_unit != unit) {
            fail(ErrorCode::invalid_argument, "the models have different units: {} m and {} m",
                 unit, model.metres_per_unit);
        }
        unit = std::max(unit, model.metres_per_unit);
    }
    return unit;
}

using MovedBranches = std::map<const Subassembly*, std::shared_ptr<const Subassembly>>;

std::shared_ptr<const Subassembly> moved_branch(const std::shared_ptr<const Subassembly>& branch,
                                                const glm::dmat4& placement, MovedBranches& moved) {
    if (branch && !moved.contains(branch.get())) {
        moved[branch.get()] = std::make_shared<Subassembly>(
            Subassembly{branch->name, placement * branch->placement,
                        moved_branch(branch->parent, placement, moved)});
    }
    return branch ? moved[branch.get()] : nullptr;
}

}  // namespace

Assembly model_of(PatchSet set) {
    return {{Part{std::make_shared<const PatchSet>(std::move(set))}}};
}

std::uint64_t patch_count(const Assembly& model) {
    std::uint64_t count = 0;
    for (const Part& part : model.parts) {
        count += part.patches->patches().size();
    }
    return count;
}

Assembly bezier_model(std::span<const glm::dvec3> points, std::span<const double> weights,
                      std::uint32_t degree_u, std::uint32_t degree_v, Warnings& warnings) {
    check_degree(degree_u, "each patch");
    check_degree(degree_v, "each patch");
    const std::size_t each = std::size_t{degree_u + 1} * (degree_v + 1);
    check_model_size(points.size() / each, points.size());
    if (!weights.empty() && weights.size() != points.size()) {
        fail(ErrorCode::invalid_argument, "there are {} weights for {} control points",
             weights.size(), points.size());
    }
    std::vector<BezierPatch> patches(points.size() / each, {degree_u, degree_v});
    for (std::uint32_t i = 0; i < patches.size(); ++i) {
        const auto share_of = [&](auto all) {
            const auto own = all.empty() ? all : all.subspan(i * each, each);
            return std::vector(own.begin(), own.end());
        };
        patches[i].points = share_of(points);
        patches[i].weights = share_of(weights);
        patches[i].domain.face = i;
    }
    return model_of(warnings.take(PatchSet::create(patches)));
}

Assembly read_any_model(const std::filesystem::path& path, const cad::ReadOptions& options,
                        bool partial, Warnings& warnings) {
    Assembly model = warnings.take(read_model_with(path, options));
    if (!partial) {
        refuse_lost_faces(model.lost_faces, text_of_path(path));
    }
    return model;
}

void write_any_model(const std::filesystem::path& path, const Assembly& model, Warnings& warnings) {
    const std::optional<OutputFormat> format = output_format(path);
    if (cad::format_of(path) == cad::Format::step) {
        warnings.take(write_step(path, model));
    } else if (format == OutputFormat::bpt || format == OutputFormat::obj) {
        warnings.take(write_patches(path, *warnings.take(flattened(model)).patches));
    } else {
        throw Failure({ErrorCode::invalid_argument,
                       "a model is written as .step, .bpt or .obj; for another format, tessellate "
                       "it and write the mesh",
                       text_of_path(path)});
    }
}

Assembly placed_model(Assembly model, const glm::dmat4& placement) {
    MovedBranches moved;
    for (Part& part : model.parts) {
        part.placement = placement * part.placement;
        part.parent = moved_branch(part.parent, placement, moved);
    }
    check_parts(model);
    return model;
}

Assembly assembled(std::span<const Assembly> models) {
    Assembly all{{}, common_unit(models)};
    const std::uint64_t limit = limits::current(limits::Kind::parts);
    for (const Assembly& model : models) {
        if (all.parts.size() + model.parts.size() > limit) {
            fail(ErrorCode::limit_exceeded,
                 "the models have more than {} parts, which is the limit", limit);
        }
        all.parts.insert(all.parts.end(), model.parts.begin(), model.parts.end());
        all.lost_faces.insert(all.lost_faces.end(), model.lost_faces.begin(),
                              model.lost_faces.end());
    }
    check_parts(all);
    return all;
}

Assembly combined(cad::Operation operation, std::span<const Assembly> operands,
                  Warnings& warnings) {
    const double unit = common_unit(operands);
    return {{warnings.take(cad::combine(operation, operands))}, unit};
}

Assembly thickened(const Assembly& model, const cad::ThickenOptions& options, Warnings& warnings) {
    return {{warnings.take(cad::thicken(warnings.take(flattened(model)), options))},
            model.metres_per_unit};
}

PartMeshes meshed(const Assembly& model, const TessellationOptions& options, bool partial,
                  Warnings& warnings, const Mesher& mesher) {
    PartMeshes made =
        warnings.take(mesher ? tessellate_parts(model, options, mesher)
                             : tessellate_parts_at_once(model, options, cpu::tessellate));
    if (!partial) {
        refuse_lost_faces(made.lost_faces(), "");
    }
    return made;
}

const Mesh& MeshedModel::flat(Seams seams) const {
    const std::scoped_lock lock(making_);
    std::shared_ptr<const Mesh>& flat = flat_.at(static_cast<std::size_t>(seams));
    if (!flat) {
        flat = flat_mesh(parts_, seams, threads_);
    }
    return *flat;
}

}  // namespace patchloom::bindings
