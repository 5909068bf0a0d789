#include <csignal>

#include <fmt/format.h>

#include "cli/console.hpp"
#include "cli/request.hpp"
#include "support/system.hpp"

namespace patchloom::demo {
namespace {

enum ExitStatus { done = 0, failure = 1, bad_usage = 2, incomplete = 3 };

ExitStatus run(const Request& request) {
    Console console(request.json);
    try {
        request.command(request, console);
        return console.has_failed ? failure : console.lost_faces > 0 ? incomplete : done;
    } catch (const Stopped& stopped) {
        console.fail(stopped.error);
    } catch (const std::bad_alloc&) {
        console.fail({ErrorCode::out_of_memory, "out of memory"});
    }
    return failure;
}

}  // namespace
}  // namespace patchloom::demo

int main(int count, char** arguments) {
    using namespace patchloom::demo;
    use_utf8_console();
#ifdef SIGXFSZ
    // A limit on file size then fails the write, which cleans up, instead of killing the process.
    static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
#endif
    try {
        const std::optional<Request> request = parse_arguments(count, arguments);
        return request ? run(*request) : done;
    } catch (const UsageError& error) {
        say(fmt::format("error: {} (see --help)", error.what()));
        return bad_usage;
    } catch (const std::exception& error) {
        say(fmt::format("error: {}", error.what()));
        return failure;
    }
}
