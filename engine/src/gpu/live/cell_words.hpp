// Packs the cells of a model for the device, as shaders/layouts/cells.glsl draws them.
#pragma once

#include "gpu/live/live_model.hpp"

namespace patchloom::gpu {

class CellWords {
public:
    /// The model must outlive it.
    explicit CellWords(const LiveModel& model);

    [[nodiscard]] std::size_t quad_count() const { return quads_.size(); }

    /// Of a cell, counted from the first quad.
    [[nodiscard]] std::uint32_t place_of(const cells::Cell& cell) const {
        return places_[&cell - model_.cells().cells.data()];
    }

    /// `addresses` has one for each patch of the model's set.
    void write(std::span<const std::uint32_t> addresses, std::span<std::uint32_t> words) const;

private:
    void add_cell(std::uint32_t patch, const cells::Cell& cell);
    std::uint32_t path_of(std::uint32_t patch, const cells::Cell& cell, std::uint32_t side);

    /// move(point, share of the way along) gives what is stored for a control point.
    template <class Move>
    std::uint32_t add_spline(const TrimmedCurve& curve, double from, double to, const Move& move);

    const LiveModel& model_;
    std::vector<glm::uvec4> quads_;
    std::vector<std::uint32_t> places_;
    std::vector<std::uint32_t> paths_;  // For each edge, once it is packed.
    std::vector<std::uint32_t> lines_;  // The paths that name a patch, by its number so far.
};

/// What patch_bounds.comp finds for a whole patch.
struct StoredBounds {
    glsl::Bounds bounds;
    glsl::StoredLinks links;
    glm::vec2 speeds;
};

/// `wave` is a displacement's amplitude and wavelength, or zero.
StoredBounds stored_bounds(const cells::CellBounds& cell, const glm::dvec3& origin,
                           const glm::dvec2& wave, bool with_cone);

}  // namespace patchloom::gpu
