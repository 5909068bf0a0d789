// The first pass over an exchange structure of ISO 10303-21. It checks the syntax, and notes where
// each entity starts. Attributes are read later, and only those that are needed.
#pragma once

#include <string_view>
#include <vector>

#include "cad/step/schema.hpp"
#include "core/work.hpp"

namespace patchloom::cad::step {

using Id = std::uint64_t;

struct Record {
    Id id;
    std::uint64_t start : 55;  ///< Of its '#'.
    bool is_complex : 1;
    Type type : 8;  ///< Of a complex instance, the last of its types in the schema.
};

/// In the file's order. The text must end in a null character, as a std::string's does.
std::vector<Record> scan(std::string_view text, const Work& work);

// Each of these gives the place after what it skips.

/// White space and comments.
const char* skip_more_space(const char* at);
inline const char* skip_space(const char* at) {
    return static_cast<unsigned char>(*at) > ' ' && *at != '/' ? at : skip_more_space(at);
}

/// From its opening apostrophe. Null, if it never ends.
const char* skip_string(const char* at);

const char* skip_name(const char* at);

/// From its opening bracket, in text that has been scanned.
const char* skip_list(const char* at);

}  // namespace patchloom::cad::step
