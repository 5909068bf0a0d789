#include "io/output_file.hpp"

#include <algorithm>
#include <cerrno>
#include <random>
#include <system_error>

#include <fcntl.h>
#ifdef _WIN32
#include <io.h>
#include <sys/stat.h>
#else
#include <unistd.h>
#endif

#include "core/failure.hpp"

namespace patchloom {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t buffer_bytes = 1 << 18;

[[noreturn]] void cannot_write(std::string_view cause) {
    fail(ErrorCode::io_failure, "cannot write it: {}", cause);
}

[[noreturn]] void cannot_write_by_errno() {
    cannot_write(std::generic_category().message(errno));
}

/// Follows links, so that the rename replaces the file that one points to and not the link.
fs::path final_target(fs::path path) {
    constexpr int most_links = 40;
    std::error_code error;
    for (int i = 0; i < most_links && fs::is_symlink(path, error); ++i) {
        path = path.parent_path() / fs::read_symlink(path, error);
    }
    const fs::file_status status = fs::symlink_status(path, error);
    if (fs::exists(status) && !fs::is_regular_file(status)) {
        cannot_write(fs::is_directory(status) ? "it is a folder" : "it is not a regular file");
    }
    if (fs::exists(status) && (status.permissions() & fs::perms::owner_write) == fs::perms::none) {
        cannot_write("it is read-only");
    }
    return path;
}

#ifdef _WIN32
std::FILE* open_new(const fs::path& path) {
    const int descriptor =
        _wopen(path.c_str(), _O_CREAT | _O_EXCL | _O_RDWR | _O_BINARY | _O_NOINHERIT,
               _S_IREAD | _S_IWRITE);
    return descriptor < 0 ? nullptr : _fdopen(descriptor, "w+b");
}

bool seek_to(std::FILE* file, std::uint64_t place, int whence) {
    return _fseeki64(file, static_cast<std::int64_t>(place), whence) == 0;
}

bool send_to_disk(std::FILE* file) {
    return _commit(_fileno(file)) == 0;
}
#else
std::FILE* open_new(const fs::path& path) {
    return std::fopen(path.c_str(), "w+bx");
}

bool seek_to(std::FILE* file, std::uint64_t place, int whence) {
    return fseeko(file, static_cast<off_t>(place), whence) == 0;
}

bool send_to_disk(std::FILE* file) {
    return fsync(fileno(file)) == 0;
}
#endif

#ifdef O_TMPFILE
/// A file with no name leaves nothing behind if the process is killed. Not all systems have them.
std::FILE* open_unnamed(const fs::path& folder) {
    if (access("/proc/self/fd", X_OK) != 0) {
        return nullptr;
    }
    const int descriptor =
        open(folder.empty() ? "." : folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
    return descriptor < 0 ? nullptr : fdopen(descriptor, "w+b");
}

bool give_name(std::FILE* unnamed, const fs::path& name) {
    const std::string own = fmt::format("/proc/self/fd/{}", fileno(unnamed));
    return linkat(AT_FDCWD, own.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
}
#else
std::FILE* open_unnamed(const fs::path& /*folder*/) {
    return nullptr;
}

bool give_name(std::FILE* /*unnamed*/, const fs::path& /*name*/) {
    return false;
}
#endif

}  // namespace

OutputFile::OutputFile(const fs::path& path)
    : buffer_(buffer_bytes),
      target_(final_target(path)),
      temporary_(target_.parent_path() /
                 fmt::format(".patchloom-{:08x}.tmp", std::random_device()())) {
    file_.reset(open_unnamed(target_.parent_path()));
    is_named_ = !file_;
    if (is_named_) {
        file_.reset(open_new(temporary_));
    }
    if (!file_) {
        if (errno == ENOENT) {
            cannot_write("its folder does not exist");
        }
        cannot_write_by_errno();
    }
    keep_permissions();
}

void OutputFile::keep_permissions() const {
    std::error_code error;
    if (const fs::file_status old = fs::status(target_, error); is_named_ && fs::exists(old)) {
        fs::permissions(temporary_, old.permissions(), error);
    }
}

OutputFile::~OutputFile() {
    file_.reset();
    std::error_code error;
    if (is_named_) {
        fs::remove(temporary_, error);
    }
}

void OutputFile::put_text(std::string_view text) {
    while (!text.empty()) {
        const std::size_t bytes = std::min(text.size(), buffer_.size());
        text.copy(claim(bytes), bytes);
        text.remove_prefix(bytes);
    }
}

void OutputFile::flush() {
    cancellation_point();
    if (std::fwrite(buffer_.data(), 1, used_, file_.get()) != used_) {
        cannot_write_by_errno();
    }
    used_ = 0;
}

void OutputFile::seek(int whence) {
    flush();
    if (!seek_to(file_.get(), 0, whence)) {
        cannot_write_by_errno();
    }
}

void OutputFile::overwrite_start(std::string_view text) {
    seek(SEEK_SET);
    put_text(text);
    seek(SEEK_END);
}

void OutputFile::append(OutputFile& spool) {
    spool.seek(SEEK_SET);
    do {
        flush();
        used_ = std::fread(buffer_.data(), 1, buffer_.size(), spool.file_.get());
    } while (used_ > 0);
    if (std::ferror(spool.file_.get()) != 0) {
        cannot_write_by_errno();
    }
    spool.file_.reset();
}

void OutputFile::read_back(std::uint64_t place, std::span<std::byte> bytes) {
    flush();
    if (!seek_to(file_.get(), place, SEEK_SET) ||
        std::fread(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) {
        cannot_write_by_errno();
    }
}

void OutputFile::settle() {
    flush();
    if (std::fflush(file_.get()) != 0) {
        cannot_write_by_errno();
    }
    // Or a power cut could leave the new name on an empty file. Some file systems cannot do it.
    if (!send_to_disk(file_.get()) && errno != EINVAL && errno != ENOTSUP) {
        cannot_write_by_errno();
    }
}

void OutputFile::commit() {
    settle();
    is_named_ = is_named_ || give_name(file_.get(), temporary_);
    if (!is_named_ || std::fclose(file_.release()) != 0) {
        cannot_write_by_errno();
    }
    keep_permissions();
    std::error_code error;
    fs::rename(temporary_, target_, error);
    if (error) {
        cannot_write(error.message());
    }
}

}  // namespace patchloom
