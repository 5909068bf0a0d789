// What one view keeps on the device, as shaders/layouts/scene.glsl draws it. The kernels that write
// vertices have no binding to spare, so each view holds its own copy of the prototypes' blocks
// beside its plans. Points, instances and rungs are shared.
#pragma once

#include "gpu/live/live_pipelines.hpp"
#include "gpu/mesh_writer.hpp"
#include "patchloom/gpu/live_scene.hpp"

namespace patchloom::gpu {

/// What planning allows for the coarsest mesh of a patch.
inline constexpr std::uint32_t least_vertices_per_item = 5;

/// How much of each thing a view has room for.
struct ViewRoom {
    std::uint64_t steps = 0;  ///< The header and the prototypes' blocks.
    std::uint64_t prototypes = 0;
    std::uint64_t instances = 0;
    std::uint64_t items = 0;
    std::uint64_t vertices = 0;
    bool is_scene = false;  ///< It has a depth pyramid, and placements to draw with.
    bool shares = false;

    bool operator==(const ViewRoom& other) const = default;
};

/// Where everything goes. Addresses mean something only if it fits.
struct ViewLayout {
    ViewLayout(const ViewRoom& wanted, const LiveStyle& style);

    [[nodiscard]] bool fits(const Capabilities& device) const;
    [[nodiscard]] VkDeviceSize bytes() const;

    ViewRoom room;
    Pipeline pipeline;
    BatchSize mesh;
    glsl::Lists lists{};
    std::uint32_t placements_at = 0;
    std::uint32_t plans_at = 0;
    std::uint32_t tasks_at = 0;
    VkDeviceSize table_bytes = 0;
    VkDeviceSize list_bytes = 0;
    VkDeviceSize drawn_bytes = 0;
    VkDeviceSize line_bytes = 0;
    VkDeviceSize soup_bytes = 0;  ///< The triangles' corners, if acceleration structures are built.
};

/// The greatest number from `least` to `most` that is allowed, or `least`. All below it must be
/// too.
template <class IsAllowed>
std::uint64_t greatest_allowed(std::uint64_t least, std::uint64_t most,
                               const IsAllowed& is_allowed) {
    for (std::uint64_t trial = most; least < most; trial = (least + most + 1) / 2) {
        if (is_allowed(trial)) {
            least = trial;
        } else {
            most = trial - 1;
        }
    }
    return least;
}

struct ViewBuffers : Mortal {
    ViewBuffers(const Engine& engine, const ViewLayout& places, const LivePipelines& pipelines,
                const BufferRange& points, const BufferRange& instances,
                const OutputBuffers& given = {});

    /// `shape` is the pipelines' job.
    [[nodiscard]] Job job(Job shape) const;

    /// Empty, unless the style has edges.
    [[nodiscard]] EdgeLines edge_lines() const;

    ViewLayout layout;
    MeshWriter writer;
    Buffer tables;  ///< Binding 1.
    Buffer lists;   ///< Binding 2, while planning.
    Buffer drawn;   ///< Placements for instanced draws. The first moves nothing.
    Buffer lines;
    StorageSet line_set;
    StorageSet planning_set;
    StorageSet placing_set;
    StorageSet tile_set;
};

}  // namespace patchloom::gpu
