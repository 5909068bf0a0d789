#pragma once

#include <stdexcept>
#include <utility>

#include "patchloom/core/result.hpp"

namespace patchloom::demo {

/// Carries an error up to main().
struct Stopped : std::runtime_error {
    explicit Stopped(Error cause) : std::runtime_error(cause.describe()), error(std::move(cause)) {}

    Error error;
};

template <class T>
T must(Result<T> result) {
    if (!result) {
        throw Stopped(result.error());
    }
    return *std::move(result);
}

}  // namespace patchloom::demo
