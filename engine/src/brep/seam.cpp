// The seam is a line on which one coordinate is constant. Loops are split where they cross it, each
// stretch of it inside the face becomes an edge with two coedges, and the loops are linked again:
//
//     ──<──────<──          ┌─<──────<─┐
//                    ──>    v          ^
//     ──>──────>──          └─>──────>─┘
#include "brep/seam.hpp"

#include <algorithm>

#include "brep/loops.hpp"
#include "brep/unwrap.hpp"

namespace patchloom::brep {
namespace {

class SeamCutter {
public:
    SeamCutter(Draft& draft, std::uint32_t face, int axis)
        : draft_(draft),
          face_(draft.body.faces[face]),
          map_(draft.map(face)),
          axis_(axis),
          period_(map_.period()[axis]) {}

    void cut() {
        trace();
        level_ = best_level();
        split_at_crossings();
        link();
    }

private:
    /// Of a period. A vertex this near the seam is on it.
    static constexpr double on_seam = 2e-5;

    struct Station {
        glm::dvec2 uv;
        double share;
        const Coedge* coedge;
    };

    struct Crossing {
        double height;
        std::uint32_t before;  ///< The coedge that ends there.
        bool is_forward;
    };

    [[nodiscard]] double lap_at(const glm::dvec2& uv) const {
        return (uv[axis_] - level_) / period_;
    }

    void trace() {
        for_each_coedge(face_, [&](const Coedge& coedge) {
            const int steps = segment_count(coedge.trim());
            for (int step = 0; step <= steps; ++step) {
                const double share = static_cast<double>(step) / steps;
                stations_.push_back({coedge.along(share), share, &coedge});
                extent_.add({stations_.back().uv, 0});
            }
        });
        if (!((extent_.max - extent_.min)[axis_] < 1000 * period_)) {
            fail(ErrorCode::invalid_input, "its trims go round its surface too many times");
        }
    }

    /// Splitting an edge adds a vertex, passing near one makes a sliver, and running along an edge
    /// or touching one breaks the face.
    [[nodiscard]] double cost() const {
        constexpr double near = 5e-3;
        const double height = (extent_.max - extent_.min)[1 - axis_];
        double sum = 0;
        for (std::size_t i = 1; i < stations_.size(); ++i) {
            if (stations_[i].share == 0) {
                continue;
            }
            const double from = lap_at(stations_[i - 1].uv);
            const double to = lap_at(stations_[i].uv);
            const auto [low, high] = std::minmax(from, to);
            const double off = std::abs(to - std::round(to));
            const double rise = std::abs((stations_[i].uv - stations_[i - 1].uv)[1 - axis_]);
            const bool is_near = std::floor(high + near) != std::floor(low - near);
            const double weight = draft_.body.edges[stations_[i].coedge->edge].is_point ? 0.1 : 1;
            sum += weight * std::max(0.0, std::floor(high - on_seam) - std::floor(low + on_seam));
            sum += is_near && (high - low) * height < 0.05 * rise ? 100 : 0;
            sum += off > near ? 0 : stations_[i].share < 1 ? 1 : off > on_seam ? 10 : 0.2;
        }
        return sum;
    }

    double best_level() {
        constexpr std::size_t most_vertices = 6;
        constexpr int spread = 12;
        std::vector<double> levels;
        for (const Loop& loop : face_.loops) {
            for (std::size_t i = 0;
                 i < std::min(loop.size(), most_vertices) && winding_of(loop, map_)[axis_] != 0;
                 ++i) {
                levels.push_back(loop[i].start()[axis_]);
            }
        }
        levels.resize(std::min(levels.size(), 4 * most_vertices));
        for (int i = 0; i < spread; ++i) {
            levels.push_back(levels[0] + period_ * (i + 0.382) / spread);
        }
        std::pair best(std::numeric_limits<double>::infinity(), levels[0]);
        for (std::size_t i = 0; i < levels.size() && best.first > 1.5; ++i) {
            level_ = levels[i];
            best = std::min(best, {cost() + 1e-3 * static_cast<double>(i), level_});
        }
        return best.second;
    }

    [[nodiscard]] double crossing_between(const Station& from, const Station& to,
                                          double lap) const {
        const Coedge& coedge = *to.coedge;
        const double first = lap_at(from.uv) - lap;
        double low = from.share;
        double high = to.share;
        if (coedge.trim().kind() == TrimmedCurve::Kind::line) {
            low = high = first / (first - (lap_at(to.uv) - lap));
        }
        while (high - low > 1e-12) {
            const double middle = (low + high) / 2;
            ((lap_at(coedge.along(middle)) < lap) == (first < 0) ? low : high) = middle;
        }
        return coedge.trim().parameter(coedge.is_backward ? 1 - low : low);
    }

    void split_at_crossings() {
        std::vector<std::pair<std::uint32_t, double>> cuts;
        for (std::size_t i = 1; i < stations_.size(); ++i) {
            const Station& from = stations_[i - 1];
            const Station& to = stations_[i];
            const auto at = [&](const Station& station) { return std::floor(lap_at(station.uv)); };
            const auto is_vertex_on = [&](const Station& station, double lap) {
                return (station.share == 0 || station.share == 1) &&
                       std::abs(lap_at(station.uv) - lap) <= on_seam;
            };
            const double low = std::min(at(from), at(to));
            for (int k = 1; to.share > 0 && low + k <= std::max(at(from), at(to)); ++k) {
                if (!is_vertex_on(from, low + k) && !is_vertex_on(to, low + k)) {
                    cuts.emplace_back(to.coedge->edge, crossing_between(from, to, low + k));
                }
            }
        }
        // From the end of each edge, whose number stays with its first piece.
        std::ranges::sort(cuts, std::greater());
        for (const auto& [edge, t] : cuts) {
            const TrimmedCurve& curve = draft_.body.edges[edge].curve;
            if (t > curve.parameter(1e-7) && t < curve.parameter(1 - 1e-7)) {
                draft_.split_edge(edge, t);
            }
        }
        stations_.clear();
        draft_.update(face_);
    }

    /// Moves every coedge into the first lap. A loop then jumps wherever it crossed.
    std::vector<Crossing> gather(Loop& all, std::vector<std::uint32_t>& next) {
        std::vector<Crossing> crossings;
        for (Loop& loop : std::exchange(face_.loops, {})) {
            const auto first = static_cast<std::uint32_t>(all.size());
            for (Coedge& coedge : loop) {
                glm::dvec3 step(0);
                step[axis_] = -period_ * std::floor(lap_at(coedge.along(0.5)));
                coedge.pcurve = coedge.trim().moved_by(step);
                all.push_back(std::move(coedge));
                next.push_back(static_cast<std::uint32_t>(all.size()));
            }
            next.back() = first;
            for (std::uint32_t i = first; i < all.size(); ++i) {
                const double jump = lap_at(all[i].finish()) - lap_at(all[next[i]].start());
                if (std::abs(jump) > 0.5) {
                    crossings.push_back({all[i].finish()[1 - axis_], i, jump > 0});
                }
            }
        }
        std::ranges::sort(crossings, {}, &Crossing::height);
        return crossings;
    }

    /// The seam between two crossings, as the coedge that follows `from`.
    Coedge seam_coedge(std::uint32_t edge, const Crossing& from, bool is_backward) const {
        const TrimmedCurve& curve = draft_.body.edges[edge].curve;
        glm::dvec3 start(0);
        start[axis_] = level_ + (from.is_forward ? period_ : 0);
        return {edge, is_backward,
                TrimmedCurve::line(start, glm::dmat3(1)[1 - axis_], curve.start(), curve.end())};
    }

    void link() {
        Loop all;
        std::vector<std::uint32_t> next;
        std::vector<Crossing> crossings = gather(all, next);
        Brep& body = draft_.body;
        for (std::size_t i = 0; i < crossings.size(); i += 2) {
            if (i + 1 == crossings.size() ||
                crossings[i].is_forward == crossings[i + 1].is_forward) {
                fail(ErrorCode::invalid_input,
                     "its loops go round its surface and cross each other");
            }
            const Crossing& low = crossings[i];
            const Crossing& high = crossings[i + 1];
            const std::array ends{body.head(all[low.before]), body.head(all[high.before])};
            const std::array after{next[low.before], next[high.before]};
            next[low.before] = after[1];
            next[high.before] = after[0];
            // Two loops that touch need no edge between them.
            if (high.height - low.height > 1e-9 * (extent_.max - extent_.min)[1 - axis_]) {
                const std::uint32_t edge =
                    body.add_edge(map_.iso_curve(axis_, level_, low.height, high.height), ends);
                next[low.before] = static_cast<std::uint32_t>(all.size());
                next[high.before] = next[low.before] + 1;
                all.insert(all.end(),
                           {seam_coedge(edge, low, false), seam_coedge(edge, high, true)});
                next.insert(next.end(), {after[1], after[0]});
            }
        }
        std::vector<std::uint32_t> partners(2 * all.size());
        for (std::uint32_t i = 0; i < all.size(); ++i) {
            partners[2 * i + 1] = 2 * next[i];
        }
        face_.loops = loops_through(std::move(all), partners);
    }

    Draft& draft_;
    Face& face_;
    const SurfaceMap& map_;
    int axis_;
    double period_;
    double level_ = 0;
    std::vector<Station> stations_;
    Extent extent_;
};

}  // namespace

void add_seam(Draft& draft, std::uint32_t face, int axis) {
    SeamCutter(draft, face, axis).cut();
}

}  // namespace patchloom::brep
