#include "cli/files.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/core.h>

#include "patchloom/io/read.hpp"

namespace patchloom::demo {

std::string extension_of(const std::string& path) {
    std::string extension = std::filesystem::path(path).extension().string();
    std::transform(extension.begin(), extension.end(), extension.begin(),
                   [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
    return extension;
}

PatchSet load_model(const Request& request, Console& console) {
    if (request.method) {
        const std::vector<Section> sections =
            console.take(read_sections(request.input), request.input);
        return console.take(quadratic_loft(sections), request.input);
    }
    const std::string extension = extension_of(request.input);
    if (extension == ".csv" || extension == ".tsv" || extension == ".xyz") {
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
