#pragma once

#include <map>

#include "gpu/live/deformer.hpp"
#include "gpu/scene/scene_buffers.hpp"

namespace patchloom::gpu {

/// The deformers of those of a scene's prototypes that have one.
class SceneDeformers {
public:
    /// For a prototype that has just been added from that input.
    void add(Engine& engine, SceneTables& tables, PrototypeHandle prototype,
             const PrototypeInput& input, const Deformable& model);

    /// It does nothing if the prototype has none.
    void remove(Engine& engine, PrototypeHandle prototype);

    /// Fails unless it is deformable.
    [[nodiscard]] const Deformer& of(SceneTables& tables, PrototypeHandle prototype) const;

    /// Readies the prototype's control points to be written. Its patches are then made again in the
    /// next frame.
    const Deformer& start_pose(const DeviceApi& vk, VkCommandBuffer commands, SceneTables& tables,
                               PrototypeHandle prototype);

    /// After the frame's uploads, and before its bounds are found.
    void record(const DeviceApi& vk, VkCommandBuffer commands, const SceneBuffers& buffers,
                std::uint32_t views);

private:
    struct Entry {
        std::unique_ptr<Deformer> deformer;
        VkDeviceSize first_point = 0;
        bool is_uploaded = false;
        bool is_posed = false;  ///< Since the last frame.
    };

    std::map<std::uint32_t, Entry> entries_;  // By slot.
};

}  // namespace patchloom::gpu
