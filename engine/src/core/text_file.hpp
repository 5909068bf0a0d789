// The one place where bytes become text, for every format.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace patchloom {

/// The file as UTF-8 with '\n' line ends, from UTF-8, UTF-16 or UTF-32, marked or not, or a
/// one-byte code page. Typographic spaces, minus signs and quotes become plain ones.
std::string read_text(const std::filesystem::path& path);

/// The same, but typographic characters stay as they are, for a format that quotes its text.
std::string read_exact_text(const std::filesystem::path& path);

/// Up to the limit on a file's size.
std::string read_bytes(const std::filesystem::path& path);

/// What read_exact_text makes of a file's bytes.
std::string exact_text_of(std::string_view bytes);

/// Text that is in UTF-8 already, or else in a one-byte code page, as UTF-8.
std::string utf8_of(std::string_view bytes);

void append_utf8(std::string& text, char32_t code);

class Lines {
public:
    explicit Lines(std::string_view text) : rest_(text) {}

    /// Moves to the next line, if there is one.
    bool next();

    [[nodiscard]] std::string_view text() const { return line_; }
    [[nodiscard]] std::size_t number() const { return number_; }

private:
    std::string_view rest_;
    std::string_view line_;
    std::size_t number_ = 0;
};

}  // namespace patchloom
