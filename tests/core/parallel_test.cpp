#include "core/parallel.hpp"

#include <algorithm>
#include <thread>

#include "support/checks.hpp"

namespace patchloom::test {

TEST_CASE(
    "parallel_for visits each item once, and reports rising progress on the caller's thread") {
    std::vector<int> visits(1003);
    std::vector<double> reports;
    const std::thread::id caller = std::this_thread::get_id();
    parallel_for(
        visits.size(), 7, 5,
        [&](std::size_t first, std::size_t last) {
            for (std::size_t i = first; i < last; ++i) {
                ++visits[i];
            }
        },
        [&](double done) { reports.push_back(std::this_thread::get_id() == caller ? done : -1); });
    CHECK(std::count(visits.begin(), visits.end(), 1) == 1003);
    CHECK(std::is_sorted(reports.begin(), reports.end()));
    CHECK(reports.front() >= 0);
    CHECK(reports.back() == 1);
}

TEST_CASE("an exception on any thread reaches the caller") {
    const auto work = [](std::size_t first, std::size_t /*last*/) {
        if (first == 50) {
            throw std::length_error("fifty");
        }
    };
    CHECK_THROWS_AS(parallel_for(100, 1, 4, work), std::length_error);
}

TEST_CASE("of two jobs side by side, the first one's failure is the one reported") {
    const auto failing = [](const char* text) {
        return [text] { throw std::runtime_error(text); };
    };
    CHECK_THROWS_WITH(side_by_side(failing("first"), failing("second")), "first");
    CHECK_THROWS_WITH(side_by_side([] {}, failing("second")), "second");
}

}  // namespace patchloom::test
