#pragma once

#include <array>
#include <span>
#include <vector>

#include "gpu/shader_interface.hpp"
#include "mesh/plan.hpp"

namespace patchloom::gpu {

struct ItemRange {
    std::uint32_t first = 0;
    std::uint32_t count = 0;
};

/// What the kernels read for one batch. Points are apart from the topology that indexes them.
///
///     words:  patch records, by class | side entries, by class | nets and edge curves
///
/// A side's entry is (first vertex · 2 + reversed, its curve's word). A curve is its degree and
/// then its point indices.
struct BatchInput {
    std::vector<ControlPoint> points;
    std::vector<std::uint32_t> words;
    std::array<ItemRange, degree_classes.size()> records;  ///< Counted in records.
    std::array<ItemRange, degree_classes.size()> sides;    ///< `first` is a word.
};

/// Cuts the plan into runs of patches for which no buffer exceeds `max_bytes`, unless one patch
/// alone does.
std::vector<std::span<const MeshPatch>> split_into_batches(const PatchSet& set, const Plan& plan,
                                                           std::uint64_t max_bytes);

class BatchPacker {
public:
    BatchPacker(const PatchSet& set, const Plan& plan);

    BatchInput pack(std::span<const MeshPatch> parts);

private:
    void append_indices(std::span<const std::uint32_t> indices, BatchInput& input);

    const PatchSet& set_;
    const Plan& plan_;
    std::vector<std::uint32_t> slots_;   // For each of the set's points, its place in the batch.
    std::vector<std::uint32_t> placed_;  // The points that have one.
};

}  // namespace patchloom::gpu
