// The viewer is a program of its own, so that the tool needs no window system and starts quickly.
#include "cli/commands.hpp"
#include "support/system.hpp"

namespace patchloom::demo {

void view_command(const Request& request, Console& /*console*/) {
    const std::error_code error = become_program("patchloom-view", request.arguments);
    throw Stopped({ErrorCode::io_failure,
                   error == std::errc::no_such_file_or_directory
                       ? "this build has no viewer: install GLFW and Dear ImGui (on Debian and "
                         "Ubuntu libglfw3-dev and libimgui-dev) and build again"
                       : "cannot start patchloom-view: " + error.message()});
}

}  // namespace patchloom::demo
