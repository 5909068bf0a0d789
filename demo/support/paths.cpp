#include "support/paths.hpp"

#include <algorithm>
#include <cctype>

#include "patchloom/cad/cad.hpp"
#include "support/must.hpp"

namespace patchloom::demo {

std::filesystem::path path_of_text(std::string_view text) {
    return std::u8string(text.begin(), text.end());
}

std::vector<std::filesystem::path> paths_of_texts(std::span<const std::string> texts) {
    std::vector<std::filesystem::path> paths(texts.size());
    std::ranges::transform(texts, paths.begin(), path_of_text);
    return paths;
}

std::string extension_of(const std::filesystem::path& path) {
    return folded(path.extension().string());
}

std::string folded(std::string name) {
    std::transform(name.begin(), name.end(), name.begin(),
                   [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
    return name;
}

std::string unused_name(const std::string& name, std::set<std::string>& taken) {
    std::string chosen = name;
    for (std::size_t number = 2; !taken.insert(folded(chosen)).second; ++number) {
        chosen = name + "-" + std::to_string(number);
    }
    return chosen;
}

std::string as_file_name(std::string name) {
    constexpr std::size_t longest = 120;
    while (name.size() > longest) {
        // A whole character at a time.
        while ((name.back() & 0xC0) == 0x80 && name.size() > 1) {
            name.pop_back();
        }
        name.pop_back();
    }
    std::ranges::replace_if(
        name,
        [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0 && c != '-' && c != '.'; },
        '_');
    return name;
}

bool is_table(const std::filesystem::path& path) {
    const std::string extension = extension_of(path);
    return (extension == ".csv" || extension == ".tsv" || extension == ".xyz") &&
           !cad::format_in(path);
}

bool is_scene_file(const std::filesystem::path& path) {
    return extension_of(path) == ".json" && !cad::format_in(path);
}

void check_spares(const std::filesystem::path& output, const std::filesystem::path& input) {
    if (std::error_code unknown; std::filesystem::equivalent(output, input, unknown)) {
        throw Stopped(
            {ErrorCode::invalid_argument,
             "the output would replace an input, " + input.string() + "; choose another name",
             output.string()});
    }
}

}  // namespace patchloom::demo
