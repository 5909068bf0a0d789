#pragma once

#include <bit>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include <fmt/compile.h>

namespace patchloom {

/// A file that takes its name only in commit(). Until then, whatever had that name is untouched.
class OutputFile {
public:
    explicit OutputFile(const std::filesystem::path& path);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    /// The binary formats are all little-endian.
    template <class T>
    void put(const T& value) {
        static_assert(std::endian::native == std::endian::little);
        std::memcpy(claim(sizeof(T)), &value, sizeof(T));
    }

    void put_text(std::string_view text);

    /// For one short line.
    template <class Format, class... Args>
    void print(const Format& format, const Args&... args) {
        char* const start = claim(longest_line);
        used_ -=
            longest_line - static_cast<std::size_t>(fmt::format_to(start, format, args...) - start);
    }

    /// For a header whose numbers are known only at the end.
    void overwrite_start(std::string_view text);

    /// Moves in all that was put in another, which is then of no further use.
    void append(OutputFile& spool);

    /// From a spool to which nothing more will be put.
    void read_back(std::uint64_t place, std::span<std::byte> bytes);

    /// Puts it all on the disk, so that little is left to fail in commit().
    void settle();

    void commit();

private:
    static constexpr std::size_t longest_line = 256;

    char* claim(std::size_t bytes) {
        if (used_ + bytes > buffer_.size()) {
            flush();
        }
        used_ += bytes;
        return &buffer_[used_ - bytes];
    }
    void flush();
    void keep_permissions() const;
    void seek(int whence);

    struct Close {
        void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
    };

    std::vector<char> buffer_;
    std::size_t used_ = 0;
    std::filesystem::path target_;
    std::filesystem::path temporary_;
    std::unique_ptr<std::FILE, Close> file_;
    bool is_named_ = false;
};

}  // namespace patchloom
