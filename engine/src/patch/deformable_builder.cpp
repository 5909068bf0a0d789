// Edges are found by PatchSet::create, in one pose. If the caller has numbered the points, that
// pose is a jittered one. Two points meet there only if they have the same stencil, and so meet in
// every pose. Each point of the set then takes one stencil, whichever patches it belongs to.
#include "patch/deformable_builder.hpp"

#include <algorithm>
#include <map>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "patch/assembly.hpp"
#include "patch/rational_net.hpp"
#include "patch/side_walk.hpp"
#include "patchloom/core/limits.hpp"
#include "spline/extent.hpp"

namespace patchloom {
namespace {

constexpr std::uint32_t no_slot = ~0U;

/// Of the model's size, and of a weight. It is a hundred times what joining ever overlooks, and too
/// little to turn a shell inside out.
constexpr double jitter_share = 1e-3;

detail::DeformableData numbered(const ListedPoints& listed,
                                std::span<const std::uint32_t> numbers) {
    check_points(listed.points, "the model");
    if (numbers.empty()) {
        return {listed.points, listed.weights};
    }
    if (numbers.size() != listed.points.size()) {
        fail(ErrorCode::invalid_argument, "there are {} numbers for {} control points",
             numbers.size(), listed.points.size());
    }
    const std::uint64_t count = std::uint64_t{std::ranges::max(numbers)} + 1;
    check_model_size(0, count);
    detail::DeformableData data{std::vector(count, glm::dvec3(0)),
                                std::vector(listed.weights.empty() ? 0 : count, 1.0)};
    Extent extent;
    std::ranges::for_each(listed.points, [&](const glm::dvec3& point) { extent.add(point); });
    std::vector<bool> is_known(count);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        const std::uint32_t number = numbers[i];
        if (!is_known[number]) {
            is_known[number] = true;
            data.points[number] = listed.points[i];
            if (!data.weights.empty()) {
                data.weights[number] = listed.weights[i];
            }
        } else if (glm::distance(data.points[number], listed.points[i]) >
                       meeting_share * extent.size() ||
                   (!data.weights.empty() &&
                    std::abs(data.weights[number] / listed.weights[i] - 1) > meeting_share)) {
            fail(ErrorCode::invalid_input,
                 "control points with the number {} differ in place or in weight", number);
        }
    }
    return data;
}

/// Each edge takes the weights of the first side that lists its points.
void weigh_edges(const detail::PatchSetData& set, std::span<std::uint32_t> weight_slots) {
    for (const Patch& patch : set.patches) {
        for (std::uint32_t side = 0; side < side_count; ++side) {
            const SideWalk walk(patch, side);
            const Edge& edge = set.edges[patch.sides[side].edge];
            const auto place = [&](std::uint32_t i) {
                return patch.first_index +
                       walk.at(patch.sides[side].reversed ? edge.degree - i : i);
            };
            bool is_own = weight_slots[edge.first_index] == no_slot && walk.degree() == edge.degree;
            for (std::uint32_t i = 0; is_own && i <= edge.degree; ++i) {
                is_own = set.indices[place(i)] == set.indices[edge.first_index + i];
            }
            for (std::uint32_t i = 0; is_own && i <= edge.degree; ++i) {
                weight_slots[edge.first_index + i] = weight_slots[place(i)];
            }
        }
    }
    // The curves of edges that were merged into others are never read.
    std::ranges::replace(weight_slots, no_slot, 0U);
}

}  // namespace

void ListedPoints::add(std::span<const glm::dvec3> more, std::span<const double> more_weights) {
    if (!more_weights.empty()) {
        weights.resize(points.size(), 1);
        weights.insert(weights.end(), more_weights.begin(), more_weights.end());
    }
    points.insert(points.end(), more.begin(), more.end());
    weights.resize(weights.empty() ? 0 : points.size(), 1);
}

glm::dvec3 Jitter::next() {
    const auto one = [&] { return std::ldexp(static_cast<double>(generator_()), -31) - 1; };
    return {one(), one(), one()};
}

DeformableBuilder::DeformableBuilder(const ListedPoints& listed, const DeformOptions& options)
    : options_(options), data_(numbered(listed, options.numbers)), stencils_(data_.points.size()) {}

std::vector<Stencil> DeformableBuilder::points(std::size_t first, std::size_t count) {
    std::vector<Stencil> made;
    made.reserve(count);
    for (std::size_t i = first; i < first + count; ++i) {
        made.emplace_back(stencils_, slot_of(i));
    }
    return made;
}

void DeformableBuilder::add_patch(std::uint32_t degree_u, std::uint32_t degree_v,
                                  std::span<const std::uint32_t> net, const Domain& domain) {
    patches_.push_back({nets_.size(), degree_u, degree_v, domain});
    nets_.insert(nets_.end(), net.begin(), net.end());
}

void DeformableBuilder::add_patch(std::uint32_t degree_u, std::uint32_t degree_v,
                                  std::span<const Stencil> net, const Domain& domain) {
    patches_.push_back({nets_.size(), degree_u, degree_v, domain});
    for (const Stencil& point : net) {
        nets_.push_back(stencils_.add(point.terms()));
    }
}

template <class SlotAt>
std::uint32_t DeformableBuilder::extract(const TensorAxis& axis, const TensorAxis::Span& span,
                                         std::size_t i, const SlotAt& slot_at) {
    std::array<Term, limits::max_degree + 1> terms;
    for (std::size_t k = 0; k <= axis.degree; ++k) {
        terms[k] = {slot_at((span.first_point + k) % axis.point_count),
                    span.extraction[i * (axis.degree + 1) + k]};
    }
    return stencils_.add(std::span(terms).first(axis.degree + 1));
}

std::vector<std::uint32_t> DeformableBuilder::net_of_one_span(std::size_t first,
                                                              const TensorAxis& u,
                                                              const TensorAxis& v) {
    std::vector<std::uint32_t> net(std::size_t{u.degree + 1} * (v.degree + 1));
    for (std::size_t i = 0; i <= u.degree; ++i) {
        std::map<std::size_t, std::uint32_t> rows;
        for (std::size_t j = 0; j <= v.degree; ++j) {
            const std::size_t row = (v.spans[0].first_point + j) % v.point_count;
            rows[row] = extract(u, u.spans[0], i, [&](std::size_t column) {
                return slot_of(first + row * u.point_count + column);
            });
        }
        for (std::size_t j = 0; j <= v.degree; ++j) {
            net[j * (u.degree + 1) + i] =
                extract(v, v.spans[0], j, [&](std::size_t row) { return rows[row]; });
        }
    }
    return net;
}

// Along u and then along v, so that a row has degree + 1 terms and not the square of that.
void DeformableBuilder::add_tensor_product(std::size_t first, const TensorAxis& u,
                                           const TensorAxis& v, std::uint32_t face) {
    const std::size_t count = u.spans.size() * v.spans.size();
    const std::size_t order = u.degree + 1;
    check_model_size(patches_.size() + count, nets_.size() + count * order * (v.degree + 1));
    const std::size_t width = order * u.spans.size();
    std::vector<std::uint32_t> rows(width * v.point_count);
    for (std::size_t at = 0; at < rows.size(); ++at) {
        rows[at] = extract(u, u.spans[at % width / order], at % order, [&](std::size_t column) {
            return slot_of(first + at / width * u.point_count + column);
        });
    }
    std::vector<std::uint32_t> net(order * (v.degree + 1));
    for (const TensorAxis::Span& band : v.spans) {
        for (std::size_t i = 0; i < u.spans.size(); ++i) {
            for (std::size_t at = 0; at < net.size(); ++at) {
                net[at] = extract(v, band, at / order, [&](std::size_t row) {
                    return rows[row * width + i * order + at % order];
                });
            }
            add_patch(u.degree, v.degree, net,
                      {face, {u.spans[i].from, band.from}, {u.spans[i].to, band.to}});
        }
    }
}

std::vector<glm::dvec4> DeformableBuilder::pose_to_join_in() const {
    Extent extent;
    for (const std::uint32_t number : options_.numbers) {
        extent.add(data_.points[number]);
    }
    Jitter jitter;
    std::vector<glm::dvec4> inputs(data_.points.size());
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        glm::dvec3 point = data_.points[i];
        double weight = data_.weights.empty() ? 1 : data_.weights[i];
        if (!options_.numbers.empty()) {
            point += jitter_share * extent.size() * jitter.next() - extent.centre();
            weight *= data_.weights.empty() ? 1 : 1 + jitter_share * jitter.next().x;
        }
        inputs[i] = lifted(point, weight);
    }
    return inputs;
}

Result<Deformable> DeformableBuilder::join() && {
    std::vector<BezierPatch> posed;
    posed.reserve(patches_.size());
    std::vector<glm::dvec4> values = stencils_.evaluate(pose_to_join_in());
    for (const AddedPatch& added : patches_) {
        BezierPatch& patch = posed.emplace_back(BezierPatch{added.degree_u, added.degree_v});
        patch.points.resize(std::size_t{added.degree_u + 1} * (added.degree_v + 1));
        for (std::size_t i = 0; i < patch.points.size(); ++i) {
            const glm::dvec4& value = values[nets_[added.first_slot + i]];
            patch.points[i] = data_.weights.empty() ? glm::dvec3(value) : projected(value);
            patch.weights.insert(patch.weights.end(), data_.weights.empty() ? 0 : 1, value.w);
        }
    }
    values = {};
    JoinOptions joining = options_.join;
    joining.distance = options_.numbers.empty() ? joining.distance : 0;
    return std::move(*this).join_like(std::move(posed), joining);
}

std::vector<std::uint32_t> DeformableBuilder::slots_of_piece(const Domain& piece) {
    const AddedPatch& whole = patches_[piece.face];
    const std::array<std::size_t, 2> orders{whole.degree_u + 1, whole.degree_v + 1};
    const auto net = std::span(nets_).subspan(whole.first_slot, orders[0] * orders[1]);
    std::vector<std::uint32_t> slots(net.begin(), net.end());
    for (int axis = 0; axis < 2; ++axis) {
        const double from = piece.min[axis];
        const double to = piece.max[axis];
        for (std::size_t line = 0; line < orders[1 - axis] && (from != 0 || to != 1); ++line) {
            const auto slot = [&](std::size_t k) -> std::uint32_t& {
                return slots[axis == 0 ? line * orders[0] + k : k * orders[0] + line];
            };
            std::vector<Stencil> curve;
            for (std::size_t k = 0; k < orders[axis]; ++k) {
                curve.emplace_back(stencils_, slot(k));
            }
            restrict_to(curve, std::min(from, to), std::max(from, to));
            for (std::size_t k = 0; k < curve.size(); ++k) {
                slot(from < to ? k : curve.size() - 1 - k) = stencils_.add(curve[k].terms());
            }
        }
    }
    return slots;
}

Result<Deformable> DeformableBuilder::join_like(std::vector<BezierPatch> posed,
                                                const JoinOptions& joining) && {
    // Joining may cut patches and turn them over. Their domains then say how.
    for (std::uint32_t i = 0; i < posed.size(); ++i) {
        posed[i].domain = {i};
    }
    Result<PatchSet> joined = PatchSet::create(posed, joining);
    posed = {};
    std::vector<std::string> warnings = joined.warnings();
    PatchSet found = value_or_fail(std::move(joined));
    detail::PatchSetData& set = detail::PatchSetAccess::data(found);

    const bool is_weighted = !data_.weights.empty();
    std::vector<std::uint32_t> point_slots(set.points.size(), no_slot);
    std::vector<std::uint32_t> weight_slots(is_weighted ? set.indices.size() : 0, no_slot);
    for (Patch& patch : set.patches) {
        const std::vector<std::uint32_t> slots = slots_of_piece(patch.domain);
        for (std::size_t i = 0; i < slots.size(); ++i) {
            std::uint32_t& known = point_slots[set.indices[patch.first_index + i]];
            known = known == no_slot ? slots[i] : known;
        }
        if (is_weighted) {
            std::ranges::copy(slots, &weight_slots[patch.first_index]);
        }
        patch.domain =
            part_of(patches_[patch.domain.face].domain, patch.domain.min, patch.domain.max);
        patch.rational = is_weighted;
    }
    for (Edge& edge : set.edges) {
        edge.rational = is_weighted && !edge.collapsed;
    }
    if (is_weighted) {
        weigh_edges(set, weight_slots);
    }
    set.has_own_topology = !options_.numbers.empty();
    return {
        std::move(*this).finish(std::move(set), std::move(point_slots), std::move(weight_slots)),
        std::move(warnings)};
}

Deformable DeformableBuilder::finish(detail::PatchSetData set,
                                     std::vector<std::uint32_t> point_slots,
                                     std::vector<std::uint32_t> weight_slots) && {
    data_.point_slots = std::move(point_slots);
    data_.weight_slots = std::move(weight_slots);
    data_.stencils =
        stencils_.finish(std::array{std::span(data_.point_slots), std::span(data_.weight_slots)});
    set.points.resize(data_.point_slots.size());
    set.weights.resize(data_.weight_slots.size());
    set.is_solid = is_solid;
    std::vector<glm::dvec4> values;
    data_.pose(data_.points, data_.weights, 0, values, set);
    check_model_extent(set.bounds.diagonal());
    data_.rest = std::make_shared<PatchSet>(detail::PatchSetAccess::wrap(std::move(set)));
    return detail::DeformableAccess::wrap(std::move(data_));
}

}  // namespace patchloom
