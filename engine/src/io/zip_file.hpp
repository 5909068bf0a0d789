#pragma once

#include <string>

#include "io/output_file.hpp"

struct z_stream_s;

namespace patchloom {

/// A zip archive that is compressed as it is written, one entry after another.
class ZipFile {
public:
    explicit ZipFile(const std::filesystem::path& path);
    ZipFile(const ZipFile&) = delete;
    ZipFile& operator=(const ZipFile&) = delete;
    ~ZipFile();

    /// Ends the entry before it.
    void start_entry(const std::string& name);
    void put_text(std::string_view text);
    void commit();

private:
    struct Entry {
        std::string name;
        std::uint64_t place;
        std::uint32_t checksum = 0;
        std::uint64_t packed_size = 0;
        std::uint64_t size = 0;
    };

    void compress(bool is_last);
    void put_header(const Entry& entry);
    void put_sizes(const Entry& entry);
    void end_entry();

    OutputFile file_;
    std::unique_ptr<z_stream_s> stream_;
    std::string waiting_;
    std::vector<Entry> entries_;
    std::uint64_t place_ = 0;
};

}  // namespace patchloom
