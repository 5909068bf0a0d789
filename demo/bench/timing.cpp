#include "bench/timing.hpp"

#include <algorithm>
#include <chrono>

namespace patchloom::demo {
namespace {

constexpr double seconds_per_turn = 0.1;

double take_turn(const Trial& trial, std::size_t least_runs) {
    std::vector<double> times;
    for (double spent = 0; spent < seconds_per_turn || times.size() < least_runs;
         spent += times.back()) {
        spent += trial.prepare ? seconds_taken(trial.prepare) : 0;
        times.push_back(seconds_taken(trial.timed));
    }
    return median(times);
}

}  // namespace

double median(std::vector<double> values) {
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

double seconds_taken(const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

std::vector<double> median_seconds(std::span<const Trial> trials, int rounds,
                                   std::size_t least_runs) {
    std::vector<std::vector<double>> times(trials.size());
    for (int round = 0; round < rounds; ++round) {
        for (std::size_t i = 0; i < trials.size(); ++i) {
            times[i].push_back(take_turn(trials[i], least_runs));
        }
    }
    std::vector<double> medians(trials.size());
    std::transform(times.begin(), times.end(), medians.begin(), median);
    return medians;
}

}  // namespace patchloom::demo
