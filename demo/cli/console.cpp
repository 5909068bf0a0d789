#include "cli/console.hpp"

#include <algorithm>
#include <iostream>

namespace patchloom::demo {
namespace {

void print_json(const Json& value) {
    // A file's name need not be UTF-8.
    std::cout << value.dump(2, ' ', false, Json::error_handler_t::replace) << '\n';
}

}  // namespace

std::string printable(std::string text) {
    std::replace_if(
        text.begin(), text.end(), [](unsigned char c) { return c < 0x20 || c == 0x7F; }, '?');
    return text;
}

Json json_of(const Error& error) {
    return {{"message", error.message},
            {"file", error.file.empty() ? Json() : Json(error.file)},
            {"line", error.line == 0 ? Json() : Json(error.line)}};
}

void say(std::string_view message) {
    std::cerr << "patchloom: " + printable(std::string(message)) + "\n";
}

void Console::warn(const std::string& warning) {
    say("warning: " + warning);
    warnings_.push_back(warning);
}

void Console::finish(Json result, std::string_view text) const {
    if (json_) {
        if (!reader.empty()) {
            result["reader"] = reader;
        }
        result["warnings"] = warnings_;
        print_json(result);
    } else {
        std::cout << text;
    }
    if (!std::cout.flush()) {
        throw Stopped({ErrorCode::io_failure, "cannot write to standard output"});
    }
}

void Console::fail(const Error& error) const {
    say("error: " + error.describe());
    if (json_) {
        print_json({{"error", json_of(error)}});
    }
}

}  // namespace patchloom::demo
