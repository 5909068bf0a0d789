// From a file's bytes to its text, and what kind of text that is.
#pragma once

#include "patchloom/cad/cad.hpp"

namespace patchloom::cad {

struct Source {
    /// Unpacks gzip and zip. Text in other encodings or with bare returns becomes UTF-8 with '\n'.
    explicit Source(const std::filesystem::path& path);

    std::string text;
    bool is_as_saved = true;
};

/// By the first few thousand characters.
std::optional<Format> format_of_text(std::string_view text);

}  // namespace patchloom::cad
