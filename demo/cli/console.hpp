#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <nlohmann/json.hpp>

#include "support/must.hpp"

namespace patchloom::demo {

using Json = nlohmann::ordered_json;

/// Control characters, as a file's name may hold, become '?'.
std::string printable(std::string text);

Json json_of(const Error& error);

/// Prints one line to standard error.
void say(std::string_view message);

/// Where a command's warnings and its result go.
class Console {
public:
    explicit Console(bool json) : json_(json) {}

    /// As must(), and prints the warnings. They, and any error, name `file` if it is given.
    template <class T>
    T take(Result<T> result, const std::filesystem::path& file = {}) {
        if (!result) {
            Error error = result.error();
            error.file = error.file.empty() ? file.string() : error.file;
            throw Stopped(error);
        }
        for (const std::string& warning : result.warnings()) {
            warn(Error{.message = warning, .file = file.string()}.describe());
        }
        return *std::move(result);
    }

    void warn(const std::string& warning);
    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

    /// Prints to standard output `result` for a program, or else `text` for a person.
    void finish(Json result, std::string_view text = {}) const;

    void fail(const Error& error) const;

    std::size_t lost_faces = 0;  ///< Of the input. The exit status must say so.
    bool has_failed = false;     ///< Likewise, for a check or for one file of many.
    std::string reader;          ///< What read the input, if that was STEP or IGES.

private:
    bool json_;
    std::vector<std::string> warnings_;
};

}  // namespace patchloom::demo
