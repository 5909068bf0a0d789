#include "cad/source.hpp"

#include <algorithm>
#include <fstream>

#define ZLIB_CONST
#include <zlib.h>

#include "cad/iges/file.hpp"
#include "core/failure.hpp"
#include "core/strings.hpp"
#include "core/text_file.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom::cad {
namespace {

constexpr std::size_t sniffed_bytes = 1 << 14;

bool is_gzip(std::string_view bytes) {
    return bytes.starts_with("\x1F\x8B");
}
bool is_zip(std::string_view bytes) {
    return bytes.starts_with("PK\3\4");
}

[[noreturn]] void fail_to_unpack() {
    fail(ErrorCode::invalid_input, "it is compressed, and is damaged or cut short");
}

/// `window` is zlib's code for the kind of header.
std::string inflated(std::string_view bytes, int window, bool only_start) {
    z_stream stream{};
    if (inflateInit2(&stream, window) != Z_OK) {
        throw std::bad_alloc();
    }
    const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
    std::string text;
    std::vector<char> block(only_start ? sniffed_bytes : 1 << 18);
    for (int state = Z_OK; state != Z_STREAM_END && !(only_start && !text.empty());) {
        stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
        stream.avail_in = static_cast<uInt>(std::min<std::size_t>(bytes.size(), 1 << 30));
        stream.next_out = reinterpret_cast<Bytef*>(block.data());
        stream.avail_out = static_cast<uInt>(block.size());
        state = inflate(&stream, Z_NO_FLUSH);
        if (state != Z_OK && state != Z_STREAM_END) {
            fail_to_unpack();
        }
        bytes.remove_prefix(
            static_cast<std::size_t>(reinterpret_cast<const char*>(stream.next_in) - bytes.data()));
        text.append(block.data(), block.size() - stream.avail_out);
        if (text.size() > limits::current(limits::Kind::file_bytes)) {
            fail(ErrorCode::limit_exceeded, "unpacked, it is larger than the limit of {} bytes",
                 limits::current(limits::Kind::file_bytes));
        }
    }
    return text;
}

std::size_t number_at(std::string_view bytes, std::size_t place, std::size_t size) {
    if (place > bytes.size() || size > bytes.size() - place) {
        fail_to_unpack();
    }
    std::size_t number = 0;
    for (std::size_t i = size; i-- > 0;) {
        number = number << 8 | static_cast<unsigned char>(bytes[place + i]);
    }
    return number;
}

/// The entry whose local header is at `place`. Section 4.3.7 of PKWARE's APPNOTE gives the offsets.
std::string zip_entry(std::string_view bytes, std::size_t place, std::size_t stored_size,
                      bool only_start) {
    const std::size_t method = number_at(bytes, place + 8, 2);
    const std::size_t start =
        place + 30 + number_at(bytes, place + 26, 2) + number_at(bytes, place + 28, 2);
    if ((number_at(bytes, place + 6, 2) & 1) != 0 || (method != 0 && method != Z_DEFLATED)) {
        fail(ErrorCode::unsupported,
             "it is encrypted, or not compressed by Deflate; unpack it first");
    }
    number_at(bytes, start, 0);
    return method == 0 ? std::string(bytes.substr(start, stored_size))
                       : inflated(bytes.substr(start), -MAX_WBITS, only_start);
}

/// The archive's one model, or the root that ISO 10303-21 names.
std::string unzipped(std::string_view bytes) {
    const std::size_t end = bytes.rfind("PK\5\6");
    std::size_t place = number_at(bytes, end == std::string_view::npos ? end : end + 16, 4);
    std::vector<std::pair<std::size_t, std::size_t>> models;
    for (std::size_t left = number_at(bytes, end + 10, 2); left > 0; --left) {
        const std::pair entry(number_at(bytes, place + 42, 4), number_at(bytes, place + 20, 4));
        const std::string name =
            lower_case(bytes.substr(place + 46, number_at(bytes, place + 28, 2)));
        if (name == "iso-10303.p21") {
            return zip_entry(bytes, entry.first, entry.second, false);
        }
        if (!name.starts_with("__macosx") && entry.second > 0 &&
            (format_of(name) || number_at(bytes, end + 10, 2) == 1)) {
            models.push_back(entry);
        }
        place +=
            46 + name.size() + number_at(bytes, place + 30, 2) + number_at(bytes, place + 32, 2);
    }
    if (models.size() != 1) {
        fail(
            ErrorCode::invalid_input,
            "the archive holds {} STEP or IGES files, not one; unpack it, and name the one to read",
            models.size());
    }
    return zip_entry(bytes, models[0].first, models[0].second, false);
}

/// The parsers take any one-byte encoding as it is, with "\n" or "\r\n".
bool is_plain(std::string_view text) {
    const std::string_view start = text.substr(0, sniffed_bytes);
    const std::size_t first_return = start.find('\r');
    return text.empty() || (!text.starts_with("\xEF\xBB\xBF") &&
                            start.substr(0, 256).find('\0') == std::string_view::npos &&
                            (first_return >= start.size() - 1 || start[first_return + 1] == '\n'));
}

}  // namespace

Source::Source(const std::filesystem::path& path) : text(read_bytes(path)) {
    if (is_gzip(text) || is_zip(text)) {
        text = is_zip(text) ? unzipped(text) : inflated(text, MAX_WBITS + 16, false);
        is_as_saved = false;
    }
    if (!is_plain(text)) {
        text = exact_text_of(text);
        is_as_saved = false;
    }
}

std::optional<Format> format_of_text(std::string_view text) {
    const std::string start = lower_case(text.substr(0, sniffed_bytes));
    const std::size_t mark = start.find("iso-10303-21");
    if (mark != std::string::npos && start.find("header", mark) != std::string::npos) {
        return Format::step;
    }
    return iges::starts_as_iges(text.substr(0, sniffed_bytes)) ? std::optional(Format::iges)
                                                               : std::nullopt;
}

std::optional<Format> format_in(const std::filesystem::path& path) {
    // Looking into a pipe would use it up.
    if (std::error_code unknown; !std::filesystem::is_regular_file(path, unknown)) {
        return std::nullopt;
    }
    const auto format = guarded<std::optional<Format>>([&] {
        std::string start(sniffed_bytes, 0);
        std::ifstream file(path, std::ios::binary);
        start.resize(static_cast<std::size_t>(file.read(start.data(), std::ssize(start)).gcount()));
        if (is_gzip(start) || is_zip(start)) {
            start =
                is_zip(start) ? unzipped(read_bytes(path)) : inflated(start, MAX_WBITS + 16, true);
            start.resize(std::min(start.size(), sniffed_bytes));
        }
        std::erase(start, '\0');  // Enough for UTF-16 and UTF-32.
        std::ranges::replace(start, '\r', '\n');
        return format_of_text(start);
    });
    return format ? *format : std::nullopt;
}

}  // namespace patchloom::cad
