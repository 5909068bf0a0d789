#pragma once

#include <optional>
#include <string>
#include <vector>

#include "gpu/bins.hpp"
#include "mesh/cells/cells.hpp"

namespace patchloom::gpu {

/// What the device cuts of a set: its whole patches, and then the cells of its trimmed faces.
class LiveModel {
public:
    /// `given` must outlive it.
    LiveModel(const PatchSet& given, std::span<const std::uint32_t> materials,
              unsigned threads = 0);

    [[nodiscard]] const PatchSet& given() const { return given_; }

    /// A cell stands in it with the net of the patch that it lies in, and the chords of its edges.
    [[nodiscard]] const PatchSet& set() const { return with_cells_ ? *with_cells_ : given_; }

    /// A cell has that of the first patch of its face.
    [[nodiscard]] std::span<const std::uint32_t> ids() const { return ids_; }

    [[nodiscard]] const cells::Cells& cells() const { return cells_; }

    /// Null, if that patch of set() is a whole one.
    [[nodiscard]] const cells::Cell* cell(std::uint32_t patch) const {
        return patch >= first_cell_ ? &cells_.cells[patch - first_cell_] : nullptr;
    }

    /// The number in the given set of one of these patches, or of the first of its trimmed face.
    [[nodiscard]] std::uint32_t given_patch(std::uint32_t patch) const {
        return with_cells_ ? sources_[patch] : patch;
    }

    [[nodiscard]] PatchKinds kinds() const;

    /// Holds all that is drawn.
    [[nodiscard]] Box box() const;

    /// The faces that have no cells, each with the cause. `part` names the set.
    [[nodiscard]] std::vector<std::string> lost_faces(const std::string& part) const;

private:
    void join_cells();

    const PatchSet& given_;
    std::vector<std::uint32_t> ids_;
    std::uint32_t first_cell_;
    cells::Cells cells_;
    std::optional<PatchSet> with_cells_;
    std::vector<std::uint32_t> sources_;
};

/// For each of the set's own patches, the id that its part of a live mesh has.
std::vector<std::uint32_t> live_ids(const PatchSet& set, std::span<const std::uint32_t> materials);

}  // namespace patchloom::gpu
