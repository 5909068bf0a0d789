#include "gpu/scene/budget.hpp"

#include <algorithm>

#include "core/failure.hpp"
#include "gpu/live/prototype_block.hpp"

namespace patchloom::gpu {
namespace {

constexpr VkDeviceSize shares_for_rungs = 8;

double mebibytes(VkDeviceSize bytes) {
    return static_cast<double>(bytes) / (1 << 20);
}

}  // namespace

Budget::Budget(const Capabilities& capabilities, LiveStyle style, VkDeviceSize max_bytes,
               std::uint32_t views)
    : style_(std::move(style)),
      max_bytes_(max_bytes),
      device_(capabilities),
      views_(views),
      shares_(capabilities.multi_draw) {}

ViewLayout Budget::layout_with(const SceneRoom& room, std::uint64_t vertices) const {
    const std::uint64_t stale_steps =
        (room.clusters + 1) * sizeof(glsl::StaleCluster) / step_bytes + 1;
    const std::uint64_t items =
        shares_ ? std::min(room.placed_patches, vertices / vertices_per_item) : room.placed_patches;
    return {
        {room.steps + stale_steps, room.prototypes, room.instances, items, vertices, true, shares_},
        style_};
}

std::uint64_t Budget::least_vertices(const SceneRoom& room) const {
    return std::max<std::uint64_t>(shares_ ? 0 : least_vertices_per_item * room.placed_patches,
                                   vertices_per_item);
}

VkDeviceSize Budget::rung_bytes(const SceneRoom& room) const {
    return room.rung_vertices * style_.layout.bytes() + room.rung_triangles * sizeof(glm::uvec3);
}

VkDeviceSize Budget::bytes(const SceneRoom& room, const ViewLayout& each_view) const {
    return room.points * sizeof(ControlPoint) + room.instances * sizeof(glsl::SceneInstance) +
           std::max(rung_bytes(room), shares_ ? max_bytes_ / shares_for_rungs : 0) +
           views_ * each_view.bytes();
}

bool Budget::binds(const SceneRoom& room, const ViewLayout& each_view) const {
    return each_view.fits(device_) &&
           std::max(room.points * sizeof(ControlPoint),
                    room.instances * sizeof(glsl::SceneInstance)) <= device_.max_binding_bytes;
}

bool Budget::holds(const SceneRoom& room) const {
    const ViewLayout least = layout_with(room, least_vertices(room));
    return binds(room, least) && bytes(room, least) <= max_bytes_;
}

bool Budget::holds_rungs(const SceneRoom& room) const {
    // Draws take 32-bit offsets.
    return rung_bytes(room) <= max_bytes_ / shares_for_rungs && room.rung_triangles < 1U << 28 &&
           holds(room);
}

void Budget::check(const SceneRoom& room, std::string_view what) const {
    if (holds(room)) {
        return;
    }
    const ViewLayout least = layout_with(room, least_vertices(room));
    const std::string_view hint =
        shares_ ? "" : "; with multi_draw_indirect, instances would share their meshes";
    if (!binds(room, least)) {
        fail(ErrorCode::limit_exceeded,
             "{} does not fit this device's storage bindings of {} MiB; share the model out among "
             "several scenes{}",
             what, device_.max_binding_bytes >> 20, hint);
    }
    fail(ErrorCode::limit_exceeded, "{} needs {:.4g} MiB, and the scene's budget is {:.4g}{}", what,
         mebibytes(bytes(room, least)), mebibytes(max_bytes_), hint);
}

SceneRoom Budget::grown(const SceneRoom& now, const SceneRoom& needs) const {
    SceneRoom room = now;
    for (const auto member :
         {&SceneRoom::points, &SceneRoom::steps, &SceneRoom::clusters, &SceneRoom::prototypes,
          &SceneRoom::instances, &SceneRoom::placed_patches, &SceneRoom::rung_vertices,
          &SceneRoom::rung_triangles}) {
        if (needs.*member > now.*member) {
            // By half, so that adding one at a time copies each only a few times.
            room.*member = std::max(needs.*member, now.*member + now.*member / 2);
        }
    }
    return holds(room) ? room : needs;
}

ViewLayout Budget::view_layout(const SceneRoom& room, std::uint64_t vertices) const {
    return layout_with(room,
                       greatest_allowed(least_vertices(room), vertices, [&](std::uint64_t trial) {
                           const ViewLayout layout = layout_with(room, trial);
                           return binds(room, layout) && bytes(room, layout) <= max_bytes_;
                       }));
}

}  // namespace patchloom::gpu
