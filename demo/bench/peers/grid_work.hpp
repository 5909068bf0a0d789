#pragma once

#include "bench/workload.hpp"

namespace patchloom::demo {

/// A workload at a uniform level.
struct GridWork {
    const PatchSet& set;
    std::uint32_t level;
    unsigned threads;

    [[nodiscard]] Workload workload() const { return {set, {.level = level, .threads = threads}}; }
    [[nodiscard]] std::size_t vertices_per_patch() const {
        return std::size_t{level + 1} * (level + 1);
    }
    [[nodiscard]] std::size_t vertex_count() const {
        return set.patches().size() * vertices_per_patch();
    }
};

}  // namespace patchloom::demo
