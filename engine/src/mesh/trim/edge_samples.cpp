// A first pass adds up how many segments each short step needs. The samples then share that sum out
// evenly, and any segment that still strays is halved.
#include "mesh/trim/edge_samples.hpp"

#include <algorithm>

#include <glm/common.hpp>

#include "spline/vectors.hpp"

namespace patchloom::cutting {
namespace {

/// Of what is allowed. The triangles on a segment need a little of it too.
constexpr double aimed_sag = 0.94;
constexpr double most_sag = 0.985;

/// So that a closed edge has four segments or more.
constexpr double widest_turn = 1.6;

constexpr int deepest_halving = 16;

class EdgeSampler {
public:
    EdgeSampler(const brep::Edge& edge, std::span<const brep::EdgeUse> uses,
                std::span<const std::optional<FaceGrid>> grids, const Allowance& allowance)
        : edge_(edge),
          breaks_(edge.curve.breaks()),
          allowance_(allowance),
          turn_(std::min(allowance.radians, widest_turn)),
          // A cell is sized for its diagonal, so a side may be longer, unless that would turn too
          // far.
          cells_per_segment_(std::isfinite(allowance.radians) ? 1 : 1.2) {
        for (const brep::EdgeUse& use : uses) {
            const FaceGrid& grid = *grids[use.face];
            if (grid.chart_size() != glm::dvec2(1) && face_count_ < faces_.size()) {
                faces_[face_count_++] = {&grid, &use.coedge->trim()};
            }
        }
    }

    /// Appends all but the first.
    void sample_run(double from, double to, int least, std::vector<EdgeSample>& samples) {
        steps_.clear();
        Station last = station_at(from);
        steps_.push_back({{from, last.position}, 0});
        const std::vector<double>& breaks = breaks_;
        const auto after = std::upper_bound(breaks.begin() + 1, breaks.end() - 1, from);
        for (auto span = static_cast<std::size_t>(after - breaks.begin() - 1); last.t < to;
             ++span) {
            const double start = last.t;
            const double end = std::min(breaks[span + 1], to);
            const bool is_straight =
                is_line() || (edge_.curve.spline() != nullptr &&
                              edge_.curve.spline()->spans()[span].degree() == 1);
            const int count = is_straight && face_count_ == 0 ? 1 : breaks.size() > 8 ? 1 : 3;
            for (int step = 1; step <= count; ++step) {
                const Station next =
                    station_at(std::lerp(start, end, static_cast<double>(step) / count));
                add_steps(last, next, is_straight, 0);
                last = next;
            }
        }
        const double total = steps_.back().need;
        const int count = std::max(least, static_cast<int>(std::ceil(std::min(total, 1e7) - 1e-6)));
        auto step = steps_.begin() + 1;
        for (int k = 1; k <= count; ++k) {
            // Solids that touch must not share a segment, or a file would weld them along it.
            const double share = (k + 1e-3 * (edge_.shell % 13)) / count;
            const double wanted = total * share;
            step = std::find_if(step, steps_.end() - 1,
                                [&](const Step& s) { return s.need >= wanted; });
            const double t =
                k == count  ? to
                : total > 0 ? std::lerp(step[-1].end.t, step->end.t,
                                        (wanted - step[-1].need) / (step->need - step[-1].need))
                            : std::lerp(from, to, share);
            add_checked(k == count ? steps_.back().end : sample_at(t), samples, 0);
        }
    }

    [[nodiscard]] EdgeSample sample_at(double t) const { return {t, edge_.curve.at(t)}; }

private:
    struct Face {
        const FaceGrid* grid;
        const TrimmedCurve* uv;
    };

    /// More faces on one edge than this are refined to it by their own triangles.
    static constexpr std::size_t most_faces = 4;

    struct Station {
        double t;
        glm::dvec3 position;
        std::array<glm::dvec2, most_faces> charts;
    };
    struct Step {
        EdgeSample end;
        double need;  ///< From the start of the run.
    };

    [[nodiscard]] bool is_line() const {
        return edge_.is_point || edge_.curve.kind() == TrimmedCurve::Kind::line;
    }

    [[nodiscard]] Station station_at(double t) const {
        Station station{t, edge_.curve.at(t), {}};
        for (std::size_t i = 0; i < face_count_; ++i) {
            station.charts[i] = faces_[i].grid->to_chart(glm::dvec2(faces_[i].uv->at(t)));
        }
        return station;
    }

    void add_steps(const Station& from, const Station& to, bool is_straight, int depth) {
        constexpr double most_in_a_step = 6;
        double need = 0;
        if (!is_straight) {
            const double chord = glm::distance(from.position, to.position);
            const double sag =
                distance_to_chord(edge_.curve.at((from.t + to.t) / 2), from.position, to.position);
            const double turn =
                chord > allowance_.shortest_step ? 4 * std::atan(2 * sag / chord) : 0;
            need = std::max(std::sqrt(sag / (aimed_sag * allowance_.distance)),
                            std::min(turn / turn_, chord / allowance_.shortest_step));
        }
        for (std::size_t i = 0; i < face_count_; ++i) {
            const FaceGrid& grid = *faces_[i].grid;
            const glm::dvec2 cells =
                glm::abs(to.charts[i] - from.charts[i]) *
                grid.density(grid.locate((from.charts[i] + to.charts[i]) / 2.0).cell);
            need = std::max(need, std::max(cells.x, cells.y) / cells_per_segment_);
        }
        if (need > most_in_a_step && depth < deepest_halving) {
            const Station middle = station_at((from.t + to.t) / 2);
            add_steps(from, middle, is_straight, depth + 1);
            add_steps(middle, to, is_straight, depth + 1);
        } else {
            steps_.push_back({{to.t, to.position}, steps_.back().need + need});
        }
    }

    void add_checked(const EdgeSample& to, std::vector<EdgeSample>& samples, int depth) const {
        const EdgeSample from = samples.back();
        if (!is_line() && depth < deepest_halving) {
            const EdgeSample middle = sample_at((from.t + to.t) / 2);
            double sag = distance_to_chord(middle.position, from.position, to.position);
            for (auto step = std::ranges::upper_bound(steps_, from.t, {},
                                                      [](const Step& s) { return s.end.t; });
                 step != steps_.end() && step->end.t < to.t; ++step) {
                sag = std::max(sag,
                               distance_to_chord(step->end.position, from.position, to.position));
            }
            if (sag > most_sag * allowance_.distance) {
                add_checked(middle, samples, depth + 1);
                add_checked(to, samples, depth + 1);
                return;
            }
        }
        samples.push_back(to);
    }

    const brep::Edge& edge_;
    std::vector<double> breaks_;
    Allowance allowance_;
    double turn_;
    double cells_per_segment_;
    std::array<Face, most_faces> faces_{};
    std::size_t face_count_ = 0;
    std::vector<Step> steps_;
};

/// One that is all but at an end would only make a sliver.
std::vector<double> corners_clear_of_ends(const brep::Edge& edge, const Allowance& allowance) {
    const double near = std::min(0.02 * allowance.distance, 400 * allowance.shortest_step);
    const auto is_at = [&](double corner, double end) {
        const glm::dvec3 point = edge.curve.at(end);
        return glm::distance(edge.curve.at(corner), point) < near &&
               glm::distance(edge.curve.at((corner + end) / 2), point) < near;
    };
    std::vector<double> corners = edge.corners;
    std::erase_if(corners, [&](double t) {
        return is_at(t, edge.curve.start()) || is_at(t, edge.curve.end());
    });
    return corners;
}

/// The rising parameters inside an edge that must be samples: its corners, and where it crosses a
/// crease of one of its faces.
std::vector<double> stops_on(const brep::Edge& edge, std::span<const brep::EdgeUse> uses,
                             std::span<const std::optional<FaceGrid>> grids,
                             const Allowance& allowance) {
    std::vector<double> stops = corners_clear_of_ends(edge, allowance);
    std::vector<double> crossings;
    for (const brep::EdgeUse& use : uses) {
        const FaceGrid& grid = *grids[use.face];
        crossings.clear();
        for (const int axis : {0, 1}) {
            add_crossings(use.coedge->trim(), axis, grid.creases(axis), crossings);
        }
        std::ranges::sort(crossings);
        const auto chart_at = [&](double t) {
            return grid.snapped_to_chart(use.coedge->trim().at(t));
        };
        for (const double t : crossings) {
            // A stop serves for this one too if the trim keeps to the crease between them.
            const auto serves = [&](double stop) {
                const double middle = (t + stop) / 2;
                const auto is_near = [&](double other) {
                    return glm::distance(edge.curve.at(t), edge.curve.at(other)) <
                           allowance.shortest_step;
                };
                const glm::dvec2 chart = chart_at(t);
                const auto keeps_to = [&](int axis) {
                    return !grid.is_on_crease(chart, axis) ||
                           (chart_at(stop)[axis] == chart[axis] &&
                            chart_at(middle)[axis] == chart[axis]);
                };
                return (keeps_to(0) && keeps_to(1)) ||
                       (!edge.is_point && is_near(stop) && is_near(middle));
            };
            const auto next = std::ranges::lower_bound(stops, t);
            if (t > edge.curve.start() && t < edge.curve.end() &&
                !serves(next == stops.end() ? edge.curve.end() : *next) &&
                !serves(next == stops.begin() ? edge.curve.start() : next[-1])) {
                stops.insert(next, t);
            }
        }
    }
    return stops;
}

}  // namespace

std::vector<EdgeSample> sample_edge(const brep::Brep& body, const brep::Edge& edge,
                                    std::span<const brep::EdgeUse> uses,
                                    std::span<const std::optional<FaceGrid>> grids,
                                    const Allowance& allowance) {
    EdgeSampler sampler(edge, uses, grids, allowance);
    const bool is_ring = edge.vertices[0] == edge.vertices[1];
    const std::vector<double> stops = stops_on(edge, uses, grids, allowance);
    const int least = edge.is_point                    ? 1
                      : is_ring && stops.size() < 2    ? 3
                      : edge.has_twin && stops.empty() ? 2
                                                       : 1;
    std::vector<EdgeSample> samples{sampler.sample_at(edge.curve.start())};
    for (const double stop : stops) {
        sampler.sample_run(samples.back().t, stop, least, samples);
    }
    sampler.sample_run(samples.back().t, edge.curve.end(), least, samples);
    for (std::size_t i = 0; i < samples.size(); i += edge.is_point ? 1 : samples.size() - 1) {
        samples[i].position = body.vertices[edge.vertices[i == 0 ? 0 : 1]];
    }
    return samples;
}

}  // namespace patchloom::cutting
