#pragma once

#include <filesystem>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace patchloom::demo {

/// From UTF-8, which MinGW's own conversion takes for Latin-1.
std::filesystem::path path_of_text(std::string_view text);
std::vector<std::filesystem::path> paths_of_texts(std::span<const std::string> texts);

/// In lower case, with its dot.
std::string extension_of(const std::filesystem::path& path);

/// In lower case, as file systems that ignore case compare names.
std::string folded(std::string name);

/// With a number after it, if it is taken already. It is then taken.
std::string unused_name(const std::string& name, std::set<std::string>& taken);

/// A part's name, with nothing in it that a file system or a shell would take for more than a name.
std::string as_file_name(std::string name);

/// By its name, a table of sections, unless its content is STEP or IGES.
bool is_table(const std::filesystem::path& path);

bool is_scene_file(const std::filesystem::path& path);

/// Throws Stopped if writing `output` would replace `input`, under any name or through any link.
void check_spares(const std::filesystem::path& output, const std::filesystem::path& input);

}  // namespace patchloom::demo
