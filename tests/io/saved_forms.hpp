// The ways in which people's programs save one and the same text.
#pragma once

#include <map>
#include <string>

namespace patchloom::test {

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
    for (std::size_t at = text.find(from); at != std::string::npos;
         at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

inline std::string widened(const std::string& ascii, std::size_t width, bool big_endian) {
    std::string wide(width * ascii.size(), '\0');
    for (std::size_t i = 0; i < ascii.size(); ++i) {
        wide[width * i + (big_endian ? width - 1 : 0)] = ascii[i];
    }
    return wide;
}

inline std::map<std::string, std::string> saved_forms(const std::string& text) {
    return {{"a byte-order mark", "\xEF\xBB\xBF" + text},
            {"UTF-16", "\xFF\xFE" + widened(replaced(text, "\n", "\r\n"), 2, false)},
            {"UTF-16, big-endian", "\xFE\xFF" + widened(text, 2, true)},
            {"UTF-16, unmarked", widened(text, 2, false)},
            {"UTF-32", std::string("\xFF\xFE\0\0", 4) + widened(text, 4, false)},
            {"CR LF", replaced(text, "\n", "\r\n")},
            {"CR", replaced(text, "\n", "\r")},
            {"no last line end", text.substr(0, text.size() - 1)},
            {"padding", replaced(text, "\n", " \n  ")},
            {"empty rows", replaced(text, "\n", "\n\n")},
            {"a Latin-1 title", "Th\xE9i\xE8re, revision 2\n\n" + text},
            {"a comment", "# 3 drafts\n" + text},
            {"typographic minus signs", replaced(text, "-", "\xE2\x88\x92")}};
}

}  // namespace patchloom::test
