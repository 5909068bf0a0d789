// Names in files and messages are UTF-8. On Windows, a path's own conversions to and from narrow
// text may use the system's code page instead, and lose characters.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace patchloom {

inline std::string text_of_path(const std::filesystem::path& path) {
    const std::u8string text = path.u8string();
    return {text.begin(), text.end()};
}

/// With `/` between folders, for a file that other systems will read.
inline std::string portable_text_of_path(const std::filesystem::path& path) {
    const std::u8string text = path.generic_u8string();
    return {text.begin(), text.end()};
}

inline std::filesystem::path path_of_text(std::string_view text) {
    return std::u8string(text.begin(), text.end());
}

}  // namespace patchloom
