#include "cli/progress_bar.hpp"

#include <iostream>

#include <fmt/format.h>

#include "support/system.hpp"

namespace patchloom::demo {
namespace {

constexpr std::size_t cells = 30;
constexpr std::chrono::milliseconds patience(250);
constexpr std::chrono::milliseconds between_draws(50);

}  // namespace

ProgressBar::ProgressBar(std::string label)
    : label_(std::move(label)),
      on_terminal_(is_standard_error_a_terminal()),
      next_draw_(Clock::now() + patience) {}

ProgressBar::~ProgressBar() {
    erase();
}

void ProgressBar::show(double fraction) {
    if (fraction >= 1) {
        erase();
    } else if (on_terminal_ && Clock::now() >= next_draw_) {
        next_draw_ = Clock::now() + between_draws;
        const std::string done(static_cast<std::size_t>(fraction * cells), '#');
        const std::string line =
            fmt::format("{} [{:.<{}}] {:3.0f}%", label_, done, cells, 100 * fraction);
        std::cerr << '\r' << line;
        drawn_width_ = line.size();
    }
}

void ProgressBar::erase() {
    if (drawn_width_ > 0) {
        std::cerr << '\r' << std::string(drawn_width_, ' ') << '\r';
        drawn_width_ = 0;
    }
}

}  // namespace patchloom::demo
