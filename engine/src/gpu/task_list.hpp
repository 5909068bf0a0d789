#pragma once

#include "gpu/batch_input.hpp"
#include "gpu/bins.hpp"
#include "gpu/tasks.hpp"

namespace patchloom::gpu {

/// The tasks of one batch of a fixed mesh, sorted into the header's ranges.
class TaskList {
public:
    explicit TaskList(const TaskShape& shape) : shape_(shape) {}

    /// Returns the most doubtful runs that its tasks can report.
    std::uint32_t add(std::uint32_t plan, const PatchLayout& layout, std::uint32_t bin);

    /// For one that small_patches.comp makes whole. Its other tasks give only triangles and labels.
    std::uint32_t add_small(std::uint32_t plan, const PatchLayout& layout, std::uint32_t degree);

    [[nodiscard]] bool has_small(std::uint32_t degree) const { return !small_[degree - 2].empty(); }

    /// The job must have been described.
    void append_to(BatchInput& input) const;

private:
    using Tasks = std::vector<StoredTask>;

    const TaskShape& shape_;
    std::array<Tasks, glsl::bin_count + 1> inner_;  // The last are those of small patches.
    std::array<Tasks, glsl::bin_count + 1> ring_;
    std::array<Tasks, 2> small_;
};

/// Whether small_patches.comp can make it.
bool is_small_patch(const PatchSet& set, const Patch& patch, const PatchLayout& layout);

}  // namespace patchloom::gpu
