#pragma once

#include <random>

#include "patch/deformable_data.hpp"
#include "spline/stencil.hpp"

namespace patchloom {

/// A model's control points, in its own order.
struct ListedPoints {
    /// Once any have weights, the rest have 1.
    void add(std::span<const glm::dvec3> more, std::span<const double> more_weights = {});

    std::vector<glm::dvec3> points;
    std::vector<double> weights;
};

/// A B-spline or a grid along u or v.
struct TensorAxis {
    struct Span {
        std::size_t first_point = 0;     ///< Of its degree + 1, which may wrap round.
        std::vector<double> extraction;  ///< As bezier_extraction() gives it.
        double from = 0;
        double to = 1;
    };

    std::uint32_t degree = 3;
    std::size_t point_count = 0;
    std::vector<Span> spans{};
};

/// Steps of up to 1 along each axis that follow no pattern, and are the same on every platform.
class Jitter {
public:
    glm::dvec3 next();

private:
    std::mt19937 generator_;
};

/// Takes patches whose control points are stencils, and finds the edges that they share.
class DeformableBuilder {
public:
    DeformableBuilder(const ListedPoints& listed, const DeformOptions& options);
    DeformableBuilder(const DeformableBuilder&) = delete;
    DeformableBuilder& operator=(const DeformableBuilder&) = delete;
    ~DeformableBuilder() = default;

    [[nodiscard]] std::uint32_t slot_of(std::size_t listed) const {
        return options_.numbers.empty() ? static_cast<std::uint32_t>(listed)
                                        : options_.numbers[listed];
    }

    /// Of that many listed points.
    [[nodiscard]] std::vector<Stencil> points(std::size_t first, std::size_t count);

    [[nodiscard]] StencilBuilder& stencils() { return stencils_; }

    void add_patch(std::uint32_t degree_u, std::uint32_t degree_v,
                   std::span<const std::uint32_t> net, const Domain& domain);
    void add_patch(std::uint32_t degree_u, std::uint32_t degree_v, std::span<const Stencil> net,
                   const Domain& domain);

    /// Of the listed points from `first` on, with u fastest.
    void add_tensor_product(std::size_t first, const TensorAxis& u, const TensorAxis& v,
                            std::uint32_t face);

    /// The slots of its net, for axes that have one span each. It adds no patch.
    std::vector<std::uint32_t> net_of_one_span(std::size_t first, const TensorAxis& u,
                                               const TensorAxis& v);

    /// As the options say.
    Result<Deformable> join() &&;

    /// Where these meet. They are the patches that were added, in some pose.
    Result<Deformable> join_like(std::vector<BezierPatch> posed, const JoinOptions& joining) &&;

    /// For a model that knows its own edges. It has a slot for each point, and perhaps each index.
    Deformable finish(detail::PatchSetData set, std::vector<std::uint32_t> point_slots,
                      std::vector<std::uint32_t> weight_slots = {}) &&;

    bool is_solid = false;

private:
    struct AddedPatch {
        std::size_t first_slot;
        std::uint32_t degree_u;
        std::uint32_t degree_v;
        Domain domain;
    };

    /// The slot of a span's Bézier point i, given the slot of each point along the axis.
    template <class SlotAt>
    std::uint32_t extract(const TensorAxis& axis, const TensorAxis::Span& span, std::size_t i,
                          const SlotAt& slot_at);

    [[nodiscard]] std::vector<glm::dvec4> pose_to_join_in() const;

    /// Of a piece of an added patch. Its domain says which patch, and which part of it.
    [[nodiscard]] std::vector<std::uint32_t> slots_of_piece(const Domain& piece);

    DeformOptions options_;
    detail::DeformableData data_;
    StencilBuilder stencils_;
    std::vector<AddedPatch> patches_;
    std::vector<std::uint32_t> nets_;
};

}  // namespace patchloom
