#pragma once

#include "patchloom/patch/deformable.hpp"
#include "spline/stencil_table.hpp"

namespace patchloom {

/// With weights, stencils work on (w P, w). Without, the fourth coordinate means nothing, since a
/// Hermite grid's inputs are not all points.
struct detail::DeformableData {
    /// Rewrites the set's points, weights and bounds. `values` is room to work in.
    void pose(std::span<const glm::dvec3> to, std::span<const double> weighted_by, unsigned threads,
              std::vector<glm::dvec4>& values, PatchSetData& set) const;

    std::vector<glm::dvec3> points;
    std::vector<double> weights;
    StencilTable stencils{};
    std::vector<std::uint32_t> point_slots{};   ///< For each of the set's points.
    std::vector<std::uint32_t> weight_slots{};  ///< For each of its indices, or none.
    std::shared_ptr<const PatchSet> rest{};
};

struct detail::DeformableAccess {
    static Deformable wrap(DeformableData data) {
        return Deformable(std::make_shared<DeformableData>(std::move(data)));
    }
    static const DeformableData& data(const Deformable& model) { return *model.data_; }
};

/// Fails unless they could be some of the model's points, from number `first` on.
void check_pose(const Deformable& model, std::size_t first, std::span<const glm::dvec3> points,
                std::span<const double> weights);

}  // namespace patchloom
