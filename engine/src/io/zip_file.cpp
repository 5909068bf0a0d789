// PKWARE's APPNOTE, section 4.3. Sizes follow each entry, since they are not known before it.
#include "io/zip_file.hpp"

#include <array>

#define ZLIB_CONST
#include <zlib.h>

#include "core/failure.hpp"

namespace patchloom {
namespace {

std::uint32_t zip_number(std::uint64_t number) {
    if (number >= 0xFFFFFFFF) {
        fail(ErrorCode::limit_exceeded,
             "a 3MF file holds at most 4 GiB of text; write .ply instead");
    }
    return static_cast<std::uint32_t>(number);
}

}  // namespace

ZipFile::ZipFile(const std::filesystem::path& path)
    : file_(path), stream_(std::make_unique<z_stream>()) {
    // The fastest level. Digits gain little from a longer search.
    if (deflateInit2(stream_.get(), 1, Z_DEFLATED, -MAX_WBITS, 8, Z_DEFAULT_STRATEGY) != Z_OK) {
        throw std::bad_alloc();
    }
}

ZipFile::~ZipFile() {
    deflateEnd(stream_.get());
}

/// Version 2.0, sizes after the data, Deflate, and the first day of 1980.
void ZipFile::put_header(const Entry& entry) {
    file_.put(std::array<std::uint16_t, 5>{20, 8, Z_DEFLATED, 0, 0x21});
    put_sizes(entry);
    file_.put(std::array<std::uint16_t, 2>{static_cast<std::uint16_t>(entry.name.size()), 0});
}

void ZipFile::put_sizes(const Entry& entry) {
    file_.put(std::array{entry.checksum, zip_number(entry.packed_size), zip_number(entry.size)});
}

void ZipFile::start_entry(const std::string& name) {
    end_entry();
    file_.put_text("PK\3\4");
    put_header(entries_.emplace_back(Entry{name, place_}));
    file_.put_text(name);
}

void ZipFile::put_text(std::string_view text) {
    if (waiting_.append(text).size() > 1 << 18) {
        compress(false);
    }
}

void ZipFile::compress(bool is_last) {
    Entry& entry = entries_.back();
    stream_->next_in = reinterpret_cast<const Bytef*>(waiting_.data());
    stream_->avail_in = static_cast<uInt>(waiting_.size());
    entry.checksum =
        static_cast<std::uint32_t>(crc32(entry.checksum, stream_->next_in, stream_->avail_in));
    entry.size = zip_number(entry.size + waiting_.size());
    std::array<char, 1 << 15> block{};
    do {
        stream_->next_out = reinterpret_cast<Bytef*>(block.data());
        stream_->avail_out = block.size();
        deflate(stream_.get(), is_last ? Z_FINISH : Z_NO_FLUSH);
        file_.put_text({block.data(), block.size() - stream_->avail_out});
        entry.packed_size += block.size() - stream_->avail_out;
    } while (stream_->avail_out == 0);
    waiting_.clear();
}

void ZipFile::end_entry() {
    if (!entries_.empty()) {
        compress(true);
        deflateReset(stream_.get());
        file_.put_text("PK\7\10");
        put_sizes(entries_.back());
        place_ += 30 + entries_.back().name.size() + entries_.back().packed_size + 16;
    }
}

void ZipFile::commit() {
    end_entry();
    std::uint64_t size = 0;
    for (const Entry& entry : entries_) {
        file_.put_text("PK\1\2");
        file_.put(std::uint16_t{20});
        put_header(entry);
        file_.put(std::array<std::uint16_t, 5>{});
        file_.put(zip_number(entry.place));
        file_.put_text(entry.name);
        size += 46 + entry.name.size();
    }
    const auto count = static_cast<std::uint16_t>(entries_.size());
    file_.put_text("PK\5\6");
    file_.put(std::array<std::uint16_t, 4>{0, 0, count, count});
    file_.put(std::array{zip_number(size), zip_number(place_)});
    file_.put(std::uint16_t{0});
    file_.commit();
}

}  // namespace patchloom
