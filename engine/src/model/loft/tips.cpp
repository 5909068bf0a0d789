#include "model/loft/tips.hpp"

#include <array>

#include "model/loft/columns.hpp"
#include "spline/bisect.hpp"
#include "spline/vectors.hpp"

namespace patchloom::lofting {
namespace {

/// Of a line's length: less is the rounding of a side that lies square to it.
constexpr double no_advance = 1e-4;

/// Where a function that rises through 0 between 0 and 1 does so.
template <class Function>
double root_of(const Function& function, double low = 0, double high = 1) {
    return bisect([&](double t) { return function(t) < 0; }, 48, {low, high}).low;
}

/// A loop as it is seen along a line: two sides, each running from the line's start to its end.
class Pressing {
public:
    Pressing(Wall& wall, std::size_t row, const Outline& line)
        : wall_(wall),
          row_(row),
          loop_(row == 0 ? 1 : row - 1),
          start_(line.spans.front().points.front()),
          end_(line.spans.back().points.back()) {
        const glm::dvec3 normal = unit_or_zero(wall.area(loop_));
        along_ = across(glm::normalize(end_ - start_), normal);
        along_ = glm::length(along_) > 1e-6 ? along_ : any_across(normal);
    }

    void split_at_extremes() {
        for (const double sign : {-1.0, 1.0}) {
            constexpr int steps = 8;
            StripCut best{0, 0};
            double farthest = sign * reach(0, 0).x;
            for (std::size_t strip = 0; strip < wall_.strips.size(); ++strip) {
                for (int step = 0; step < steps; ++step) {
                    const auto falls = [&](double t) { return -sign * reach(strip, t).y; };
                    const double from = static_cast<double>(step) / steps;
                    const double to = from + 1.0 / steps;
                    const double t =
                        falls(from) < 0 && falls(to) > 0 ? root_of(falls, from, to) : from;
                    if (sign * reach(strip, t).x > farthest) {
                        farthest = sign * reach(strip, t).x;
                        best = {strip, t};
                    }
                }
            }
            if (wall_.strips[best.strip].order > 2 && best.t > 0.02 && best.t < 0.98) {
                wall_.split({best});
            }
        }
    }

    /// Gives each joint a twin on the other side, unless it has one near enough.
    void split_for_twins() {
        const std::array<Flank, 2> flanks = both_flanks();
        std::vector<StripCut> cuts;
        for (const std::size_t side : {0, 1}) {
            const Flank& flank = flanks[side];
            for (const double wanted : flanks[1 - side].distinct()) {
                const auto i = static_cast<std::size_t>(
                    std::upper_bound(flank.marks.begin() + 1, flank.marks.end() - 1, wanted) -
                    flank.marks.begin() - 1);
                const double share =
                    (wanted - flank.marks[i]) / (flank.marks[i + 1] - flank.marks[i]);
                if (share > 0.02 && share < 0.98) {
                    const std::size_t strip = flank.strips[i];
                    const double t = root_of([&](double at) {
                        return advance(strip, reach(strip, at).x) - (side == 0 ? share : 1 - share);
                    });
                    cuts.push_back({strip, t});
                }
            }
        }
        wall_.split(std::move(cuts));
    }

    void press() {
        const std::array<Flank, 2> flanks = both_flanks();
        const std::vector<double> stops = twin_marks(flanks);
        const Columns columns(std::array{stops}, false, 0);
        std::vector<std::array<std::size_t, 2>> twins(stops.size() - 1);
        for (const std::size_t side : {0, 1}) {
            for (std::size_t i = 0; i < flanks[side].strips.size(); ++i) {
                const std::size_t strip = flanks[side].strips[i];
                const std::ptrdiff_t from = columns.nearest(flanks[side].marks[i]);
                if (from < columns.nearest(flanks[side].marks[i + 1])) {
                    twins[from][side] = strip;
                } else {
                    std::ranges::fill(wall_.strips[strip].row(row_),
                                      lifted(on_line(stops[from]), 1));
                }
            }
        }
        for (std::size_t i = 0; i < twins.size(); ++i) {
            press_twins(twins[i], stops[i], stops[i + 1]);
        }
    }

private:
    struct Flank {
        std::vector<std::size_t> strips;  ///< From the line's start.
        std::vector<double> marks{0};     ///< How far along the line their joints come.

        [[nodiscard]] std::vector<double> distinct() const {
            std::vector<double> values;
            std::ranges::unique_copy(marks, std::back_inserter(values));
            return values;
        }
    };

    [[nodiscard]] glm::dvec3 on_line(double share) const {
        return (1 - share) * start_ + share * end_;
    }

    /// How far along the line a place on the loop is, and the derivative of that.
    [[nodiscard]] glm::dvec2 reach(std::size_t strip, double t) const {
        const auto span = wall_.strips[strip].row(loop_);
        const CurvePoint point = evaluate({span.begin(), span.end()}, t);
        return {glm::dot(point.position, along_), glm::dot(point.derivative, along_)};
    }

    /// From 0 at a strip's start to 1 at its end.
    [[nodiscard]] double advance(std::size_t strip, double reached) const {
        const double from = glm::dot(wall_.strips[strip].start(loop_), along_);
        return (reached - from) / (glm::dot(wall_.strips[strip].end(loop_), along_) - from);
    }

    [[nodiscard]] std::array<Flank, 2> both_flanks() const {
        const std::size_t count = wall_.strips.size();
        std::vector<double> reaches(count);
        std::ranges::transform(wall_.strips, reaches.begin(), [&](const Strip& strip) {
            return glm::dot(strip.start(loop_), along_);
        });
        const auto [least, most] = std::ranges::minmax_element(reaches);
        std::array<Flank, 2> flanks;
        for (const std::size_t side : {0, 1}) {
            Flank& flank = flanks[side];
            for (auto joint = static_cast<std::size_t>(least - reaches.begin());
                 &reaches[joint] != &*most;) {
                const std::size_t next = (joint + (side == 0 ? 1 : count - 1)) % count;
                const double step = std::abs(reaches[next] - reaches[joint]) / (*most - *least);
                flank.strips.push_back(side == 0 ? joint : next);
                flank.marks.push_back(flank.marks.back() + (step < no_advance ? 0 : step));
                joint = next;
            }
            std::ranges::for_each(flank.marks, [all = flank.marks.back()](double& m) { m /= all; });
        }
        return flanks;
    }

    /// The marks that are each other's nearest. Every other joint will fall onto one of these.
    static std::vector<double> twin_marks(const std::array<Flank, 2>& flanks) {
        const Columns ours(std::array{flanks[0].distinct()}, false, 0);
        const Columns theirs(std::array{flanks[1].distinct()}, false, 0);
        std::vector<double> stops;
        for (const double mark : flanks[0].distinct()) {
            const double twin = theirs.at(theirs.nearest(mark));
            if (ours.at(ours.nearest(twin)) == mark) {
                stops.push_back((mark + twin) / 2);
            }
        }
        return stops;
    }

    /// Both get the mean of their two projections, which keeps a smooth wall smooth.
    void press_twins(std::array<std::size_t, 2> twins, double from, double to) {
        const bool alike = wall_.strips[twins[0]].order == wall_.strips[twins[1]].order;
        for (const std::size_t side : {0, 1}) {
            Strip& strip = wall_.strips[twins[side]];
            const std::size_t last = strip.order - 1;
            for (std::size_t i = 0; i <= last; ++i) {
                double share = static_cast<double>(i) / static_cast<double>(last);
                double weight = 1;
                if (alike && i > 0 && i < last) {
                    const Homogeneous& a = wall_.strips[twins[0]].row(loop_)[i];
                    const Homogeneous& b = wall_.strips[twins[1]].row(loop_)[last - i];
                    share = (advance(twins[0], glm::dot(projected(a), along_)) + 1 -
                             advance(twins[1], glm::dot(projected(b), along_))) /
                            2;
                    weight = (a.w + b.w) / 2;
                }
                strip.row(row_)[side == 0 ? i : last - i] =
                    lifted(on_line(std::lerp(from, to, std::clamp(share, 0.0, 1.0))), weight);
            }
        }
    }

    Wall& wall_;
    std::size_t row_;
    std::size_t loop_;
    glm::dvec3 start_;
    glm::dvec3 end_;
    glm::dvec3 along_{0};
};

}  // namespace

void add_tip_rows(Wall& wall, const Stack& stack) {
    const std::size_t rows = stack.outlines.size();
    if (wall.rows() == rows) {
        return;
    }
    for (Strip& strip : wall.strips) {
        Strip whole(strip.order, rows);
        for (std::size_t row = 0, next = 0; row < rows; ++row) {
            std::ranges::copy(strip.row(std::min(next, strip.rows() - 1)), whole.row(row).begin());
            if (!stack.is_tip(row)) {
                ++next;
                continue;
            }
            // With its neighbour's weights, a cone is exact.
            const std::vector<Bezier>& tip = stack.outlines[row].front().spans;
            for (Homogeneous& point : whole.row(row)) {
                point =
                    lifted((tip.front().points.front() + tip.back().points.back()) / 2.0, point.w);
            }
        }
        whole.stencils = std::move(strip.stencils);
        strip = std::move(whole);
    }
}

void press_onto_lines(Wall& wall, const Stack& stack) {
    std::vector<Pressing> pressings;
    for (const std::size_t row : {std::size_t{0}, wall.rows() - 1}) {
        if (stack.is_tip(row) && stack.outlines[row].front().kind == Outline::Kind::line) {
            pressings.emplace_back(wall, row, stack.outlines[row].front());
        }
    }
    std::ranges::for_each(pressings, &Pressing::split_at_extremes);
    std::ranges::for_each(pressings, &Pressing::split_for_twins);
    std::ranges::for_each(pressings, &Pressing::press);
}

}  // namespace patchloom::lofting
