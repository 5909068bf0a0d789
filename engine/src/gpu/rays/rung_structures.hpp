#pragma once

#include <map>

#include "gpu/rays/acceleration_structure.hpp"
#include "gpu/scene/scene_tables.hpp"

namespace patchloom::gpu {

/// A bottom-level structure for each rung of a scene. Each is built once, and all views share it.
class RungStructures {
public:
    /// Builds those that are new, and retires those that are gone. `arrays` must hold the tables'
    /// rungs. The caller puts the barriers round it. If it fails, it has recorded nothing.
    void record_changes(Engine& engine, VkCommandBuffer commands, SceneTables& tables,
                        const Batch& arrays);

    /// The tables' version that they were built for.
    [[nodiscard]] std::uint64_t version() const { return version_; }

    /// By the rungs' numbers, with 0 for those that are not made.
    [[nodiscard]] std::vector<VkDeviceAddress> addresses() const;

private:
    struct Built {
        std::uint64_t version = 0;
        std::unique_ptr<AccelerationStructure> structure{};
    };

    std::map<std::uint32_t, Built> built_;
    std::uint64_t version_ = 0;
};

}  // namespace patchloom::gpu
