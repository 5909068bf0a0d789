// Stencils in an order that threads or a device can share out.
//
//     slots:  | inputs | stage 0           | stage 1   | ...    Row r writes the slot after the
//     r-th runs:            | . | . | . . . . . | . . | . . |        beyond the inputs.
//
// A run reads the inputs, earlier stages and its own earlier rows. So the runs of a stage can be
// made at once. A plain stencil is a run of one row, and a recurrence is a longer one.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <glm/vec4.hpp>

namespace patchloom {

struct Term {
    std::uint32_t slot = 0;
    double weight = 0;
};

/// A sparse matrix, by compressed rows.
struct StencilRows {
    [[nodiscard]] std::uint32_t count() const {
        return static_cast<std::uint32_t>(starts.size() - 1);
    }
    [[nodiscard]] std::size_t slot_count() const { return std::size_t{input_count} + count(); }

    /// Writes the slots of those rows, in order.
    void apply(std::uint32_t first, std::uint32_t end, std::span<glm::dvec4> values) const;

    std::uint32_t input_count = 0;
    std::vector<std::uint32_t> starts{0};  ///< In the next two, with the end of the last row.
    std::vector<std::uint32_t> slots{};
    std::vector<double> weights{};
};

struct StencilTable {
    /// `values` has room for every slot, and starts with the inputs.
    void apply(std::span<glm::dvec4> values, unsigned threads) const;

    StencilRows rows;
    std::vector<std::uint32_t> run_starts{0};    ///< In rows, with the end of the last.
    std::vector<std::uint32_t> stage_starts{0};  ///< In runs, likewise.
};

}  // namespace patchloom
