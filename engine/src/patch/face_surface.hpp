#pragma once

#include <array>
#include <optional>

#include "patch/rational_net.hpp"

namespace patchloom {

struct FirstOrder {
    glm::dvec3 position;
    glm::dvec3 su;
    glm::dvec3 sv;

    /// Zero where the partials are too small or too nearly parallel to tell.
    [[nodiscard]] glm::dvec3 normal() const;
};

/// At the patch's own (u,v).
FirstOrder evaluate(const RationalNet& net, const glm::dvec2& uv);

/// A grid of patches, as one surface in their face's (u,v). Nets are copied when first needed, so
/// it is for one thread.
class FaceSurface {
public:
    FaceSurface(const PatchSet& set, std::uint32_t first_patch, std::uint32_t patch_count);

    /// Rising: the u of each line between columns, or the v of each between rows, with both ends.
    [[nodiscard]] std::span<const double> lines(int axis) const { return lines_[axis]; }
    [[nodiscard]] glm::uvec2 size() const { return {lines_[0].size() - 1, lines_[1].size() - 1}; }
    [[nodiscard]] glm::dvec2 min() const { return {lines_[0].front(), lines_[1].front()}; }
    [[nodiscard]] glm::dvec2 max() const { return {lines_[0].back(), lines_[1].back()}; }

    /// A column and a row, and how far across those from 0 to 1.
    struct Place {
        glm::uvec2 cell;
        glm::dvec2 share;
    };

    /// The nearest, if it is outside.
    [[nodiscard]] Place locate(const glm::dvec2& uv) const { return locate(lines_, uv); }
    static Place locate(const std::array<std::vector<double>, 2>& lines, const glm::dvec2& point);

    /// Counted from the first.
    [[nodiscard]] std::uint32_t patch_at(glm::uvec2 cell) const {
        return table_[cell.y * size().x + cell.x];
    }

    /// Between a share and a patch's own (u,v), either way.
    [[nodiscard]] glm::dvec2 own(const glm::dvec2& share) const {
        return {is_turned_ ? 1 - share.x : share.x, share.y};
    }
    [[nodiscard]] bool is_turned() const { return is_turned_; }

    /// The partials are the patch's own.
    FirstOrder at(const Place& place);
    glm::dvec3 position(const glm::dvec2& uv) { return at(locate(uv)).position; }

    /// With the normal from a little way in, where there is none.
    std::pair<glm::dvec3, glm::dvec3> position_and_normal(const Place& place);

private:
    const PatchSet* set_;
    std::span<const Patch> patches_;
    bool is_turned_;
    std::array<std::vector<double>, 2> lines_;
    std::vector<std::uint32_t> table_;
    std::vector<std::optional<RationalNet>> nets_;
};

}  // namespace patchloom
