#include "io/obj_materials.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include <glm/common.hpp>

#include "core/file_errors.hpp"
#include "core/paths.hpp"
#include "core/strings.hpp"
#include "io/obj_statements.hpp"

namespace patchloom {
namespace {

using MaterialColours = std::map<std::string, glm::vec4>;

MaterialColours read_material_library(const std::filesystem::path& path) {
    const std::string text = read_text(path);
    MaterialColours colours;
    std::string name;
    for (ObjStatements in(text); in.next();) {
        const auto share = [&](std::size_t i) {
            return static_cast<float>(std::clamp(in.number(i), 0.0, 1.0));
        };
        const auto colour = [&]() -> glm::vec4& {
            return colours.try_emplace(name, 0.8F, 0.8F, 0.8F, 1).first->second;
        };
        if (in.keyword() == "newmtl") {
            name = in.rest();
        } else if (in.keyword() == "kd") {
            const std::size_t step = in.size() == 1 ? 0 : 1;
            colour() = {share(0), share(step), share(2 * step), colour().a};
        } else if (in.keyword() == "d") {
            colour().a = share(std::max<std::size_t>(in.size(), 1) - 1);
        }
    }
    return colours;
}

/// The statement may list several, but exporters also write one name with spaces in it.
std::vector<std::filesystem::path> files_named(const std::filesystem::path& folder,
                                               std::string names) {
    std::ranges::replace(names, '\\', '/');
    if (std::error_code unknown; std::filesystem::exists(folder / path_of_text(names), unknown)) {
        return {folder / path_of_text(names)};
    }
    std::vector<std::filesystem::path> files;
    std::istringstream words(names);
    for (std::string name; words >> name;) {
        files.push_back(folder / path_of_text(name));
    }
    return files;
}

}  // namespace

std::vector<std::string> colour_labels(const std::filesystem::path& model,
                                       std::span<const std::string> libraries,
                                       std::span<Label> labels,
                                       std::vector<std::string>& warnings) {
    if (std::ranges::all_of(labels, [](const Label& label) { return label.material.empty(); })) {
        return {};
    }
    MaterialColours colours;
    std::vector<std::string> used;
    for (const std::string& names : std::set(libraries.begin(), libraries.end())) {
        for (const std::filesystem::path& file : files_named(model.parent_path(), names)) {
            Result<MaterialColours> found = guarded_file<MaterialColours>(file, [&] {
                if (std::error_code unknown; !std::filesystem::is_regular_file(file, unknown)) {
                    fail(ErrorCode::io_failure, "there is no such file");
                }
                return read_material_library(file);
            });
            if (found) {
                colours.merge(*found);
                used.push_back(text_of_path(file));
            } else {
                warnings.push_back("some materials have no colour: " + found.error().describe());
            }
        }
    }
    for (Label& label : labels) {
        if (const auto found = colours.find(label.material); found != colours.end()) {
            label.colour = found->second;
        }
    }
    return used;
}

}  // namespace patchloom
