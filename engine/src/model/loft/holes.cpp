#include "model/loft/holes.hpp"

#include <numbers>
#include <numeric>
#include <tuple>

#include <glm/common.hpp>
#include <glm/matrix.hpp>

#include "core/failure.hpp"
#include "model/loft/pose.hpp"
#include "patch/predicates.hpp"
#include "spline/vectors.hpp"

namespace patchloom::lofting {
namespace {

struct FlatLoop {
    std::vector<glm::dvec2> points;
    glm::dvec2 min{0};
    glm::dvec2 max{0};

    [[nodiscard]] bool holds(const glm::dvec2& point) const {
        if (point != glm::clamp(point, min, max)) {
            return false;
        }
        bool inside = false;
        for (std::size_t i = 1; i < points.size(); ++i) {
            const bool rises = points[i].y > point.y;
            inside ^= rises != (points[i - 1].y > point.y) &&
                      rises == (side_of(points[i - 1], points[i], point) > 0);
        }
        return inside;
    }
};

/// The ellipse that best follows a row, point for point.
struct Ellipse {
    Ellipse(const Wall& wall, std::span<const double> shares, std::size_t row) {
        constexpr int samples = 64;
        const Ramp strips = [&] {
            Ramp ramp{std::vector<double>(shares.size()), {shares.begin(), shares.end()}};
            std::iota(ramp.xs.begin(), ramp.xs.end(), 0.0);
            return ramp;
        }();
        for (int i = 0; i < samples; ++i) {
            const double share = (i + 0.5) / samples;
            const double place = strips.inverse(share);
            const auto span = wall.strips[static_cast<std::size_t>(place)].row(row);
            const glm::dvec3 point =
                evaluate({span.begin(), span.end()}, glm::fract(place)).position;
            centre += point / double{samples};
            axes[0] += std::cos(2 * std::numbers::pi * share) * point;
            axes[1] += std::sin(2 * std::numbers::pi * share) * point;
        }
        const glm::dvec3 area = glm::cross(axes[0], axes[1]);
        size = std::sqrt(glm::length(area));
        axes[2] = area / size;
    }

    glm::dvec3 centre{0};
    glm::dmat3 axes{0};
    double size = 0;
};

struct Ball {
    glm::dvec3 centre;
    double radius;
};

std::vector<Ball> balls_of(std::span<const Outline> outlines) {
    std::vector<Ball> balls;
    for (const Outline& outline : outlines) {
        const Pose pose(outline);
        balls.push_back({pose.centre, pose.radius});
    }
    return balls;
}

/// For each row, its column: the cheapest first, and then swaps for as long as they gain.
std::vector<std::size_t> assign(const std::vector<std::vector<double>>& costs) {
    const std::size_t count = costs.size();
    std::vector<std::tuple<double, std::size_t, std::size_t>> offers;
    for (std::size_t i = 0; i < count * count; ++i) {
        offers.emplace_back(costs[i / count][i % count], i / count, i % count);
    }
    std::ranges::sort(offers);
    std::vector<std::size_t> chosen(count, count);
    std::vector<bool> taken(count);
    for (const auto& [cost, row, column] : offers) {
        if (chosen[row] == count && !taken[column]) {
            chosen[row] = column;
            taken[column] = true;
        }
    }
    for (bool gained = true; std::exchange(gained, false);) {
        for (std::size_t a = 0; a < count; ++a) {
            for (std::size_t b = 0; b < a; ++b) {
                if (costs[a][chosen[b]] + costs[b][chosen[a]] <
                    (1 - 1e-9) * (costs[a][chosen[a]] + costs[b][chosen[b]])) {
                    std::swap(chosen[a], chosen[b]);
                    gained = true;
                }
            }
        }
    }
    return chosen;
}

}  // namespace

std::vector<std::size_t> nest_loops(std::vector<Outline>& outlines) {
    std::vector<std::size_t> depths(outlines.size());
    if (outlines.size() == 1) {
        return depths;
    }
    std::vector<std::vector<glm::dvec3>> polygons;
    for (const Outline& outline : outlines) {
        std::ranges::transform(outline.polygon_places(),
                               std::back_inserter(polygons.emplace_back()),
                               [&](double place) { return outline.at(place); });
    }
    const auto largest = std::ranges::max_element(
        polygons, {}, [](const auto& polygon) { return squared_length(area_vector(polygon)); });
    std::swap(outlines.front(), outlines[largest - polygons.begin()]);
    std::swap(polygons.front(), *largest);

    const glm::dvec3 normal = unit_or_zero(area_vector(polygons.front()));
    const glm::dvec3 x = any_across(normal);
    const glm::dvec3 y = glm::cross(normal, x);
    std::vector<FlatLoop> flats;
    for (const std::vector<glm::dvec3>& polygon : polygons) {
        FlatLoop& flat = flats.emplace_back();
        for (const glm::dvec3& point : polygon) {
            const glm::dvec2 seen =
                flat.points.emplace_back(glm::dot(point, x), glm::dot(point, y));
            flat.min = flat.points.size() > 1 ? glm::min(flat.min, seen) : seen;
            flat.max = flat.points.size() > 1 ? glm::max(flat.max, seen) : seen;
        }
    }
    for (std::size_t i = 1; i < flats.size(); ++i) {
        depths[i] =
            static_cast<std::size_t>(std::ranges::count_if(flats, [&](const FlatLoop& other) {
                return &other != &flats[i] && other.holds(flats[i].points.front());
            }));
    }
    return depths;
}

void line_up_holes(Stack& stack, const Wall& outer) {
    const std::size_t count = stack.outlines.front().size() - 1;
    const std::vector<double> shares = outer.shares();
    for (std::size_t row = 1; row < stack.outlines.size(); ++row) {
        const Ellipse from(outer, shares, row - 1);
        const Ellipse to(outer, shares, row);
        const glm::dmat3 carry = to.axes * glm::inverse(from.axes);
        const std::vector<Ball> ours = balls_of(stack.outlines[row - 1]);
        const std::vector<Ball> theirs = balls_of(stack.outlines[row]);
        std::vector<std::vector<double>> costs(count, std::vector<double>(count));
        for (std::size_t i = 1; i <= count; ++i) {
            const glm::dvec3 expected = to.centre + carry * (ours[i].centre - from.centre);
            for (std::size_t j = 1; j <= count; ++j) {
                const double growth = theirs[j].radius - ours[i].radius * to.size / from.size;
                const double cost = squared_length(theirs[j].centre - expected) + growth * growth;
                const bool nests_alike = stack.depths[row - 1][i] == stack.depths[row][j];
                costs[i - 1][j - 1] =
                    nests_alike && std::isfinite(cost) ? cost : 1e6 * stack.size * stack.size;
            }
        }
        std::vector<Outline> outlines = std::move(stack.outlines[row]);
        const std::vector<std::size_t> depths = stack.depths[row];
        stack.outlines[row] = {std::move(outlines.front())};
        for (const std::size_t j : assign(costs)) {
            stack.depths[row][stack.outlines[row].size()] = depths[j + 1];
            stack.outlines[row].push_back(std::move(outlines[j + 1]));
        }
        if (stack.depths[row] != stack.depths[row - 1]) {
            fail(ErrorCode::invalid_input,
                 "the loops of sections {} and {} do not nest alike: a hole lies outside in one",
                 stack.names[row - 1], stack.names[row]);
        }
    }
}

}  // namespace patchloom::lofting
