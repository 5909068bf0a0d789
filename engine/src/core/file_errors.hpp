#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

#include "core/failure.hpp"
#include "core/paths.hpp"

namespace patchloom {

template <class... Args>
[[noreturn]] void fail_at(std::size_t line, fmt::format_string<Args...> format, Args&&... args) {
    throw Failure({.message = fmt::format(format, std::forward<Args>(args)...), .line = line});
}

template <class... Args>
[[noreturn]] void fail_limit_at(std::size_t line, fmt::format_string<Args...> format,
                                Args&&... args) {
    throw Failure({.code = ErrorCode::limit_exceeded,
                   .message = fmt::format(format, std::forward<Args>(args)...),
                   .line = line});
}

/// As guarded(), and any error names the file, unless it names another.
template <class T, class Work>
Result<T> guarded_file(const std::filesystem::path& path, const Work& work) {
    Result<T> result = guarded<T>(work);
    if (result) {
        return result;
    }
    Error error = result.error();
    error.file = error.file.empty() ? text_of_path(path) : error.file;
    return error;
}

}  // namespace patchloom
