// A model that follows the caller's own control points. docs/animation.md tells more.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include <glm/vec4.hpp>

#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

struct DeformOptions {
    /// For each control point, in the order that the model lists them, its number among the
    /// caller's own. Patches are then joined where they are made of the same points, and never
    /// because they touch. Without numbers, the points keep the model's order, and patches are
    /// joined where they meet at rest.
    std::span<const std::uint32_t> numbers{};

    JoinOptions join{};  ///< With numbers, its distance is not used.
};

namespace detail {
struct DeformableData;
struct DeformableAccess;
}  // namespace detail

/// The patches and edges of a model, and the stencils that make their points from the caller's. It
/// never changes, copies share it, and many threads may read it.
class Deformable {
public:
    /// Each patch has control points of its own.
    PATCHLOOM_API static Result<Deformable> create(std::span<const BezierPatch> patches,
                                                   const DeformOptions& options = {});

    /// The caller's, at rest. One that the model does not use is zero.
    [[nodiscard]] PATCHLOOM_API std::span<const glm::dvec3> points() const;

    /// One for each point, or none. Only a model that was made with weights can be given others.
    [[nodiscard]] PATCHLOOM_API std::span<const double> weights() const;

    /// Every pose has these patches and edges, and numbers its points in the same way.
    [[nodiscard]] PATCHLOOM_API const std::shared_ptr<const PatchSet>& rest() const;

private:
    friend detail::DeformableAccess;
    explicit Deformable(std::shared_ptr<const detail::DeformableData> data)
        : data_(std::move(data)) {}

    std::shared_ptr<const detail::DeformableData> data_;
};

/// A deformable model's patches on the host, for any back end. They start at rest.
class Pose {
public:
    PATCHLOOM_API explicit Pose(const Deformable& model);

    /// Takes all of the model's points. Without weights, it takes those of the model at rest. If it
    /// fails, nothing changes.
    [[nodiscard]] PATCHLOOM_API Status move(std::span<const glm::dvec3> points,
                                            std::span<const double> weights = {},
                                            unsigned threads = 0);

    [[nodiscard]] const PatchSet& patches() const { return patches_; }

private:
    Deformable model_;
    PatchSet patches_;
    std::vector<glm::dvec4> values_;
};

}  // namespace patchloom
