#include "gpu/scene/assembly_input.hpp"

#include <map>

#include <glm/packing.hpp>

#include "core/parallel.hpp"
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

/// The parts that share a set and its colours.
struct Kind {
    const Part* first_part;
    const ColourRuns* runs;
    std::unique_ptr<PrototypeInput> input{};
    std::optional<PrototypeHandle> prototype{};
};

/// Cutting trimmed faces into cells is most of the work of adding a CAD model.
void prepare(const detail::SceneState& scene, std::span<Kind> kinds) {
    std::vector<std::size_t> weights;
    for (const Kind& kind : kinds) {
        weights.push_back(kind.first_part->patches->patches().size());
    }
    parallel_jobs(weights, 0, [&](std::size_t i, unsigned threads, const Progress& /*progress*/) {
        const std::shared_ptr<const PatchSet>& set = kinds[i].first_part->patches;
        kinds[i].input = std::make_unique<PrototypeInput>(
            set,
            scene.colours ? colours_of_patches(*set, *kinds[i].runs) : std::vector<std::uint32_t>(),
            scene.style.wave(), threads);
    });
}

}  // namespace

PrototypeHandle add_prototype(detail::SceneState& scene, const PrototypeInput& input,
                              const std::string& name) {
    scene.admit(input.model.kinds());
    const PrototypeHandle made = scene.tables.add(input);
    std::ranges::move(input.model.lost_faces(name), std::back_inserter(scene.lost_faces));
    return made;
}

std::vector<InstanceHandle> add_assembly(detail::SceneState& scene, const Assembly& assembly,
                                         std::uint32_t first_id) {
    check_parts(assembly);
    std::map<std::pair<const PatchSet*, ColourRuns>, std::uint32_t> numbers;
    std::vector<Kind> kinds;
    std::vector<glm::uvec2> kinds_and_materials;
    kinds_and_materials.reserve(assembly.parts.size());
    for (const Part& part : assembly.parts) {
        ColourRuns runs = scene.colours ? colour_runs(part) : ColourRuns();
        // Parts of one colour each share a prototype. It is white, since that packs to
        // material_of_patch.
        const std::uint32_t material =
            runs.size() == 1 ? std::exchange(runs[0], material_of_patch) : material_of_patch;
        const auto [found, is_new] =
            numbers.try_emplace({part.patches.get(), std::move(runs)}, kinds.size());
        if (is_new) {
            kinds.push_back({&part, &found->first.second});
        }
        kinds_and_materials.emplace_back(found->second, material);
    }
    prepare(scene, kinds);

    std::vector<InstanceHandle> instances;
    instances.reserve(assembly.parts.size());
    const std::size_t lost_before = scene.lost_faces.size();
    try {
        for (const Part& part : assembly.parts) {
            const glm::uvec2 own = kinds_and_materials[instances.size()];
            Kind& kind = kinds[own.x];
            if (!kind.prototype) {
                kind.prototype = add_prototype(scene, *std::exchange(kind.input, nullptr),
                                               part.label_of(0).name);
            }
            instances.push_back(
                scene.tables.add({*kind.prototype, part.placement, first_id++, own.y}));
        }
    } catch (const Failure&) {
        for (const InstanceHandle instance : instances) {
            scene.tables.remove(instance);
        }
        for (const Kind& kind : kinds) {
            if (kind.prototype) {
                scene.tables.remove(*kind.prototype);
            }
        }
        scene.lost_faces.resize(lost_before);
        throw;
    }
    return instances;
}

}  // namespace patchloom::gpu
