#include "cad/boolean/sections.hpp"

#include <algorithm>

#include "brep/recognise.hpp"
#include "cad/boolean/marching.hpp"
#include "core/failure.hpp"
#include "spline/bisect.hpp"
#include "spline/polynomial.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad::boolean {
namespace {

/// Of the tolerance: how far a section may lie from its surfaces.
constexpr double section_share = 0.1;

/// Quintics through points of the section, at Chebyshev's shares of one step's chord.
class StepFitter {
public:
    StepFitter(const FacePair& pair, const Trail::Step& step)
        : pair_(pair),
          step_(step),
          chord_(step.to - step.from.point),
          bow_(glm::length(chord_) * across(step.way, glm::normalize(chord_))) {
        // A vertex on an edge of a file may be off its surface by that file's gap.
        if (step.from.sine > 0.05) {
            miss_ = step.to - at(1);
        }
    }

    void add_spans(std::vector<Bezier>& spans, double from = 0, double to = 1) const {
        constexpr std::array nodes{0.0, 0.0955, 0.3455, 0.6545, 0.9045, 1.0};
        constexpr double shortest = 1.0 / 32;
        BezierCurve values;
        for (const double node : nodes) {
            const double share = std::lerp(from, to, node);
            const glm::dvec3 point = share == 0   ? step_.from.point
                                     : share == 1 ? step_.to
                                                  : at(share);
            values.push_back(lifted(point - step_.from.point, 1));
        }
        Bezier span = bezier_of(NewtonPolynomial(nodes, values).part(0, 1), step_.from.point);
        span.weights.clear();
        const auto is_off = [&](double share) {
            const Crossing there = pair_.at(span.at(share), step_.from);
            return std::max(std::abs(there.feet[0].height), std::abs(there.feet[1].height)) >
                   section_share * pair_.tolerance + glm::length(miss_);
        };
        if (step_.middle && to - from > shortest && (is_off(0.5) || is_off(0.21) || is_off(0.79))) {
            add_spans(spans, from, (from + to) / 2);
            add_spans(spans, (from + to) / 2, to);
        } else {
            spans.push_back(std::move(span));
        }
    }

private:
    [[nodiscard]] glm::dvec3 at(double share) const {
        const glm::dvec3 guess = step_.from.point + share * (chord_ + (1 - share) * bow_);
        const std::optional<Crossing> found =
            step_.middle ? pair_.settle(guess, chord_, step_.from) : std::nullopt;
        return (found ? found->point : pair_.at(guess, step_.from).feet[0].point) + share * miss_;
    }

    const FacePair& pair_;
    const Trail::Step& step_;
    glm::dvec3 chord_;
    glm::dvec3 bow_;
    glm::dvec3 miss_{0};
};

/// From the end of one trail, through their seed, to the end of the other.
TrimmedCurve curve_along(const FacePair& pair, const Trail& back, const Trail& on) {
    std::vector<glm::dvec3> points{on.steps[0].from.point};
    for (const Trail* trail : {&back, &on}) {
        std::ranges::reverse(points);
        for (const Trail::Step& step : trail->steps) {
            points.insert(points.end(), step.middle ? 1 : 0, step.middle.value_or(step.to));
            points.push_back(step.to);
        }
    }
    if (pair.shapes[0]->is_plane() && pair.shapes[1]->is_plane()) {
        return TrimmedCurve::segment(points.front(), points.back());
    }
    if (const std::optional<TrimmedCurve> simple =
            brep::line_or_arc_through(points, section_share * pair.tolerance)) {
        return *simple;
    }
    std::vector<Bezier> spans;
    for (const Trail* trail : {&back, &on}) {
        std::ranges::reverse(spans);
        std::ranges::transform(spans, spans.begin(), &Bezier::reversed);
        for (const Trail::Step& step : trail->steps) {
            StepFitter(pair, step).add_spans(spans);
        }
    }
    std::vector<double> breaks{0};
    for (const Bezier& span : spans) {
        breaks.push_back(breaks.back() + glm::distance(span.points.front(), span.points.back()));
    }
    return TrimmedCurve(value_or_fail(Curve::create(std::move(spans), std::move(breaks))));
}

class SectionFinder {
public:
    SectionFinder(const Operands& operands, const std::array<std::uint32_t, 2>& faces,
                  Vertices& vertices)
        : operands_(operands), pair_(operands, faces), vertices_(vertices) {}

    void add_to(std::vector<Section>& sections) && {
        const std::vector<std::uint32_t> stops = this->stops();
        for (const std::uint32_t stop : stops) {
            start_beside(stop, stops);
        }
        for (const glm::dvec3& point : inner_seeds(pair_)) {
            const Crossing rough = pair_.at(point);
            if (const std::optional<Crossing> seed = pair_.settle(point, rough.tangent, rough)) {
                follow(*seed, 100);
            }
        }
        for (Section& section : found_) {
            leave_edge_late(section, 0);
            leave_edge_late(section, 1);
            sections.push_back(std::move(section));
        }
    }

private:
    [[nodiscard]] std::vector<std::uint32_t> stops() const {
        return vertices_.on_both(pair_.numbers[0], pair_.numbers[1]);
    }

    void start_beside(std::uint32_t stop, std::span<const std::uint32_t> stops) {
        const Crossing here = pair_.at(vertices_.points()[stop]);
        if (!pair_.is_transversal(here)) {
            return;
        }
        for (const double sense : {1.0, -1.0}) {
            double step = pair_.size / 16;
            for (const std::uint32_t other : stops) {
                const glm::dvec3 to = vertices_.points()[other] - here.point;
                step = sense * glm::dot(to, here.tangent) > 0
                           ? std::min(step, 0.43 * glm::length(to))
                           : step;
            }
            for (; step > pair_.tolerance; step /= 3) {
                const glm::dvec3 guess = here.point + sense * step * here.tangent;
                const std::optional<Crossing> seed = pair_.settle(guess, here.tangent, here);
                if (seed && angle_between(seed->tangent, here.tangent) < gentle_turn &&
                    glm::distance(seed->point, guess) <
                        gentle_turn * step + 2 * pair_.tolerance / here.sine) {
                    follow(*seed, 1);
                    break;
                }
            }
        }
    }

    /// Whether an edge or a section runs there already. Within `clearance` times the doubt in the
    /// seed's place, a vertex counts too.
    [[nodiscard]] bool is_known(const Crossing& seed, double clearance) const {
        const double reach = 2 * pair_.tolerance / seed.sine;
        const auto is_within = [&](const glm::dvec3& point, double distance) {
            return glm::distance(point, seed.point) <= distance;
        };
        const auto has_edge = [&](int k) {
            return std::ranges::any_of(
                operands_.edges_near(pair_.numbers[k], seed.point, reach),
                [&](const glm::dvec3& point) {
                    return std::abs(pair_.at(point, seed).feet[1 - k].height) <= pair_.tolerance;
                });
        };
        const double near = std::min(clearance * reach / 2, pair_.size / 100);
        return std::ranges::any_of(
                   found_,
                   [&](const Section& section) {
                       return is_within(section.curve.at(section.curve.nearest(seed.point)), reach);
                   }) ||
               has_edge(0) || has_edge(1) || std::ranges::any_of(stops(), [&](std::uint32_t stop) {
                   return is_within(vertices_.points()[stop], near);
               });
    }

    void follow(const Crossing& seed, double clearance) {
        const auto is_inside = [&](int k) {
            return seed.feet[k].distance <= pair_.tolerance &&
                   pair_.shapes[k]->within_trims(seed.feet[k].uv);
        };
        if (!pair_.is_transversal(seed) || is_known(seed, clearance) || !is_inside(0) ||
            !is_inside(1)) {
            return;
        }
        const std::optional<Trail> on = march(operands_, pair_, seed, 1, vertices_);
        if (on && !on->end) {
            const std::uint32_t vertex = vertices_.at(seed.point);
            found_.push_back({curve_along(pair_, {}, *on), {vertex, vertex}, pair_.numbers});
        } else if (on) {
            const std::optional<Trail> back = march(operands_, pair_, seed, -1, vertices_);
            if (back && back->end) {
                found_.push_back(
                    {curve_along(pair_, *back, *on), {*back->end, *on->end}, pair_.numbers});
            }
        }
    }

    /// A section may osculate the edge that it ends on, and leave a cusp too thin for floats. The
    /// edge serves for it there, so it ends where the two part.
    void leave_edge_late(Section& section, int end) {
        // Of the tolerance. A plain tangent is that far from its circle after about 1,500.
        constexpr double least_stretch = 5000;
        const TrimmedCurve& curve = section.curve;
        const auto at = [&](double share) { return curve.parameter(end == 0 ? share : 1 - share); };
        const auto edge_beside = [&](double share) -> std::optional<glm::dvec3> {
            for (const std::uint32_t face : pair_.numbers) {
                for (const glm::dvec3& point :
                     operands_.edges_near(face, curve.at(at(share)), 0.7 * pair_.tolerance)) {
                    return point;
                }
            }
            return std::nullopt;
        };
        const double least =
            least_stretch * pair_.tolerance /
            (glm::length(curve.evaluate(at(0)).derivative) * (curve.end() - curve.start()));
        if (!(least < 0.4) || !edge_beside(least) || !edge_beside(least / 2)) {
            return;
        }
        const double share =
            bisect([&](double s) { return edge_beside(s).has_value(); }, 12, {least, 0.45}).low;
        section.vertices[end] = vertices_.at(edge_beside(share).value());
        section.curve = end == 0 ? curve.part(at(share), at(1)) : curve.part(at(1), at(share));
    }

    const Operands& operands_;
    FacePair pair_;
    Vertices& vertices_;
    std::vector<Section> found_;
};

}  // namespace

std::vector<Section> find_sections(const Operands& operands, Vertices& vertices) {
    std::vector<Section> sections;
    for (std::uint32_t face = 0; operands.side_of_face(face) == 0; ++face) {
        for (const std::uint32_t other : operands.faces_meeting(1, operands.face(face).box())) {
            SectionFinder(operands, {face, other}, vertices).add_to(sections);
        }
    }
    return sections;
}

}  // namespace patchloom::cad::boolean
