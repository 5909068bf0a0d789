#include "cad/boolean/trim_region.hpp"

#include <algorithm>

#include "cad/boolean/root.hpp"

namespace patchloom::cad::boolean {
namespace {

/// A quarter of an ellipse, or a third of a span, is trusted to turn back once at most each way.
std::vector<double> monotone_breaks(const TrimmedCurve& pcurve) {
    const std::vector<double> joints = pcurve.breaks();
    const int each = pcurve.spline() != nullptr ? 3 : 1;
    std::vector<double> breaks{joints[0]};
    for (std::size_t i = 1; i < joints.size(); ++i) {
        for (int k = 1; k <= each; ++k) {
            const double from = breaks.back();
            const double to = std::lerp(joints[i - 1], joints[i], static_cast<double>(k) / each);
            const auto first = std::ssize(breaks);
            const std::array slopes{pcurve.evaluate(from).derivative,
                                    pcurve.evaluate(to).derivative};
            for (const int axis : {0, 1}) {
                if (slopes[0][axis] * slopes[1][axis] < 0) {
                    breaks.push_back(
                        root_between([&](double t) { return pcurve.evaluate(t).derivative[axis]; },
                                     from, slopes[0][axis], to, slopes[1][axis]));
                }
            }
            std::sort(breaks.begin() + first, breaks.end());
            breaks.push_back(to);
        }
    }
    return breaks;
}

}  // namespace

std::vector<TrimRegion::Arc> TrimRegion::arcs_of(std::span<const brep::Loop> loops) {
    std::vector<Arc> arcs;
    for (const brep::Loop& loop : loops) {
        glm::dvec2 last = loop.back().finish();
        const auto go_straight_to = [&](const glm::dvec2& uv) {
            if (uv != last) {
                arcs.push_back({{std::exchange(last, uv), uv}});
            }
        };
        for (const brep::Coedge& coedge : loop) {
            const TrimmedCurve& pcurve = coedge.trim();
            go_straight_to(coedge.start());
            if (pcurve.kind() != TrimmedCurve::Kind::line) {
                std::vector<double> breaks = monotone_breaks(pcurve);
                if (coedge.is_backward) {
                    std::ranges::reverse(breaks);
                }
                for (std::size_t i = 1; i < breaks.size(); ++i) {
                    const glm::dvec2 uv = pcurve.at(breaks[i]);
                    arcs.push_back(
                        {{std::exchange(last, uv), uv}, &pcurve, {breaks[i - 1], breaks[i]}});
                }
            }
            go_straight_to(coedge.finish());
        }
    }
    return arcs;
}

std::vector<Box> TrimRegion::boxes_of(std::span<const Arc> arcs) {
    std::vector<Box> boxes;
    for (const Arc& arc : arcs) {
        boxes.push_back(
            {{glm::min(arc.ends[0], arc.ends[1]), 0}, {glm::max(arc.ends[0], arc.ends[1]), 0}});
    }
    return boxes;
}

TrimRegion::TrimRegion(std::span<const brep::Loop> loops)
    : arcs_(arcs_of(loops)), tree_(boxes_of(arcs_)) {
    for (const Arc& arc : arcs_) {
        extent_.add({arc.ends[0], 0});
    }
}

// Green's theorem, with five Gauss points on each arc.
double TrimRegion::area() const {
    constexpr std::array<std::pair<double, double>, 5> rule{
        {{0.046910077030668, 0.118463442528095},
         {0.230765344947158, 0.239314335249683},
         {0.5, 0.284444444444444},
         {0.769234655052842, 0.239314335249683},
         {0.953089922969332, 0.118463442528095}}};
    const double base = extent_.centre().x;
    double sum = 0;
    for (const auto& [ends, pcurve, range] : arcs_) {
        if (pcurve == nullptr) {
            sum += ((ends[0].x + ends[1].x) / 2 - base) * (ends[1].y - ends[0].y);
            continue;
        }
        for (const auto& [share, weight] : rule) {
            const CurvePoint at = pcurve->evaluate(std::lerp(range[0], range[1], share));
            sum += weight * (range[1] - range[0]) * (at.position.x - base) * at.derivative.y;
        }
    }
    return sum;
}

double TrimRegion::crossing(const Arc& arc, int axis, double level) {
    const double start = arc.ends[0][axis] - level;
    const double end = arc.ends[1][axis] - level;
    if (arc.pcurve == nullptr) {
        return glm::mix(arc.ends[0], arc.ends[1], start / (start - end))[1 - axis];
    }
    return arc.pcurve->at(root_between([&](double t) { return arc.pcurve->at(t)[axis] - level; },
                                       arc.range[0], start, arc.range[1], end))[1 - axis];
}

template <class Visit>
void TrimRegion::for_each_crossing(int axis, double level, const Visit& visit) const {
    tree_.for_each_where(
        [&](const Box& box) { return box.min[axis] <= level && level < box.max[axis]; },
        [&](std::uint32_t i) { visit(arcs_[i]); });
}

bool TrimRegion::holds(const glm::dvec2& uv) const {
    bool is_inside = false;
    if (uv.x >= extent_.min.x && uv.x <= extent_.max.x) {
        for_each_crossing(1, uv.y, [&](const Arc& arc) {
            const auto [low, high] = std::minmax(arc.ends[0].x, arc.ends[1].x);
            is_inside ^= uv.x < low || (uv.x < high && uv.x < crossing(arc, 1, uv.y));
        });
    }
    return is_inside;
}

std::vector<TrimRegion::Chord> TrimRegion::chords() const {
    // Faces touch along lines of symmetry, so none of these is a round share.
    constexpr std::array<std::pair<double, double>, 3> shares{
        {{0.471, 0.563}, {0.173, 0.389}, {0.811, 0.677}}};
    std::vector<Chord> chords;
    std::vector<double> places;
    for (const auto& [across, along] : shares) {
        for (const int axis : {0, 1}) {
            Chord chord{glm::mix(extent_.min, extent_.max, across), glm::dvec2(0)};
            places.clear();
            for_each_crossing(axis, chord.inside[axis], [&](const Arc& arc) {
                places.push_back(crossing(arc, axis, chord.inside[axis]));
            });
            std::ranges::sort(places);
            for (std::size_t i = 1; i < places.size(); i += 2) {
                if (places[i] - places[i - 1] > chord.vector[1 - axis]) {
                    chord.vector[1 - axis] = places[i] - places[i - 1];
                    chord.inside[1 - axis] = std::lerp(places[i - 1], places[i], along);
                }
            }
            if (chord.vector[1 - axis] > 0) {
                chords.push_back(chord);
            }
        }
    }
    return chords;
}

}  // namespace patchloom::cad::boolean
