#include "core/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <numeric>
#include <thread>
#include <vector>

#include "core/cancellation.hpp"

namespace patchloom {

unsigned thread_count(unsigned requested) {
    return requested > 0 ? requested : std::max(1U, std::thread::hardware_concurrency());
}

void parallel_for(std::size_t count, std::size_t grain, unsigned threads,
                  const std::function<void(std::size_t, std::size_t)>& work,
                  const Progress& progress) {
    std::atomic<std::size_t> next = 0;
    std::atomic<bool> failed = false;
    std::exception_ptr first_failure;

    const auto drain = [&, cancel = CancellationScope::current()](bool reports) {
        const CancellationScope scope(cancel);
        try {
            for (std::size_t first = next.fetch_add(grain); first < count && !failed;
                 first = next.fetch_add(grain)) {
                if (reports) {
                    progress(static_cast<double>(first) / static_cast<double>(count));
                }
                cancellation_point();
                work(first, std::min(first + grain, count));
            }
        } catch (...) {
            if (!failed.exchange(true)) {
                first_failure = std::current_exception();
            }
        }
    };

    const std::size_t runs = (count + grain - 1) / grain;
    const std::size_t workers = runs > 1 ? std::min<std::size_t>(thread_count(threads), runs) : 1;
    std::vector<std::thread> helpers;
    helpers.reserve(workers - 1);
    try {
        while (helpers.size() + 1 < workers) {
            helpers.emplace_back(drain, false);
        }
    } catch (const std::exception&) {
        // The threads that did start share all the work.
    }
    drain(static_cast<bool>(progress));
    for (std::thread& helper : helpers) {
        helper.join();
    }
    if (first_failure) {
        std::rethrow_exception(first_failure);
    }
    if (progress) {
        progress(1.0);
    }
}

void parallel_jobs(std::span<const std::size_t> weights, unsigned threads,
                   const std::function<void(std::size_t, unsigned, const Progress&)>& job,
                   const Progress& progress) {
    std::vector<std::size_t> order(weights.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return weights[i]; });
    const std::size_t total = std::accumulate(weights.begin(), weights.end(), std::size_t{0});
    std::atomic<std::size_t> done = 0;
    const auto report = [&](double more) {
        if (progress) {
            progress((static_cast<double>(done) + more) /
                     static_cast<double>(std::max<std::size_t>(total, 1)));
        }
    };
    // Half as much again as a thread's share: a job's own steps are not all parallel.
    std::size_t heavy = 0;
    for (; heavy < order.size() &&
           2 * weights[order[heavy]] * thread_count(threads) > 3 * (total - done);
         ++heavy) {
        job(order[heavy], threads,
            [&](double share) { report(share * static_cast<double>(weights[order[heavy]])); });
        done += weights[order[heavy]];
    }
    parallel_for(
        order.size() - heavy, 1, threads,
        [&](std::size_t i, std::size_t /*last*/) {
            job(order[heavy + i], 1, {});
            done += weights[order[heavy + i]];
        },
        [&](double /*share*/) { report(0); });
}

void side_by_side(const std::function<void()>& first, const std::function<void()>& second) {
    std::exception_ptr second_failure;
    parallel_for(2, 1, 0, [&](std::size_t job, std::size_t /*last*/) {
        if (job == 0) {
            first();
            return;
        }
        try {
            second();
        } catch (...) {
            second_failure = std::current_exception();
        }
    });
    if (second_failure) {
        std::rethrow_exception(second_failure);
    }
}

}  // namespace patchloom
