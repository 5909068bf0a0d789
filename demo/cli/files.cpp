#include "cli/files.hpp"

#include <fmt/core.h>

#include "patchloom/io/read.hpp"

namespace patchloom::demo {

PatchSet load_model(const Request& request, Console& console) {
    if (request.is_loft) {
        const std::string subject = request.loft.subject(request.input);
        const std::vector<Section> sections =
            console.take(request.loft.read(request.input), subject);
        return console.take(request.loft.build(sections), subject);
    }
    return console.take(read_patches(request.input, request.joining), request.input);
}

std::string counted_patches(const PatchSet& set) {
    return fmt::format("{} patch{}", set.patches().size(), set.patches().size() == 1 ? "" : "es");
}

}  // namespace patchloom::demo
