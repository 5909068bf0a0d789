#include "spline/stencil_table.hpp"

#include "core/parallel.hpp"

namespace patchloom {

void StencilRows::apply(std::uint32_t first, std::uint32_t end,
                        std::span<glm::dvec4> values) const {
    for (std::uint32_t row = first; row < end; ++row) {
        glm::dvec4 sum(0);
        for (std::uint32_t term = starts[row]; term < starts[row + 1]; ++term) {
            sum += weights[term] * values[slots[term]];
        }
        values[input_count + row] = sum;
    }
}

void StencilTable::apply(std::span<glm::dvec4> values, unsigned threads) const {
    constexpr std::size_t rows_per_task = 8192;  // About what it costs to start a thread.
    for (std::size_t stage = 0; stage + 1 < stage_starts.size(); ++stage) {
        const std::uint32_t* const runs = &run_starts[stage_starts[stage]];
        const std::size_t count = stage_starts[stage + 1] - stage_starts[stage];
        parallel_for(count, 1 + rows_per_task * count / (runs[count] - runs[0]), threads,
                     [&](std::size_t first, std::size_t end) {
                         rows.apply(runs[first], runs[end], values);
                     });
    }
}

}  // namespace patchloom
