// Packs a prototype's patches for the device, as shaders/layouts/scene.glsl draws its block.
#pragma once

#include "gpu/batch_input.hpp"
#include "gpu/live/cell_words.hpp"

namespace patchloom::gpu {

/// Blocks are placed in steps of this many bytes.
inline constexpr std::uint32_t step_bytes = sizeof(StoredPatch);
inline constexpr std::uint32_t header_steps = (sizeof(JobHeader) + step_bytes - 1) / step_bytes;

enum class PatchOrder {
    given,     ///< The mesh then lists its patches as a fixed one does.
    by_place,  ///< Clusters are then compact, and cull better.
};

class PrototypeBlock {
public:
    /// The model must outlive it. `wave` is as LiveStyle gives it.
    PrototypeBlock(const LiveModel& model, PatchOrder order, const glm::dvec2& wave,
                   bool weights_may_change = false);

    [[nodiscard]] std::uint64_t steps() const;

    struct Packed {
        glsl::Prototype prototype;  ///< With no ladder.
        std::vector<ControlPoint> points;
        std::vector<std::uint32_t> words;  ///< steps() long.
        std::vector<StoredPatch> patches;  ///< As they are in those words, in the order of the set.
    };

    /// For the block to start at that step of binding 1, and its points at that one of binding 0.
    [[nodiscard]] Packed pack(std::uint32_t first_step, std::uint32_t first_point) const;

private:
    [[nodiscard]] std::uint32_t table_steps() const;

    [[nodiscard]] bool is_displaced() const { return wave_.x > 0; }
    [[nodiscard]] std::uint32_t outline_of(std::uint32_t patch) const;

    const LiveModel& model_;
    glm::dvec2 wave_;
    bool weights_may_change_;
    CellWords cells_;
    std::vector<std::uint32_t> ranks_;  // Each patch's place in the block.
    std::vector<std::uint32_t> next_sides_;
    std::uint64_t words_ = 0;  // Of nets, edge curves, seams and cells.
};

/// Adds the prototype's clusters to a list of stale ones, which may be empty.
void list_as_stale(const glsl::Prototype& prototype, std::vector<glsl::StaleCluster>& list);

}  // namespace patchloom::gpu
