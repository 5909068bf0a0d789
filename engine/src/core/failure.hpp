// Inside the library a failure is thrown, so that RAII undoes the work so far. Each public
// function turns it back into a value with guarded().
#pragma once

#include <exception>
#include <new>
#include <utility>

#include <fmt/format.h>

#include "core/cancellation.hpp"
#include "patchloom/core/result.hpp"

namespace patchloom {

struct Failure : std::exception {
    explicit Failure(Error cause) : error(std::move(cause)) {}
    [[nodiscard]] const char* what() const noexcept override { return error.message.c_str(); }

    Error error;
};

template <class... Args>
[[noreturn]] void fail(ErrorCode code, fmt::format_string<Args...> format, Args&&... args) {
    throw Failure({.code = code, .message = fmt::format(format, std::forward<Args>(args)...)});
}

template <class T>
T value_or_fail(Result<T> result) {
    if (!result) {
        throw Failure(result.error());
    }
    return *std::move(result);
}

template <class T, class Work>
Result<T> guarded(const Work& work) {
    try {
        return work();
    } catch (const Failure& failure) {
        return failure.error;
    } catch (const Cancelled& cancelled) {
        return Error{.code = ErrorCode::cancelled, .message = cancelled.what()};
    } catch (const std::bad_alloc&) {
        return Error{.code = ErrorCode::out_of_memory,
                     .message = "out of memory: try a lower level or a smaller model"};
    }
}

}  // namespace patchloom
