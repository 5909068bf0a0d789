// What the device needs to choose a cell's rates, sampled once. A triangle's distance from the
// surface depends on the second fundamental form and on the map's first derivatives alone; the
// map's second derivatives only slide points along the surface. They count where they could fold a
// triangle over, which is the sag.
#include "mesh/cells/cell_bounds.hpp"

#include <algorithm>
#include <numbers>

#include "mesh/cells/cell_map.hpp"
#include "mesh/jet_grid.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cells {
namespace {

/// Each way. A cell of a higher degree than this allows for gets a wider margin.
constexpr int most_intervals = 16;

/// In radians: the most that a line or a normal may turn in one segment. A quarter circle is one.
constexpr double widest_turn = 1.7;

/// A sag of this needs 26 segments. Only cusps have more, and there it would have no end.
constexpr double most_sag = 512;
constexpr double most_lesser_sag = 8;

/// For peaks between samples, as in mesh/bending.cpp.
double margin_for(double degree, int intervals) {
    return 1.03 + 0.25 * std::pow(degree / intervals, 2);
}

class CellSampler {
public:
    CellSampler(const PatchSet& set, const Cell& cell, const RationalNet& net)
        : cell_(cell), net_(net), map_(set, cell) {
        for (int axis = 0; axis < 2; ++axis) {
            choose_intervals(axis);
        }
    }

    void measure(CellBounds& bounds, Extent& extent) {
        std::array<std::array<Bow, most_intervals + 1>, side_count> bows;
        for (std::uint32_t side = 0; side < side_count; ++side) {
            const int count = intervals_[static_cast<int>(side % 2)];
            for (int k = 0; k <= count; ++k) {
                bows[side][k] = map_.bow(side, static_cast<double>(k) / count);
            }
        }
        for (int j = 0; j <= intervals_.y; ++j) {
            for (int i = 0; i <= intervals_.x; ++i) {
                const MapPoint point = map_.at(glm::dvec2(i, j) / glm::dvec2(intervals_),
                                               {bows[0][i], bows[1][j], bows[2][i], bows[3][j]});
                extent.add(add_sample(point, sample({i, j}), bounds));
            }
        }
        const double margin =
            margin_for(degrees_.x, intervals_.x) * margin_for(degrees_.y, intervals_.y) / 1.03;
        bounds.normal_bend *= margin;
        const double turn = compare_neighbours(0, bounds) + compare_neighbours(1, bounds);
        bounds.whole_bend = glm::max(bounds.whole_bend, bounds.normal_bend);
        // A sliver that bows both ways would have each rate drive the other up.
        double& lesser = bounds.sag[bounds.sag.x < bounds.sag.y ? 0 : 1];
        lesser = std::min(lesser, most_lesser_sag);
        find_cone(turn / 2, bounds);

        const glm::dvec2 step = 1.0 / glm::dvec2(intervals_);
        const double bulge =
            (bounds.whole_bend.x * step.x * step.x + bounds.whole_bend.z * step.y * step.y) / 8;
        extent = {extent.min - bulge, extent.max + bulge};
    }

private:
    struct Sample {
        std::array<glm::dvec3, 2> partials;  ///< By the cell's u and v.
        glm::dvec3 normal;                   ///< Zero where there is none.
    };

    Sample& sample(glm::ivec2 at) { return samples_[at.y * (intervals_.x + 1) + at.x]; }

    /// By the degree that the surface has along the cell's lines, over the share that they cross.
    void choose_intervals(int axis) {
        const auto& c = cell_.corners;
        const glm::dvec2 crossed = axis == 0
                                       ? glm::max(glm::abs(c[1] - c[0]), glm::abs(c[2] - c[3]))
                                       : glm::max(glm::abs(c[3] - c[0]), glm::abs(c[2] - c[1]));
        glm::dvec2 degrees(net_.degree_u, net_.degree_v);
        for (int k = 0; k < 2; ++k) {
            // An arc bends evenly with its angle, so it hides no more than a line does.
            degrees[k] = map_.arcs()[k] != 0 ? 1 : degrees[k] * (has_uneven_weights() ? 2 : 1);
        }
        degrees_[axis] = glm::dot(degrees, crossed);
        int wanted = 2 + static_cast<int>(std::ceil(1.5 * degrees_[axis]));
        for (const int side : {axis, axis + 2}) {
            const CellSide& own = cell_.sides[side];
            if (own.pcurve != nullptr) {
                const double spans = static_cast<double>(own.pcurve->span_count()) *
                                     std::abs(own.to - own.from) /
                                     (own.pcurve->end() - own.pcurve->start());
                wanted = std::max(wanted, 5 + static_cast<int>(std::min(spans, 7.0)));
                degrees_[axis] = std::max(degrees_[axis], 2.0);
            }
        }
        intervals_[axis] = std::clamp(wanted, 3, most_intervals);
    }

    [[nodiscard]] bool has_uneven_weights() const {
        const auto [least, most] =
            std::ranges::minmax(net_.points, {}, [](const Homogeneous& p) { return p.w; });
        return most.w > 2.1 * least.w;
    }

    /// Returns its position.
    glm::dvec3 add_sample(const MapPoint& point, Sample& made, CellBounds& bounds) const {
        // Just inside, where a pole has a normal.
        const auto [position, jet] = jet_at(net_, glm::clamp(point.place, 1e-6, 1 - 1e-6));
        const glm::dvec2& a = point.jacobian[0];
        const glm::dvec2& b = point.jacobian[1];
        made = {{a.x * jet.su + a.y * jet.sv, b.x * jet.su + b.y * jet.sv},
                unit_or_zero(glm::cross(jet.su, jet.sv))};
        const glm::dvec3 form(glm::dot(jet.suu, made.normal), glm::dot(jet.suv, made.normal),
                              glm::dot(jet.svv, made.normal));
        const auto second_form = [&](const glm::dvec2& p, const glm::dvec2& q) {
            return std::abs(form.x * p.x * q.x + form.y * (p.x * q.y + p.y * q.x) +
                            form.z * p.y * q.y);
        };
        bounds.normal_bend =
            glm::max(bounds.normal_bend, {second_form(a, a), second_form(a, b), second_form(b, b)});
        bounds.speeds =
            glm::max(bounds.speeds, {glm::length(made.partials[0]), glm::length(made.partials[1])});
        return position;
    }

    /// Finds what needs second derivatives, by differences. Returns the normal's greatest turn.
    double compare_neighbours(int axis, CellBounds& bounds) {
        const double count = intervals_[axis];
        double most_turn = 0;
        double most_veer = 0;
        double widest = 0;
        std::size_t used = 0;
        std::array<glm::dvec2, (most_intervals + 1) * most_intervals> bows_and_widths;
        glm::ivec2 at(0);
        for (; at[1 - axis] <= intervals_[1 - axis]; ++at[1 - axis]) {
            for (at[axis] = 0; at[axis] < intervals_[axis]; ++at[axis]) {
                const Sample& from = sample(at);
                const Sample& to = sample(at + glm::ivec2(1 - axis, axis));
                const glm::dvec3 second = count * (to.partials[axis] - from.partials[axis]);
                const glm::dvec3 twist = count * (to.partials[1 - axis] - from.partials[1 - axis]);
                // A difference is a mean over the interval, and falls short of the peak.
                bounds.whole_bend[2 * axis] =
                    std::max(bounds.whole_bend[2 * axis], 1.5 * glm::length(second));
                bounds.whole_bend.y = std::max(bounds.whole_bend.y, 1.5 * glm::length(twist));

                const glm::dvec3 turn = to.normal - from.normal;
                most_turn = std::max(most_turn, glm::length(turn));
                // A line that curves within the surface leaves it at third order as the normal
                // turns.
                bounds.normal_bend[2 * axis] = std::max(
                    bounds.normal_bend[2 * axis], 0.15 * count * std::abs(glm::dot(second, turn)));

                const glm::dvec3 along = (from.partials[axis] + to.partials[axis]) / 2.0;
                const double speed = glm::length(along);
                if (speed > 0.05 * bounds.speeds[axis]) {
                    const glm::dvec3 aside =
                        unit_or_zero(glm::cross(from.normal + to.normal, along));
                    const double width =
                        std::abs(glm::dot(from.partials[1 - axis] + to.partials[1 - axis], aside)) /
                        2;
                    bows_and_widths[used++] = {std::abs(glm::dot(second, aside)), width};
                    widest = std::max(widest, width);
                    most_veer =
                        std::max(most_veer, glm::length(across(second, along / speed)) / speed);
                }
            }
        }
        // Toward an apex the width goes to nothing, and so does what could fold there.
        for (const glm::dvec2& pair : std::span(bows_and_widths).first(widest > 0 ? used : 0)) {
            bounds.sag[axis] = std::max(bounds.sag[axis],
                                        std::min(pair.x / std::max(pair.y, widest / 4), most_sag));
        }
        bounds.least_rates[axis] =
            std::clamp(std::max(count * most_turn, most_veer) / widest_turn, 1.0, count);
        return most_turn;
    }

    void find_cone(double slack, CellBounds& bounds) const {
        const auto used = std::span(samples_).first(static_cast<std::size_t>(intervals_.x + 1) *
                                                    (intervals_.y + 1));
        glm::dvec3 sum(0);
        std::ranges::for_each(used, [&](const Sample& one) { sum += one.normal; });
        bounds.cone_axis = unit_or_zero(sum);
        double cosine = 1;
        std::ranges::for_each(used, [&](const Sample& one) {
            cosine = std::min(cosine, glm::dot(one.normal, bounds.cone_axis));
        });
        const double angle = std::acos(std::max(cosine, 0.0)) + slack + 2e-3;
        bounds.cone_sine = angle < 1.5 ? std::sin(angle) : 1;
    }

    const Cell& cell_;
    const RationalNet& net_;
    CellMap map_;
    glm::dvec2 degrees_{0};
    glm::ivec2 intervals_{0};
    std::array<Sample, std::size_t{most_intervals + 1} * (most_intervals + 1)> samples_;
};

/// It lies in the hull of its sides, and all its bending is theirs.
void measure_flat(const Cells& all, const Cell& cell, const RationalNet& net, CellBounds& bounds) {
    const Jet jet = jet_at(net, glm::dvec2(0.5)).second;
    bounds.cone_axis = unit_or_zero(glm::cross(jet.su, jet.sv));
    bounds.cone_sine = 2e-3;
    std::array<glm::dvec3, side_count> c{};
    for (std::uint32_t side = 0; side < side_count; ++side) {
        c[side] =
            all.points[all.edges[cell.sides[side].edge].ends[cell.sides[side].reversed ? 1 : 0]];
    }
    const double bow = bounds.edge_bend.x;
    bounds.speeds = {std::max(glm::distance(c[0], c[1]), glm::distance(c[3], c[2])) + bow / 2,
                     std::max(glm::distance(c[0], c[3]), glm::distance(c[1], c[2])) + bow / 8};
    bounds.whole_bend = {2 * bow, glm::distance(c[1] - c[0], c[2] - c[3]) + bow / 2, 0};
}

}  // namespace

void measure_curve(CellEdge& edge) {
    const TrimmedCurve& curve = *edge.curve;
    const double length = edge.to - edge.from;
    Extent extent;
    if (curve.spline() == nullptr) {
        // An ellipse bends most at the ends of its major axis.
        const TrimmedCurve arc = curve.part(edge.from, edge.to);
        extent = arc.extent();
        for (int k = 0; k <= 4; ++k) {
            const CurvePoint at = arc.evaluate(arc.parameter(k / 4.0));
            edge.bend = std::max(edge.bend, glm::length(across(at.position - arc.origin(),
                                                               unit_or_zero(at.derivative))));
        }
        const bool is_circle = std::abs(squared_length(arc.a()) - squared_length(arc.b())) +
                                   std::abs(glm::dot(arc.a(), arc.b())) <
                               1e-3 * squared_length(arc.a());
        edge.bend *= length * length * (is_circle ? 1.01 : 1.1);
        if (!is_circle) {
            const TrimmedCurve axes = on_principal_axes(arc);
            const double half_turn = std::numbers::pi;
            if (std::ceil(axes.start() / half_turn) * half_turn < axes.end()) {
                edge.bend = std::max(edge.bend, length * length * glm::length(axes.a()));
            }
        }
    } else {
        const TrimmedCurve piece = curve.part(edge.from, edge.to);
        extent = piece.extent();
        const std::vector<double> breaks = piece.breaks();
        const std::vector<Bezier> spans = piece.bezier_spans();
        glm::dvec3 last_velocity(0);
        for (std::size_t i = 0; i < spans.size(); ++i) {
            const double pace = length / (breaks[i + 1] - breaks[i]);
            const auto degree = static_cast<int>(spans[i].degree());
            const int count =
                spans.size() > 4 && spans[i].weights.empty() ? std::max(degree - 1, 1) : 2 * degree;
            for (int k = 0; k <= count && pace < 1e6; ++k) {
                const CurveSample at = spans[i].sample(static_cast<double>(k) / count);
                const glm::dvec3 way = unit_or_zero(at.first);
                edge.bend =
                    std::max(edge.bend, 1.08 * pace * pace * glm::length(across(at.second, way)));
                // A slight kink, as in a polyline, counts as the curve that it stands for.
                if (k == 0) {
                    edge.bend =
                        std::max(edge.bend, 2 * std::min(pace, static_cast<double>(spans.size())) *
                                                glm::length(across(last_velocity, way)) *
                                                (way == glm::dvec3(0) ? 0 : 1));
                }
                last_velocity = pace * at.first;
            }
        }
    }
    edge.box = {extent.min, extent.max};
}

CellBounds bounds_of(const PatchSet& set, const Cells& all, const Cell& cell,
                     const RationalNet& net, bool is_flat) {
    CellBounds bounds;
    Extent extent;
    glm::dvec2 least_rates(1);
    for (std::uint32_t side = 0; side < side_count; ++side) {
        const CellEdge& edge = all.edges[cell.sides[side].edge];
        const auto axis = static_cast<int>(side % 2);
        std::ranges::for_each(edge.ends, [&](std::uint32_t end) { extent.add(all.points[end]); });
        if (edge.kind == CellEdge::Kind::curve) {
            extent.add(edge.box.min);
            extent.add(edge.box.max);
        }
        bounds.edge_bend[axis] = std::max(bounds.edge_bend[axis], edge.bend);
        least_rates[axis] = std::max<double>(least_rates[axis], edge.least_rate);
    }
    if (is_flat && (cell.form != CellForm::general || bounds.edge_bend == glm::dvec2(0))) {
        measure_flat(all, cell, net, bounds);
    } else {
        CellSampler(set, cell, net).measure(bounds, extent);
    }
    bounds.least_rates = glm::max(bounds.least_rates, least_rates);
    bounds.box = {extent.min, extent.max};
    return bounds;
}

}  // namespace patchloom::cells
