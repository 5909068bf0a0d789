// Only places in the chart change. The points stay where they are in space, so the mesh stays
// closed.
#include <algorithm>

#include <glm/geometric.hpp>

#include "mesh/trim/boundary.hpp"
#include "patch/triangulate.hpp"

namespace patchloom::cutting {
namespace {

class Untangler {
public:
    Untangler(std::span<const Boundary::Point> points, const glm::dvec2& aspect)
        : places(points.size()), points_(points), segments_(points.size()), loops_(points.size()) {
        for (std::uint32_t i = 0; i < points.size(); ++i) {
            places[i] = points[i].chart * aspect;
            segments_[i] = {i, points[i].next};
            const bool is_first = points[i].previous >= i;
            loops_[i] = is_first ? glm::uvec2(i, points[i].previous + 1) : loops_[i - 1];
        }
    }

    /// A twisted stretch of one loop is taken in reverse, as 2-opt does to a tour: that shortens
    /// the loop, so it comes to an end. Where two loops cross, the smaller shrinks.
    void undo_crossings() {
        constexpr int most_rounds = 200;
        constexpr std::size_t most_rivals = 256;
        std::vector<double> shrinkage(points_.size(), 1e-5);
        for (int round = 0; round < most_rounds; ++round) {
            std::vector<std::uint32_t> clashing = triangulate(places, segments_).clashing;
            clashing.resize(std::min(clashing.size(), most_rivals));
            bool has_changed = false;
            for (const std::uint32_t a : clashing) {
                for (std::uint32_t b = 0; b < points_.size(); ++b) {
                    if (!cross(a, b)) {
                        continue;
                    }
                    if (loops_[a] == loops_[b]) {
                        untwist(a, b);
                        has_changed = true;
                        continue;
                    }
                    const glm::uvec2 smaller =
                        length_of(loops_[a]) < length_of(loops_[b]) ? loops_[a] : loops_[b];
                    if (double& share = shrinkage[smaller.x]; share < most_shrinkage) {
                        shrink(smaller, share *= 2);
                        has_changed = true;
                    }
                }
            }
            if (!has_changed) {
                return;
            }
        }
    }

    /// Pushing a point off the face parts what touches, and opens a sliver. Where that does not
    /// serve, as at a spike that doubles back, the point is drawn toward its neighbours.
    bool push_apart() {
        constexpr int most_rounds = 60;
        std::vector<int> pushes(points_.size());
        for (int round = 0; round < most_rounds; ++round) {
            std::vector<std::uint32_t> ends;
            for (const std::uint32_t segment : triangulate(places, segments_).clashing) {
                ends.insert(ends.end(), {segment, points_[segment].next});
            }
            if (ends.empty()) {
                return true;
            }
            std::ranges::sort(ends);
            ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
            for (const std::uint32_t i : ends) {
                push(i, ++pushes[i]);
            }
        }
        return false;
    }

    std::vector<glm::dvec2> places;

private:
    /// A hole that would have to shrink by more does not merely graze its neighbour.
    static constexpr double most_shrinkage = 0.05;

    [[nodiscard]] bool cross(std::uint32_t a, std::uint32_t b) const {
        const auto parts = [&](std::uint32_t line, std::uint32_t other) {
            const glm::dvec2 along = places[points_[line].next] - places[line];
            const auto side = [&](std::uint32_t point) {
                const glm::dvec2 arm = places[point] - places[line];
                return along.x * arm.y - along.y * arm.x;
            };
            return side(other) * side(points_[other].next) < 0;
        };
        return a != b && points_[a].next != b && points_[b].next != a && parts(a, b) && parts(b, a);
    }

    /// From the end of one segment to the start of another.
    [[nodiscard]] double length_between(std::uint32_t a, std::uint32_t b) const {
        double length = 0;
        for (std::uint32_t i = points_[a].next; i != b; i = points_[i].next) {
            length += glm::distance(places[i], places[points_[i].next]);
        }
        return length;
    }

    [[nodiscard]] double length_of(const glm::uvec2& loop) const {
        return length_between(loop.x, loop.x);
    }

    void untwist(std::uint32_t a, std::uint32_t b) {
        if (length_between(a, b) > length_between(b, a)) {
            std::swap(a, b);
        }
        for (a = points_[a].next; a != b && points_[b].next != a;
             a = points_[a].next, b = points_[b].previous) {
            std::swap(places[a], places[b]);
        }
    }

    void shrink(const glm::uvec2& loop, double share) {
        const std::span own = std::span(places).subspan(loop.x, loop.y - loop.x);
        glm::dvec2 centre(0);
        std::ranges::for_each(own, [&](const glm::dvec2& place) {
            centre += place / static_cast<double>(own.size());
        });
        std::ranges::for_each(own,
                              [&](glm::dvec2& place) { place = glm::mix(place, centre, share); });
    }

    void push(std::uint32_t i, int count) {
        const glm::dvec2 in = places[i] - places[points_[i].previous];
        const glm::dvec2 out = places[points_[i].next] - places[i];
        const auto unit = [](const glm::dvec2& v) { return v / std::max(glm::length(v), 1e-100); };
        const glm::dvec2 along = unit(in) + unit(out);
        const glm::dvec2 off = glm::length(along) > 1e-3 ? unit({along.y, -along.x}) : unit(in);
        const double share = std::min(1e-7 * std::pow(4, count - 1), 0.1);
        const bool is_stuck =
            count > 10 ? count % 2 == 0 : std::min(glm::length(in), glm::length(out)) == 0;
        places[i] += is_stuck ? (out - in) * (count > 10 ? 0.5 : 1e-4)
                              : share * std::max(glm::length(in) + glm::length(out), 1e-6) * off;
    }

    std::span<const Boundary::Point> points_;
    std::vector<glm::uvec2> segments_;
    std::vector<glm::uvec2> loops_;  // For each point, the first of its loop, and the end.
};

}  // namespace

bool Boundary::untangle(const glm::dvec2& aspect, bool may_untwist) {
    Untangler untangler(points, aspect);
    if (may_untwist) {
        untangler.undo_crossings();
    }
    if (!untangler.push_apart()) {
        return false;
    }
    for (std::size_t i = 0; i < points.size(); ++i) {
        // Dividing again could move a point off a crease.
        if (untangler.places[i] != points[i].chart * aspect) {
            points[i].chart = untangler.places[i] / aspect;
        }
    }
    is_untangled = true;
    return true;
}

}  // namespace patchloom::cutting
