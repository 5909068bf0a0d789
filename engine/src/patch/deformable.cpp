#include <algorithm>
#include <mutex>

#include "core/failure.hpp"
#include "core/parallel.hpp"
#include "core/size_checks.hpp"
#include "patch/assembly.hpp"
#include "patch/deformable_builder.hpp"
#include "patchloom/core/limits.hpp"
#include "spline/bezier.hpp"
#include "spline/extent.hpp"

namespace patchloom {

void detail::DeformableData::pose(std::span<const glm::dvec3> to,
                                  std::span<const double> weighted_by, unsigned threads,
                                  std::vector<glm::dvec4>& values, PatchSetData& set) const {
    values.resize(stencils.rows.slot_count());
    for (std::size_t i = 0; i < to.size(); ++i) {
        values[i] = lifted(to[i], weighted_by.empty() ? 1 : weighted_by[i]);
    }
    stencils.apply(values, threads);

    constexpr std::size_t points_per_task = 32768;  // About what it costs to start a thread.
    Extent bounds;
    std::mutex mutex;
    parallel_for(
        point_slots.size(), points_per_task, threads, [&](std::size_t first, std::size_t end) {
            Extent own;
            for (std::size_t i = first; i < end; ++i) {
                const glm::dvec4& value = values[point_slots[i]];
                own.add(set.points[i] = weights.empty() ? glm::dvec3(value) : projected(value));
            }
            const std::scoped_lock lock(mutex);
            bounds.add(own.min);
            bounds.add(own.max);
        });
    set.bounds = {bounds.min, bounds.max};
    std::ranges::transform(weight_slots, set.weights.begin(),
                           [&](std::uint32_t slot) { return values[slot].w; });
}

void check_pose(const Deformable& model, std::size_t first, std::span<const glm::dvec3> points,
                std::span<const double> weights) {
    if (first + points.size() > model.points().size()) {
        fail(ErrorCode::invalid_argument,
             "the model has {} points, so there is no room for {} from number {}",
             model.points().size(), points.size(), first);
    }
    if (!weights.empty() && model.weights().empty()) {
        fail(ErrorCode::invalid_argument, "the model was made without weights, so it takes none");
    }
    check_points(points, "the pose");
    check_weights(weights, points.size(), "the pose");
}

Result<Deformable> Deformable::create(std::span<const BezierPatch> patches,
                                      const DeformOptions& options) {
    return guarded<Deformable>([&] {
        ListedPoints listed;
        for (std::size_t i = 0; i < patches.size(); ++i) {
            check_patch(patches[i], i + 1);
            listed.add(patches[i].points, patches[i].weights);
        }
        DeformableBuilder builder(listed, options);
        std::size_t next = 0;
        for (const BezierPatch& patch : patches) {
            std::vector<std::uint32_t> slots(patch.points.size());
            std::ranges::generate(slots, [&] { return builder.slot_of(next++); });
            builder.add_patch(patch.degree_u, patch.degree_v, slots, patch.domain);
        }
        return std::move(builder).join();
    });
}

std::span<const glm::dvec3> Deformable::points() const {
    return data_->points;
}
std::span<const double> Deformable::weights() const {
    return data_->weights;
}
const std::shared_ptr<const PatchSet>& Deformable::rest() const {
    return data_->rest;
}

Pose::Pose(const Deformable& model) : model_(model), patches_(*model.rest()) {}

Status Pose::move(std::span<const glm::dvec3> points, std::span<const double> weights,
                  unsigned threads) {
    return guarded<Done>([&] {
        if (points.size() != model_.points().size()) {
            fail(ErrorCode::invalid_argument, "the model has {} points, but the pose has {}",
                 model_.points().size(), points.size());
        }
        check_pose(model_, 0, points, weights);
        if (std::ranges::all_of(points, [&](const glm::dvec3& point) {
                return glm::distance(point, points.front()) < limits::min_model_size;
            })) {
            fail(ErrorCode::invalid_input, "there is no surface: all the pose's points are one");
        }
        detail::DeformableAccess::data(model_).pose(
            points, weights.empty() ? model_.weights() : weights, threads, values_,
            detail::PatchSetAccess::data(patches_));
        return Done{};
    });
}

}  // namespace patchloom
