#pragma once

#include "gpu/live/view_passes.hpp"
#include "gpu/scene/scene_tables.hpp"

namespace patchloom::gpu {

inline constexpr std::uint32_t most_views = 64;

/// A scene's buffers at one size. When it outgrows them it makes another, which keeps the buffers
/// that still do, and the old one waits for the frames in flight.
class SceneBuffers : public Mortal {
public:
    /// `before` may be null.
    SceneBuffers(const Engine& engine, const LivePipelines& pipelines, const VertexLayout& vertex,
                 const SceneRoom& room, std::span<const ViewLayout> views,
                 const SceneBuffers* before);

    [[nodiscard]] const SceneRoom& room() const { return room_; }
    [[nodiscard]] const ViewBuffers& view(std::uint32_t number) const { return *views_[number]; }
    [[nodiscard]] const BufferRange& points() const { return arrays_[0]->range(); }
    [[nodiscard]] const BufferRange& instances() const { return arrays_[1]->range(); }
    [[nodiscard]] Batch rungs() const;

    /// Starts the buffers that are new from what `before` holds.
    void record_carry_over(const DeviceApi& vk, VkCommandBuffer commands,
                           const SceneBuffers* before) const;

    /// `stale` is the list of stale clusters.
    void gather_changes(SceneTables& tables, Mirror& stale, Upload& upload) const;

    /// Where that list goes.
    [[nodiscard]] std::uint32_t stale_at() const;

private:
    /// The points, the instances and the rungs' arrays.
    static constexpr std::size_t array_count = 2 + RungStore::array_count;

    /// A view's copies of the blocks, the prototypes, the ladders and the stale list.
    [[nodiscard]] std::array<BufferRange, 4> tables_of(const ViewBuffers& view) const;

    SceneRoom room_;
    std::array<std::shared_ptr<const Buffer>, array_count> arrays_;
    std::vector<std::shared_ptr<const ViewBuffers>> views_;
};

}  // namespace patchloom::gpu
