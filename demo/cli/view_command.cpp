// The viewer is a program of its own, so that the tool needs no window system and starts quickly.
#include <algorithm>
#include <cerrno>
#include <cstring>

#include <fmt/core.h>
#include <unistd.h>

#include "cli/commands.hpp"
#include "support/paths.hpp"

namespace patchloom::demo {

void view_command(const Request& request, Console& /*console*/) {
    std::vector<std::string> words{(program_folder() / "patchloom-view").string()};
    words.insert(words.end(), request.arguments.begin(), request.arguments.end());
    std::vector<char*> arguments(words.size() + 1);
    std::transform(words.begin(), words.end(), arguments.begin(),
                   [](std::string& word) { return word.data(); });
    execvp(arguments[0], arguments.data());
    throw Stopped({ErrorCode::io_failure,
                   errno == ENOENT
                       ? "this build has no viewer: install GLFW and Dear ImGui (on Debian and "
                         "Ubuntu libglfw3-dev and libimgui-dev) and build again"
                       : fmt::format("cannot start {}: {}", words[0], std::strerror(errno))});
}

}  // namespace patchloom::demo
