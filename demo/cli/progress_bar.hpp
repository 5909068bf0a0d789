#pragma once

#include <chrono>
#include <string>

#include "patchloom/core/progress.hpp"

namespace patchloom::demo {

/// Shows on standard error if that is a terminal and the work turns out to be long, and rubs itself
/// out at the end.
class ProgressBar {
public:
    explicit ProgressBar(std::string label);
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar();

    void show(double fraction);

    /// Valid while the bar lives.
    [[nodiscard]] Progress callback() {
        return [this](double fraction) { show(fraction); };
    }

private:
    using Clock = std::chrono::steady_clock;

    void erase();

    std::string label_;
    bool on_terminal_;
    Clock::time_point next_draw_;
    std::size_t drawn_width_ = 0;
};

}  // namespace patchloom::demo
