#include "gpu/rays/rung_structures.hpp"

#include "gpu/mesh_writer.hpp"

namespace patchloom::gpu {
namespace {

BuildInput input_of(const DeviceApi& vk, const RungStore::Place& place, const Batch& arrays) {
    BuildInput input = BuildInput::triangles(
        static_cast<std::uint32_t>(place.triangles.count / 2),  // Without their mirror images.
        address_of(vk, arrays.positions) + place.vertices.first * sizeof(glm::vec3),
        static_cast<std::uint32_t>(place.vertices.count),
        address_of(vk, arrays.indices) + place.triangles.first * sizeof(glm::uvec3));
    input.flags = VK_BUILD_ACCELERATION_STRUCTURE_PREFER_FAST_TRACE_BIT_KHR;
    return input;
}

}  // namespace

void RungStructures::record_changes(Engine& engine, VkCommandBuffer commands, SceneTables& tables,
                                    const Batch& arrays) {
    if (version_ == tables.rungs.version()) {
        return;
    }
    struct Build {
        const AccelerationStructure* structure;
        BuildInput input;
        VkDeviceSize scratch_offset;
    };
    std::map<std::uint32_t, Built> next;
    std::vector<Build> builds;
    VkDeviceSize scratch_bytes = 0;
    for (const auto& [number, place] : tables.made_rungs()) {
        Built& built = next[number] = {place.version};
        if (const auto old = built_.find(number);
            old == built_.end() || old->second.version != place.version) {
            const BuildInput input = input_of(engine.vk(), place, arrays);
            const auto sizes = input.sizes(engine.vk());
            built.structure = std::make_unique<AccelerationStructure>(
                engine, input, sizes.accelerationStructureSize);
            builds.push_back({built.structure.get(), input, scratch_bytes});
            scratch_bytes += aligned_for_binding(sizes.buildScratchSize);
        }
    }
    auto scratch = std::make_unique<Scratch>(engine, scratch_bytes);

    // Nothing can fail from here on.
    for (const Build& build : builds) {
        build.structure->record_build(engine.vk(), commands, build.input,
                                      scratch->address() + build.scratch_offset);
    }
    engine.graveyard().bury(std::move(scratch));
    for (auto& [number, old] : built_) {
        if (const auto kept = next.find(number); kept != next.end() && !kept->second.structure) {
            kept->second = std::move(old);
        } else {
            engine.graveyard().bury(std::move(old.structure));
        }
    }
    built_.swap(next);
    version_ = tables.rungs.version();
}

std::vector<VkDeviceAddress> RungStructures::addresses() const {
    std::vector<VkDeviceAddress> all(built_.empty() ? 0 : built_.rbegin()->first + 1);
    for (const auto& [number, built] : built_) {
        all[number] = built.structure->address();
    }
    return all;
}

}  // namespace patchloom::gpu
