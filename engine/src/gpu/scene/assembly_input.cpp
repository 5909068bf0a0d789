#include "gpu/scene/assembly_input.hpp"

#include <map>

#include <glm/packing.hpp>

#include "patch/placing.hpp"

namespace patchloom::gpu {
namespace {

/// A colour that is none at all becomes the faintest that there is.
std::uint32_t packed(const std::optional<glm::vec4>& colour) {
    return colour ? std::max(glm::packUnorm4x8(*colour), 1U) : 0;
}

/// The first face of each run of one colour, and that colour. The first run starts at face 0.
using ColourRuns = std::map<std::uint32_t, std::uint32_t>;

ColourRuns colour_runs(const Part& part) {
    ColourRuns runs{{0, 0}};
    for (const Label& label : part.labels) {
        if (const std::uint32_t colour = packed(label.colour); colour != runs.rbegin()->second) {
            runs[label.first_face] = colour;
        }
    }
    return runs;
}

std::vector<std::uint32_t> colours_of_patches(const PatchSet& set, const ColourRuns& runs) {
    std::vector<std::uint32_t> colours;
    for (const Patch& patch : set.patches()) {
        colours.push_back(std::prev(runs.upper_bound(patch.domain.face))->second);
    }
    return colours;
}

}  // namespace

PrototypeHandle add_prototype(detail::SceneState& scene, std::shared_ptr<const PatchSet> set,
                              std::span<const std::uint32_t> materials) {
    const PrototypeInput input(std::move(set), materials);
    scene.admit(PatchKinds(input.model.set()));
    return scene.tables.add(input);
}

std::vector<InstanceHandle> add_assembly(detail::SceneState& scene, const Assembly& assembly,
                                         std::uint32_t first_id) {
    check_parts(assembly);
    std::map<std::pair<const PatchSet*, ColourRuns>, PrototypeHandle> prototypes;
    std::vector<InstanceHandle> instances;
    instances.reserve(assembly.parts.size());
    try {
        for (const Part& part : assembly.parts) {
            SceneInstance instance{.transform = part.placement, .id = first_id++};
            ColourRuns runs = scene.colours ? colour_runs(part) : ColourRuns();
            // Parts of one colour each share a prototype. It is white, since that packs to
            // material_of_patch.
            if (runs.size() == 1) {
                instance.material = std::exchange(runs[0], material_of_patch);
            }
            auto key = std::pair(part.patches.get(), std::move(runs));
            auto found = prototypes.find(key);
            if (found == prototypes.end()) {
                const PrototypeHandle made =
                    add_prototype(scene, part.patches,
                                  scene.colours ? colours_of_patches(*part.patches, key.second)
                                                : std::vector<std::uint32_t>());
                found = prototypes.emplace(std::move(key), made).first;
            }
            instance.prototype = found->second;
            instances.push_back(scene.tables.add(instance));
        }
    } catch (const Failure&) {
        for (const InstanceHandle instance : instances) {
            scene.tables.remove(instance);
        }
        for (const auto& [key, prototype] : prototypes) {
            scene.tables.remove(prototype);
        }
        throw;
    }
    return instances;
}

}  // namespace patchloom::gpu
