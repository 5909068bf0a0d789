#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "patchloom/core/export.h"

namespace patchloom {

enum class ErrorCode {
    invalid_input,     ///< The file or the geometry is broken or ambiguous.
    invalid_argument,  ///< The call itself is wrong.
    limit_exceeded,    ///< See limits.hpp.
    io_failure,
    out_of_memory,
    no_device,
    device_failure,
    device_lost,  ///< Destroy all that was made from the device, and start again.
    unsupported,  ///< It needs an optional part that is not there.
    cancelled,    ///< The caller asked for it to stop.
};

struct Error {
    ErrorCode code = ErrorCode::invalid_input;
    std::string message{};
    std::string file{};    ///< Empty if no file is at fault.
    std::size_t line = 0;  ///< From 1; 0 if no one line is at fault.

    /// "file:line: message", less the parts that are unknown.
    [[nodiscard]] PATCHLOOM_API std::string describe() const;
};

/// A value, perhaps with warnings for the user, or the reason why there is none.
/// Test it first: asking for the one that is absent throws std::bad_variant_access.
template <class T>
class [[nodiscard]] Result {
public:
    Result(T value, std::vector<std::string> warnings = {})
        : outcome_(std::move(value)), warnings_(std::move(warnings)) {}
    Result(Error error) : outcome_(std::move(error)) {}

    explicit operator bool() const { return std::holds_alternative<T>(outcome_); }

    T& operator*() & { return std::get<T>(outcome_); }
    const T& operator*() const& { return std::get<T>(outcome_); }
    T operator*() && { return std::get<T>(std::move(outcome_)); }
    T* operator->() { return &**this; }
    const T* operator->() const { return &**this; }

    [[nodiscard]] const Error& error() const { return std::get<Error>(outcome_); }
    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

private:
    std::variant<T, Error> outcome_;
    std::vector<std::string> warnings_;
};

using Done = std::monostate;
using Status = Result<Done>;

}  // namespace patchloom
