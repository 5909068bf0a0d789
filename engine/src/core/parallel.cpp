#include "core/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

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

    const auto drain = [&](bool reports) {
        try {
            for (std::size_t first = next.fetch_add(grain); first < count && !failed;
                 first = next.fetch_add(grain)) {
                if (reports) {
                    progress(static_cast<double>(first) / static_cast<double>(count));
                }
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
    {
        std::vector<std::jthread> helpers;
        try {
            while (helpers.size() + 1 < workers) {
                helpers.emplace_back(drain, false);
            }
        } catch (const std::system_error&) {
            // The threads that did start share all the work.
        }
        drain(static_cast<bool>(progress));
    }
    if (first_failure) {
        std::rethrow_exception(first_failure);
    }
    if (progress) {
        progress(1.0);
    }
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
