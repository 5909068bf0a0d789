#include "cli/files.hpp"

#include <fmt/core.h>

#include "patchloom/io/read.hpp"

namespace patchloom::demo {

PatchSet load_model(const Request& request, Console& console) {
    if (request.method) {
        const std::vector<Section> sections =
            console.take(read_sections(request.input), request.input);
        return console.take(quadratic_loft(sections), request.input);
    }
    if (is_table(request.input)) {
        throw UsageError(fmt::format(
            "{} is a table of sections: give --method quadratic to loft, render, info or bench",
            request.input));
    }
    return console.take(read_patches(request.input, request.joining), request.input);
}

std::string counted_patches(const PatchSet& set) {
    return fmt::format("{} patch{}", set.patches().size(), set.patches().size() == 1 ? "" : "es");
}

}  // namespace patchloom::demo
