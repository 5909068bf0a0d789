#include "gpu/task_list.hpp"

namespace patchloom::gpu {

std::uint32_t TaskList::add(std::uint32_t plan, const PatchLayout& layout, std::uint32_t bin) {
    return shape_.append(plan, layout, inner_[bin], ring_[bin]);
}

std::uint32_t TaskList::add_small(std::uint32_t plan, const PatchLayout& layout,
                                  std::uint32_t degree) {
    shape_.append(plan, layout, inner_.back(), ring_.back());
    small_[degree - 2].push_back({plan, 0});
    return 1;
}

void TaskList::append_to(BatchInput& input) const {
    JobHeader& header = input.header;
    header.job.tasks_at = input.append<StoredTask>({});
    std::uint32_t count = 0;
    const auto set_range = [&](std::uint32_t range, std::uint32_t first) {
        header.ranges[range] = range_of(first, count, header.job.max_groups);
    };
    const auto put = [&](const Tasks& tasks) {
        input.append<StoredTask>(tasks);
        return std::exchange(count, count + static_cast<std::uint32_t>(tasks.size()));
    };
    std::uint32_t next_range = glsl::first_bin_range;
    for (const auto* const kind : {&inner_, &ring_}) {
        const std::uint32_t first = count;
        for (std::uint32_t bin = 0; bin < glsl::bin_count; ++bin) {
            set_range(next_range++, put((*kind)[bin]));
        }
        put(kind->back());
        set_range(kind == &inner_ ? glsl::all_inner_tasks : glsl::all_ring_tasks, first);
    }
    set_range(glsl::all_tasks, 0);
    for (std::uint32_t k = 0; k < small_.size(); ++k) {
        set_range(glsl::first_small_range + k, put(small_[k]));
    }
}

bool is_small_patch(const PatchSet& set, const Patch& patch, const PatchLayout& layout) {
    const std::uint32_t degree = patch.degree_u;
    if (layout.vertex_count() > glsl::run_length || (degree != 2 && degree != 3) ||
        bin_of(set, patch) != polynomial_bin(degree) || collapsed_sides(set, patch) != 0) {
        return false;
    }
    for (std::uint32_t side = 0; side < side_count; ++side) {
        const auto [edge, reversed] = patch.sides[side];
        const SideWalk walk(patch, side);
        for (std::uint32_t i = 0; i <= degree; ++i) {
            if (set.curve(set.edges()[edge])[reversed ? degree - i : i] !=
                set.net(patch)[walk.at(i)]) {
                return false;
            }
        }
    }
    return true;
}

}  // namespace patchloom::gpu
