#pragma once

#include <functional>
#include <span>
#include <vector>

namespace patchloom::demo {

using Work = std::function<void()>;

double median(std::vector<double> values);

double seconds_taken(const Work& work);

struct Trial {
    Work timed;
    Work prepare{};  ///< Runs before each timing, off the clock.
};

/// The median time of each trial. They take turns, round after round, so that a machine's changing
/// load falls on all alike. Within a round a short trial repeats, and gives its median.
std::vector<double> median_seconds(std::span<const Trial> trials, int rounds,
                                   std::size_t least_runs = 1);

}  // namespace patchloom::demo
