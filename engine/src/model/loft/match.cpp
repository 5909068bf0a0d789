// Neighbours are paired two by two. That carries one parameter, t, from the first outline through
// all the rest, so that corners which belong together have the same t.
#include "core/failure.hpp"
#include "core/parallel.hpp"
#include "core/size_checks.hpp"
#include "model/loft/columns.hpp"
#include "model/loft/pairing.hpp"
#include "model/loft/panels.hpp"

namespace patchloom::lofting {
namespace {

/// An outline's t, as a function of a measure along it.
struct Track {
    const Outline* outline;
    Ramp measure;  ///< From places.
    Ramp t;
};

Panels cut_at_corners(std::span<const Track> tracks) {
    const bool is_loop = tracks.front().outline->is_loop();
    std::vector<std::vector<double>> corners;
    std::vector<std::vector<double>> marks;
    for (const Track& track : tracks) {
        std::vector<double>& places = corners.emplace_back(track.outline->corner_places());
        if (!is_loop) {
            places.insert(places.begin(), 0);
            places.push_back(static_cast<double>(track.outline->spans.size()));
        }
        std::ranges::transform(places, std::back_inserter(marks.emplace_back()),
                               [&](double place) { return track.t(track.measure(place)); });
    }
    Columns columns(marks, is_loop, 0.25, 0.01);
    if (!is_loop) {
        std::size_t spans = 0;
        for (const Track& track : tracks) {
            spans = std::max(spans, track.outline->spans.size());
        }
        // Stray corners in many open sections share columns, which moves each by under a span. With
        // fewer than three columns to a corner, more of them crowd and fold the wall between
        // sections.
        const std::size_t enough = std::max(3 * most_intervals(marks), spans);
        if (3 * columns.intervals() > crowded_columns * enough) {
            columns = {marks, enough, Columns::Crowding::push};
        }
    }
    check_model_size(columns.intervals() * (tracks.size() - 1), 0);
    Panels panels{.is_seamless = std::ranges::all_of(marks, &std::vector<double>::empty)};
    for (std::size_t i = 0; i < tracks.size(); ++i) {
        const Track& track = tracks[i];
        const auto turn = static_cast<double>(track.outline->spans.size());
        panels.cuts.push_back(columns.deal(
            marks[i],
            [&](std::size_t mark, double turns) { return corners[i][mark] + turns * turn; },
            [&](double t) { return track.measure.inverse(track.t.inverse(t)); }));
    }
    return panels;
}

/// Moves cuts that would leave slivers onto the joint, or the cut, beside them.
void close_slivers(std::span<double> cuts, const Outline& outline, double tiny) {
    for (std::size_t i = 0; i < cuts.size(); ++i) {
        const double joint = std::round(cuts[i]);
        const double share = outline.share(cuts[i]);
        const double off = std::abs(share - outline.share(joint));
        if ((std::abs(cuts[i] - joint) < 0.02 && off < 1e-3) || off * outline.length < tiny) {
            cuts[i] = joint;
        } else if (i > 0 && (share - outline.share(cuts[i - 1])) * outline.length < 2 * tiny) {
            cuts[i] = cuts[i - 1];
        }
    }
    if (outline.is_loop()) {
        cuts.back() = cuts.front() + static_cast<double>(outline.spans.size());
    }
}

Panels pair_by_index(std::span<const Outline> outlines) {
    std::vector<Track> tracks;
    for (const Outline& outline : outlines) {
        const bool is_loop = outline.is_loop();
        tracks.push_back({&outline,
                          {{0, static_cast<double>(outline.spans.size())}, {0, 1}, is_loop},
                          {.periodic = is_loop}});
    }
    return cut_at_corners(tracks);
}

class Matcher {
public:
    Matcher(std::span<Outline> outlines, std::span<const PointPair> pairs, bool closed)
        : outlines_(outlines),
          given_(outlines.size()),
          poses_(outlines.size()),
          pairings_(outlines.size() - (closed ? 0 : 1)) {
        for (const PointPair& pair : pairs) {
            given_[pair.section].push_back(pair);
        }
        parallel_for(outlines.size(), 8, 0, [&](std::size_t first, std::size_t last) {
            for (std::size_t i = first; i < last; ++i) {
                poses_[i] = Pose(outlines[i]);
            }
        });
        for (std::size_t i = 1; i < outlines.size(); ++i) {
            if (runs_backward(poses_[i - 1], poses_[i])) {
                reverse(i);
            }
            if (!given_[i - 1].empty() && !given_ramp(i - 1)) {
                reverse(i);
            }
        }
    }

    Panels match(bool by_count) {
        parallel_for(pairings_.size(), 4, 0, [&](std::size_t first, std::size_t last) {
            for (std::size_t i = first; i < last; ++i) {
                pairings_[i] = pair(i, by_count);
            }
        });
        std::vector<Track> tracks{
            {outlines_.data(), outlines_[0].share, {.periodic = outlines_[0].is_loop()}}};
        for (std::size_t i = 0; i < pairings_.size(); ++i) {
            tracks.push_back(carried(tracks.back(), i));
        }
        return tracks.size() > outlines_.size() ? close_ring(std::move(tracks))
                                                : cut_at_corners(tracks);
    }

private:
    [[nodiscard]] std::size_t next(std::size_t i) const { return (i + 1) % outlines_.size(); }

    void reverse(std::size_t i) {
        outlines_[i].reverse();
        poses_[i] = Pose(outlines_[i]);
    }

    [[nodiscard]] std::optional<Ramp> given_ramp(std::size_t i) const {
        const auto share_of = [](const Outline& outline, std::size_t point) {
            return outline.share(static_cast<double>(outline.listed[point]));
        };
        std::vector<glm::dvec2> anchors;
        for (const PointPair& pair : given_[i]) {
            anchors.emplace_back(share_of(outlines_[i], pair.point),
                                 share_of(outlines_[next(i)], pair.next_point));
        }
        return ramp_through(std::move(anchors), outlines_[i].is_loop());
    }

    [[nodiscard]] Pairing pair(std::size_t i, bool by_count) const {
        if (given_[i].empty()) {
            return pair_outlines(outlines_[i], poses_[i], outlines_[next(i)], poses_[next(i)],
                                 by_count);
        }
        const std::optional<Ramp> ramp = given_ramp(i);
        if (!ramp) {
            fail(ErrorCode::invalid_argument,
                 "the pairs between sections {} and {} cross, or use a point twice",
                 outlines_[i].name, outlines_[next(i)].name);
        }
        return {*ramp};
    }

    /// Kept at the next outline's corners and a few even steps, so that it does not grow.
    [[nodiscard]] Track carried(const Track& track, std::size_t i) const {
        constexpr int steps = 32;
        constexpr double evenness = 1e-8;  // However t was squeezed before, it still rises.
        const Outline& outline = outlines_[next(i)];
        const double start = outline.is_loop() ? poses_[next(i)].start : 0;
        Ramp t{{}, {}, outline.is_loop()};
        for (const double place : outline.corner_places()) {
            const double share = outline.share(place);
            t.xs.push_back(share < start ? share + 1 : share);
        }
        for (int step = 0; step <= steps; ++step) {
            t.xs.push_back(start + static_cast<double>(step) / steps);
        }
        std::ranges::sort(t.xs);
        for (const double share : t.xs) {
            t.ys.push_back(track.t(pairings_[i].ramp.inverse(share)));
        }
        for (std::size_t k = 0; k < t.xs.size(); ++k) {
            t.ys[k] = std::lerp(t.ys[k], t.ys[0] + t.xs[k] - start, evenness);
        }
        return {&outline, outline.share, std::move(t)};
    }

    /// The last track is the first outline's again, as t comes back to it.
    [[nodiscard]] Panels close_ring(std::vector<Track> tracks) const {
        Panels panels = cut_at_corners(tracks);
        const std::vector<double> back = std::move(panels.cuts.back());
        panels.cuts.pop_back();
        const auto turn = static_cast<double>(outlines_[0].spans.size());
        for (std::size_t shift = 0; shift < panels.count() && outlines_[0].is_loop(); ++shift) {
            const auto meets = [&](std::size_t cut) {
                const double gap = back[cut] - panels.cuts[0][(cut + shift) % panels.count()];
                return std::abs(std::remainder(gap, turn)) < 1e-5;
            };
            std::size_t met = 0;
            while (met < panels.count() && meets(met)) {
                ++met;
            }
            if (met == panels.count()) {
                panels.shift = shift;
                return panels;
            }
        }
        // It came back turned. The pairings that can slide share that out.
        const double turned = std::remainder(tracks.back().t(0), 1.0);
        const auto sliding =
            static_cast<double>(std::ranges::count_if(pairings_, &Pairing::is_free));
        tracks.pop_back();
        double slid = 0;
        for (std::size_t i = 1; i < tracks.size() && outlines_[0].is_loop(); ++i) {
            slid += pairings_[i - 1].is_free ? turned / sliding : 0;
            std::ranges::for_each(tracks[i].t.ys, [&](double& t) { t -= slid; });
        }
        return cut_at_corners(tracks);
    }

    std::span<Outline> outlines_;
    std::vector<std::vector<PointPair>> given_;
    std::vector<Pose> poses_;
    std::vector<Pairing> pairings_;
};

Panels panels_of(std::span<Outline> outlines, const LoftOptions& options,
                 std::span<const PointPair> pairs) {
    if (options.match == LoftMatch::index) {
        return pair_by_index(outlines);
    }
    Matcher matcher(outlines, pairs, options.closed);
    const bool is_polar = options.match == LoftMatch::polar;
    const auto counts_differ = [](const Outline& a, const Outline& b) {
        return a.corner_places().size() != b.corner_places().size();
    };
    if (is_polar && std::ranges::adjacent_find(outlines, counts_differ) != outlines.end()) {
        return slice_by_angle(outlines);
    }
    return matcher.match(is_polar);
}

}  // namespace

Panels match_outlines(std::span<Outline> outlines, const LoftOptions& options,
                      std::span<const PointPair> pairs, double tiny) {
    Panels panels = panels_of(outlines, options, pairs);
    for (std::size_t i = 0; i < outlines.size(); ++i) {
        close_slivers(panels.cuts[i], outlines[i], tiny);
    }
    return panels;
}

}  // namespace patchloom::lofting
