#include "mesh/fineness.hpp"

#include <cmath>

#include "core/failure.hpp"

namespace patchloom {
namespace {

/// Rounded up to two digits, so that the number in a message can be typed back in.
double finest_tolerance(double diagonal) {
    const double finest = limits::min_tolerance * diagonal;
    const double unit = std::pow(10.0, std::floor(std::log10(finest)) - 1);
    return std::ceil(finest / unit) * unit;
}

}  // namespace

void check_fineness(const Fineness& asked, double diagonal) {
    if (!(asked.tolerance >= 0 && asked.angle >= 0 && asked.angle <= 180)) {
        fail(ErrorCode::invalid_argument,
             "a tolerance must be positive, and an angle from 0 to 180 degrees");
    }
    if (asked.level > 0 && (asked.tolerance > 0 || asked.angle > 0)) {
        fail(ErrorCode::invalid_argument, "give a level, or else a tolerance and an angle");
    }
    if (asked.level > limits::current(limits::Kind::level)) {
        fail(ErrorCode::limit_exceeded, "the level is {}; the limit is {}", asked.level,
             limits::current(limits::Kind::level));
    }
    if (asked.tolerance > 0 && asked.tolerance < limits::min_tolerance * diagonal) {
        fail(ErrorCode::limit_exceeded,
             "a tolerance of {} is finer than floats can hold for a model of this size; the finest "
             "possible is {:.2g}",
             asked.tolerance, finest_tolerance(diagonal));
    }
}

}  // namespace patchloom
