// Shares a scene's memory out. Its tables come first, since it cannot do without them. An eighth is
// kept for rungs, and the views' meshes may grow into equal parts of the rest.
#pragma once

#include "gpu/live/view_buffers.hpp"

namespace patchloom::gpu {

/// How many of each thing a scene holds, or has room for.
struct SceneRoom {
    std::uint64_t points = 0;
    std::uint64_t steps = 0;
    std::uint64_t clusters = 0;
    std::uint64_t prototypes = 0;
    std::uint64_t instances = 0;
    std::uint64_t placed_patches = 0;  ///< Of every instance.
    std::uint64_t rung_vertices = 0;
    std::uint64_t rung_triangles = 0;

    bool operator==(const SceneRoom& other) const = default;
};

/// For each item that a view may cut, if the rest can take rungs. Five is the least that a patch
/// needs; with a few more, a full list is not left at the coarsest mesh.
inline constexpr std::uint32_t vertices_per_item = 8;

class Budget {
public:
    Budget(const Capabilities& capabilities, LiveStyle style, VkDeviceSize max_bytes,
           std::uint32_t views);

    /// Whether instances may take rungs.
    [[nodiscard]] bool shares() const { return shares_; }

    /// With the least mesh for each view.
    [[nodiscard]] bool holds(const SceneRoom& room) const;
    [[nodiscard]] bool holds_rungs(const SceneRoom& room) const;

    /// Fails, naming what was being added, unless it holds that.
    void check(const SceneRoom& room, std::string_view what) const;

    /// Room for `needs`, with some to spare where `now` is too little.
    [[nodiscard]] SceneRoom grown(const SceneRoom& now, const SceneRoom& needs) const;

    /// With as many of those vertices as it can have.
    [[nodiscard]] ViewLayout view_layout(const SceneRoom& room, std::uint64_t vertices) const;

private:
    [[nodiscard]] ViewLayout layout_with(const SceneRoom& room, std::uint64_t vertices) const;
    [[nodiscard]] std::uint64_t least_vertices(const SceneRoom& room) const;
    [[nodiscard]] VkDeviceSize rung_bytes(const SceneRoom& room) const;
    [[nodiscard]] VkDeviceSize bytes(const SceneRoom& room, const ViewLayout& each_view) const;
    [[nodiscard]] bool binds(const SceneRoom& room, const ViewLayout& each_view) const;

    LiveStyle style_;
    VkDeviceSize max_bytes_;
    Capabilities device_;
    std::uint32_t views_;
    bool shares_;
};

}  // namespace patchloom::gpu
