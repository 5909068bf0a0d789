#pragma once

#include <cmath>
#include <concepts>

namespace patchloom::cad::boolean {

/// Where a function passes zero, between two arguments at which its signs differ. This is regula
/// falsi in its Illinois form, which halves the value at an end that stays put.
double root_between(const std::invocable<double> auto& value, double a, double at_a, double b,
                    double at_b) {
    constexpr int most_steps = 80;
    const double enough = 1e-13 * std::abs(b - a) + 4e-16 * std::abs(b);
    for (int step = 0; step < most_steps && at_b != 0; ++step) {
        const double next = (a * at_b - b * at_a) / (at_b - at_a);
        if (!(std::abs(next - b) > enough)) {
            break;
        }
        const double at_next = value(next);
        if ((at_next < 0) != (at_b < 0)) {
            a = b;
            at_a = at_b;
        } else {
            at_a /= 2;
        }
        b = next;
        at_b = at_next;
    }
    return b;
}

}  // namespace patchloom::cad::boolean
