#include "cad/occt_process.hpp"

#include "cad/archive.hpp"
#include "cad/occt_path.hpp"

#ifdef PATCHLOOM_OCCT_READER
#include <array>
#include <chrono>
#include <csignal>

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "patchloom/core/limits.hpp"
#include "patchloom/core/version.hpp"

extern char** environ;  // NOLINT(readability-redundant-declaration): only glibc declares it.
#endif

namespace patchloom::cad {

#ifdef PATCHLOOM_OCCT_READER
namespace {

/// Neither end passes to a program that another thread starts.
bool open_pipe(std::array<int, 2>& ends) {
#ifdef __APPLE__
    return pipe(ends.data()) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
           fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
#else
    return pipe2(ends.data(), O_CLOEXEC) == 0;
#endif
}

/// A program whose standard output is a pipe to us. It is killed if it outlives this.
class Helper {
public:
    explicit Helper(std::vector<std::string> arguments) {
        std::array<int, 2> ends{};
        if (!open_pipe(ends)) {
            fail(ErrorCode::io_failure, "cannot make a pipe: {}",
                 std::generic_category().message(errno));
        }
        std::vector<char*> pointers(arguments.size() + 1);
        std::ranges::transform(arguments, pointers.begin(),
                               [](std::string& word) { return word.data(); });
        posix_spawn_file_actions_t actions;
        posix_spawn_file_actions_init(&actions);
        posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
        posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
        const int error =
            posix_spawn(&process_, pointers[0], &actions, nullptr, pointers.data(), environ);
        posix_spawn_file_actions_destroy(&actions);
        close(ends[1]);
        output_ = ends[0];
        if (error != 0) {
            close(output_);
            fail(ErrorCode::unsupported,
                 "reading by Open CASCADE needs the program {}, which could not be run ({}); set "
                 "PATCHLOOM_CAD_MODULE to its path",
                 arguments[0], std::generic_category().message(error));
        }
    }
    Helper(const Helper&) = delete;
    Helper& operator=(const Helper&) = delete;
    ~Helper() {
        close(output_);
        // A host that reaps its own children may have let the number go to another process.
        if (waitpid(process_, nullptr, WNOHANG) == 0) {
            kill(process_, SIGKILL);
            while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
            }
        }
    }

    [[nodiscard]] std::string output(std::chrono::seconds patience, const Work& work) const {
        constexpr int milliseconds_between_looks = 50;
        const auto deadline = std::chrono::steady_clock::now() + patience;
        std::string bytes;
        std::vector<char> block(1 << 16);
        while (std::chrono::steady_clock::now() < deadline) {
            work.stop_if_cancelled();
            if (pollfd ready{output_, POLLIN, 0}; poll(&ready, 1, milliseconds_between_looks) > 0) {
                const ssize_t count = ::read(output_, block.data(), block.size());
                if (count == 0 || (count < 0 && errno != EINTR)) {
                    return bytes;
                }
                bytes.append(block.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
            }
        }
        fail(ErrorCode::invalid_input, "Open CASCADE had not read it after {} seconds",
             patience.count());
    }

private:
    pid_t process_ = 0;
    int output_ = -1;
};

}  // namespace

Document read_in_occt_process(const std::filesystem::path& path, Format format, const Work& work) {
    // It reads a sound file at about a megabyte a second, and a compressed one holds several.
    constexpr std::uintmax_t bytes_a_second = 20'000;
    std::error_code unknown;
    const std::uintmax_t size = std::filesystem::file_size(path, unknown);
    std::vector<std::string> arguments{occt_reader_path().string(), std::string(version()),
                                       format == Format::step ? "step" : "iges",
                                       std::filesystem::absolute(path, unknown).string()};
    for (std::size_t i = 0; i < limits::adjustable.size(); ++i) {
        arguments.push_back(std::to_string(limits::current(static_cast<limits::Kind>(i))));
    }
    return unarchived(Helper(std::move(arguments))
                          .output(std::chrono::seconds(20 + std::min<std::uintmax_t>(
                                                                size / bytes_a_second, 1 << 20)),
                                  work));
}
#else
Document read_in_occt_process(const std::filesystem::path& /*path*/, Format /*format*/,
                              const Work& /*work*/) {
    fail(ErrorCode::unsupported,
         "the second reader needs Open CASCADE, and this build is without it; install "
         "libocct-data-exchange-dev and build again with -DPATCHLOOM_CAD=ON");
}
#endif

}  // namespace patchloom::cad
