// What the device needs to choose a cell's rates, sampled once. A triangle's distance from the
// surface depends on the second fundamental form and on the map's first derivatives alone; the
// map's second derivatives only slide points along the surface. They count where they could fold a
// triangle over, which is the sag.
#include "mesh/cells/cell_bounds.hpp"

#include <algorithm>
#include <numbers>

#include "mesh/cells/cell_map.hpp"
#include "mesh/gentle_bending.hpp"
#include "mesh/jet_grid.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cells {
namespace {

/// Each way. A cell of a higher degree than this allows for gets a wider margin.
constexpr int most_intervals = 16;

/// In radians: the most that a line or a normal may turn in one segment. A quarter circle is one.
constexpr double widest_turn = 1.7;

/// A sag of this needs 26 segments. Only hairlines and cusps have more, and no rate unfolds those.
constexpr double most_sag = 512;
constexpr double most_lesser_sag = 8;

/// For peaks between samples, as in mesh/bending.cpp.
double margin_for(double degree, int intervals) {
    return 1.03 + 0.25 * std::pow(degree / intervals, 2);
}

class CellSampler {
public:
    CellSampler(const PatchSet& set, const Cell& cell, const CellNet& net)
        : cell_(cell), net_(net.net), gentle_form_(net.gentle_form), map_(set, cell) {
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
        degrees_[axis] = gentle_form_ ? 0 : glm::dot(degrees, crossed);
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
        intervals_[axis] = std::clamp(wanted, gentle_form_ ? 2 : 3, most_intervals);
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
            if (gentle_form_) {
                const glm::dvec2 m = glm::abs(p);
                const glm::dvec2 n = glm::abs(q);
                return glm::dot(*gentle_form_, {m.x * n.x, m.x * n.y + m.y * n.x, m.y * n.y});
            }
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
    std::optional<glm::dvec3> gentle_form_;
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

/// An ellipse bends most at the ends of its major axis.
double bend_of_ellipse(const TrimmedCurve& piece) {
    const TrimmedCurve arc = on_principal_axes(piece);
    const double half_turn = std::numbers::pi;
    const double nearest =
        std::clamp(std::round(arc.parameter(0.5) / half_turn) * half_turn, arc.start(), arc.end());
    const CurvePoint at = arc.evaluate(nearest);
    return glm::length(across(at.position - arc.origin(), unit_or_zero(at.derivative)));
}

/// The most of its second derivative that lies across it.
double bend_of_span(const Bezier& span) {
    const auto degree = static_cast<int>(span.degree());
    const glm::dvec3 chord = span.points.back() - span.points.front();
    const glm::dvec3 way = unit_or_zero(chord);
    double aside = 0;
    double along = 0;
    for (int k = 2; k <= degree; ++k) {
        const glm::dvec3 second = degree * (degree - 1.0) *
                                  (span.points[k] - 2.0 * span.points[k - 1] + span.points[k - 2]);
        aside = std::max(aside, glm::length(across(second, way)));
        along = std::max(along, std::abs(glm::dot(second, way)));
    }
    // Most spans of a file's curves are this near to their chords, and the net then bounds them
    // well.
    if (span.weights.empty() && aside + along < glm::length(chord)) {
        return aside * (1 + along / glm::length(chord));
    }
    double most = 0;
    for (int k = 0; k <= 2 * degree; ++k) {
        const CurveSample at = span.sample(k / (2.0 * degree));
        most = std::max(most, glm::length(across(at.second, unit_or_zero(at.first))));
    }
    return margin_for(degree, 2 * degree) * most;
}

/// By its own parameter.
double bend_of_spline(const Curve& spline) {
    const std::span<const double> breaks = spline.breaks();
    const double length = breaks.back() - breaks.front();
    double most = 0;
    glm::dvec3 last_velocity(0);
    for (std::size_t i = 0; i < spline.spans().size(); ++i) {
        const std::vector<glm::dvec3>& points = spline.spans()[i].points;
        const double width = breaks[i + 1] - breaks[i];
        if (width > 1e-6 * length) {
            // A slight kink, as in a polyline, counts as the curve that it stands for.
            const glm::dvec3 way = unit_or_zero(points[1] - points[0]);
            const double kink = glm::length(glm::cross(last_velocity, way)) /
                                std::max(width, length / static_cast<double>(breaks.size()));
            most = std::max({most, 2 * kink, bend_of_span(spline.spans()[i]) / (width * width)});
            last_velocity =
                static_cast<double>(points.size() - 1) / width * (points.back() - points.end()[-2]);
        }
    }
    return most;
}

}  // namespace

void measure_curve(CellEdge& edge) {
    const TrimmedCurve piece = edge.curve->part(edge.from, edge.to);
    const Extent extent = piece.extent();
    edge.box = {extent.min, extent.max};
    edge.bend = std::pow(edge.to - edge.from, 2) *
                (piece.spline() != nullptr                     ? bend_of_spline(*piece.spline())
                 : piece.kind() == TrimmedCurve::Kind::ellipse ? bend_of_ellipse(piece)
                                                               : 0);
}

CellNet::CellNet(const PatchSet& set, const Cell& cell) : net(set, set.patches()[cell.patch]) {
    // With fewer, a patch needs enough segments to repay the samples, which are tighter.
    constexpr std::uint32_t many_patches = 32;
    if (brep::trimmed_faces(set)[cell.face].patch_count >= many_patches) {
        // Its lengths are in units of eight times the distance allowed.
        const double unit = glm::length(glm::dvec3(net.points.back()));
        if (const std::optional<Bend> bend = gentle_bend(net, {unit / 8, 1, 0})) {
            gentle_form = unit * glm::dvec3(bend->whole);
        }
    }
}

CellBounds bounds_of(const PatchSet& set, const Cells& all, const Cell& cell, const CellNet& net,
                     bool is_flat) {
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
        measure_flat(all, cell, net.net, bounds);
    } else {
        CellSampler(set, cell, net).measure(bounds, extent);
    }
    // More segments would only make more triangles that face the wrong way.
    if (cell.folds || std::max(bounds.sag.x, bounds.sag.y) == most_sag) {
        bounds.sag = bounds.least_rates = glm::dvec2(0);
    }
    bounds.least_rates = glm::max(bounds.least_rates, least_rates);
    bounds.box = {extent.min, extent.max};
    return bounds;
}

}  // namespace patchloom::cells
