#include "gpu/tasks.hpp"

#include <algorithm>

#include "core/parallel.hpp"

namespace patchloom::gpu {
namespace {

using glsl::ring_mark, glsl::run_length;

// Eight neighbours write 96 bytes in a row, which is three of a GPU's memory sectors.
constexpr std::uint32_t hardware_side_lanes = 8;

}  // namespace

Range range_of(std::uint32_t first, std::uint32_t end, std::uint32_t max_groups) {
    const std::uint32_t groups = divide_up(end - first, group_size);
    return {{std::min(groups, max_groups), divide_up(groups, max_groups), 1}, first, end, {}};
}

TaskShape::TaskShape(const Capabilities& capabilities, bool one_column_each, std::uint32_t columns)
    : software_(capabilities.software_shape),
      side_lanes_(software_ ? 1 : hardware_side_lanes),
      max_groups_(capabilities.max_groups) {
    // Enough to make the loading of the net a small part of a task, if that leaves every core busy.
    // On lavapipe 16 beat 8, which loads more, and 32, whose lanes write farther apart.
    if (software_ && !one_column_each) {
        columns_per_task_ = std::min(columns / (2 * group_size * thread_count(0)) + 1, 16U);
    }
}

void TaskShape::describe(Job& job) const {
    job.side_lanes = side_lanes_;
    job.columns_per_task = columns_per_task_;
    job.max_groups = max_groups_;
}

std::uint32_t TaskShape::append(std::uint32_t plan, const PatchLayout& layout,
                                std::vector<StoredTask>& inner,
                                std::vector<StoredTask>& ring) const {
    const glm::uvec2 size =
        (software_ ? glm::uvec2(layout.inner.y, layout.inner.x) : layout.inner) - 1U;
    const std::uint32_t bands = divide_up(size.y, run_length);
    for (std::uint32_t band = 0; band < bands; ++band) {
        for (std::uint32_t index = 0; index * columns_per_task_ < size.x; ++index) {
            inner.push_back({plan, band << 16 | index});
        }
    }
    std::uint32_t runs = bands * size.x;
    for (std::uint32_t side = 0; side < side_count; ++side) {
        const std::uint32_t lanes = std::min(side_lanes_, divide_up(layout.sides[side], 2));
        const std::uint32_t count = divide_up(layout.sides[side], lanes * run_length) * lanes;
        for (std::uint32_t index = 0; index < count; ++index) {
            ring.push_back({plan, (ring_mark | side) << 16 | index});
        }
        runs += count;
    }
    return runs;
}

}  // namespace patchloom::gpu
