#include "bench/peers/links.hpp"

#include <array>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "bench/timing.hpp"
#include "patchloom/model/linked_splines.hpp"
#include "support/must.hpp"

namespace patchloom::demo {
namespace {

/// Each starts on a circle, and ends on the next with that one's tangent. So all are one loop.
std::vector<LinkedSpline> ring_of(std::size_t count, bool by_length) {
    std::vector<LinkedSpline> ring(count);
    const double step = 2 * std::numbers::pi / static_cast<double>(count);
    for (std::size_t i = 0; i < count; ++i) {
        const double angle = step * static_cast<double>(i);
        const glm::dvec3 out(std::cos(angle), std::sin(angle), 0);
        const Link next{(i + 1) % count, 0.3 + 0.1 * std::sin(static_cast<double>(i)), false,
                        by_length};
        ring[i].vertices = {{out / step, out + glm::dvec3(-out.y, out.x, 0.5)},
                            {next, TangentLink{next, 0.8, 10}}};
    }
    return ring;
}

}  // namespace

void compare_link_growth(std::size_t segments, int rounds) {
    fmt::print("| Amounts | {} segments, ms | {} segments, ms | time × |\n|---|--:|--:|--:|\n",
               segments / 10, segments);
    for (const bool by_length : {false, true}) {
        const std::array rings{ring_of(segments / 10, by_length), ring_of(segments, by_length)};
        const std::array<Trial, 2> trials{
            {{[&] { must(solve_links(rings[0])); }}, {[&] { must(solve_links(rings[1])); }}}};
        const std::vector<double> seconds = median_seconds(trials, rounds);
        fmt::print("| {} | {:.1f} | {:.1f} | {:.1f} |\n", by_length ? "By length" : "By segment",
                   1e3 * seconds[0], 1e3 * seconds[1], seconds[1] / seconds[0]);
    }
}

}  // namespace patchloom::demo
