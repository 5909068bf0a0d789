// One input to its output, for `tessellate` and `loft`.
#pragma once

#include "cli/console.hpp"
#include "cli/request.hpp"

namespace patchloom::demo {

struct Converted {
    Json result;
    std::string summary;                        ///< What was written, in a few words.
    std::vector<std::filesystem::path> inputs;  ///< Every file that was read.
    std::vector<std::filesystem::path> outputs;
};

/// Throws UsageError unless the options suit the output's format. Gives whether that holds curved
/// surfaces, and not a mesh.
bool check_format(const Request& request);

/// Throws Stopped if it fails.
Converted convert(const Request& request, Console& console);

/// `tessellate` with --out-dir.
void convert_many(const Request& request, Console& console);

}  // namespace patchloom::demo
