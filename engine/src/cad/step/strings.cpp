#include "cad/step/strings.hpp"

#include <charconv>
#include <optional>

#include <fmt/format.h>

#include "core/text_file.hpp"

namespace patchloom::cad::step {
namespace {

constexpr char32_t replacement = 0xFFFD;

std::optional<char32_t> take_hex(std::string_view& text, std::size_t digits) {
    std::uint32_t code = 0;
    if (text.size() < digits ||
        std::from_chars(text.data(), text.data() + digits, code, 16).ptr != text.data() + digits) {
        return std::nullopt;
    }
    text.remove_prefix(digits);
    return code;
}

void append_code(std::string& text, char32_t code) {
    const bool is_valid = code > 0 && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
    append_utf8(text, is_valid ? code : replacement);
}

/// Up to the \X0\ that ends it. Windows puts UTF-16's pairs in a run of four digits each.
void take_run(std::string_view& raw, std::size_t digits, std::string& text) {
    while (std::optional<char32_t> code = take_hex(raw, digits)) {
        if (*code >= 0xD800 && *code < 0xDC00) {
            code = 0x10000 + ((*code & 0x3FF) << 10 | (take_hex(raw, digits).value_or(0) & 0x3FF));
        }
        append_code(text, *code);
    }
    raw.remove_prefix(raw.starts_with("\\X0\\") ? 4 : 0);
}

}  // namespace

std::string decoded_string(std::string_view given) {
    std::string joined = utf8_of(given);
    std::erase_if(joined, [](char c) { return c == '\n' || c == '\r'; });
    std::string_view raw = joined;
    const auto take = [&](std::string_view start) {
        const bool is_there = raw.starts_with(start);
        raw.remove_prefix(is_there ? start.size() : 0);
        return is_there;
    };
    std::string text;
    char page = 'A';
    while (!raw.empty()) {
        if (take("''")) {
            text += '\'';
        } else if (take("\\\\")) {
            text += '\\';
        } else if (raw.starts_with("\\X2\\") || raw.starts_with("\\X4\\")) {
            const std::size_t digits = raw[2] == '2' ? 4 : 8;
            raw.remove_prefix(4);
            take_run(raw, digits, text);
        } else if (take("\\X\\")) {
            append_code(text, take_hex(raw, 2).value_or(replacement));
        } else if (raw.size() > 3 && take("\\S\\")) {
            // Page E is Cyrillic. The others are read as Latin-1.
            append_code(text, static_cast<unsigned char>(raw[0]) + (page == 'E' ? 0x3E0U : 0x80U));
            raw.remove_prefix(raw.starts_with("''") ? 2 : 1);
        } else if (raw.size() > 3 && raw.starts_with("\\P") && raw[3] == '\\') {
            page = raw[2];
            raw.remove_prefix(4);
        } else {
            text += raw[0];
            raw.remove_prefix(1);
        }
    }
    return text;
}

std::string quoted_string(std::string_view utf8) {
    std::string raw = "'";
    const std::string text = utf8_of(utf8);
    for (std::size_t i = 0; i < text.size(); ++i) {
        char32_t code = static_cast<unsigned char>(text[i]);
        const int more = code >= 0xF0 ? 3 : code >= 0xE0 ? 2 : code >= 0xC0 ? 1 : 0;
        code &= more > 0 ? 0x3FU >> more : 0xFFU;
        for (int k = 0; k < more && i + 1 < text.size(); ++k) {
            code = code << 6 | (static_cast<unsigned char>(text[++i]) & 0x3FU);
        }
        // Open CASCADE takes an apostrophe before a comma or a bracket for the end, doubled or not.
        if (code >= ' ' && code < 0x7F && code != '\'' && code != '\\') {
            raw += static_cast<char>(code);
        } else if (code <= 0xFFFF) {
            raw += fmt::format("\\X2\\{:04X}\\X0\\", std::uint32_t{code});
        } else {
            raw += fmt::format("\\X4\\{:08X}\\X0\\", std::uint32_t{code});
        }
    }
    return raw + "'";
}

}  // namespace patchloom::cad::step
