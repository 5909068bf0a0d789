#include "core/text_file.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "core/cancellation.hpp"
#include "core/file_errors.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom {
namespace {

using namespace std::string_view_literals;

struct Encoding {
    std::size_t unit_bytes = 1;
    bool big_endian = false;
};

Encoding detect_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE"sv)) {
        return {bytes.starts_with("\xFF\xFE\0\0"sv) ? 4U : 2U, false};
    }
    if (bytes.starts_with("\xFE\xFF"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
        return {bytes[0] == 0 ? 4U : 2U, true};
    }
    // Unmarked. These files are mostly digits, whose high bytes are zero.
    const std::string_view sample = bytes.substr(0, 4096);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < sample.size(); ++i) {
        zeros[i % 2] += sample[i] == 0 ? 1 : 0;
    }
    if (3 * (zeros[0] + zeros[1]) > 2 * sample.size()) {
        return {4, zeros[0] > zeros[1]};
    }
    return {4 * (zeros[0] + zeros[1]) > sample.size() ? 2U : 1U, zeros[0] > zeros[1]};
}

class Decoder {
public:
    explicit Decoder(std::string_view bytes) : rest_(bytes), encoding_(detect_encoding(bytes)) {}

    [[nodiscard]] bool done() const { return rest_.size() < encoding_.unit_bytes; }
    [[nodiscard]] bool ends_mid_character() const { return done() && !rest_.empty(); }

    char32_t next() {
        const char32_t first = unit();
        if (encoding_.unit_bytes == 1) {
            return first < 0x80 ? first : after_lead_byte(first);
        }
        if (first >= 0xD800 && first < 0xDC00 && !done()) {
            const std::string_view before = rest_;
            if (const char32_t second = unit(); second >= 0xDC00 && second < 0xE000) {
                return 0x10000 + ((first - 0xD800) << 10) + (second - 0xDC00);
            }
            rest_ = before;
        }
        return first;
    }

private:
    char32_t unit() {
        char32_t value = 0;
        for (std::size_t i = 0; i < encoding_.unit_bytes; ++i) {
            const std::size_t at = encoding_.big_endian ? i : encoding_.unit_bytes - 1 - i;
            value = value << 8 | static_cast<unsigned char>(rest_[at]);
        }
        rest_.remove_prefix(encoding_.unit_bytes);
        return value;
    }

    /// A byte that starts no UTF-8 sequence is Latin-1. Only titles and names can hold one.
    char32_t after_lead_byte(char32_t lead) {
        const std::size_t more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
        const std::string_view tail = rest_.substr(0, more);
        if (lead < 0xC2 || lead > 0xF4 || tail.size() < more ||
            !std::all_of(tail.begin(), tail.end(), [](char c) { return (c & 0xC0) == 0x80; })) {
            return lead;
        }
        char32_t code = lead & (0x3FU >> more);
        for (const char c : tail) {
            code = code << 6 | static_cast<char32_t>(c & 0x3F);
        }
        rest_.remove_prefix(more);
        return code;
    }

    std::string_view rest_;
    Encoding encoding_;
};

void append_plain(std::string& text, char32_t code) {
    switch (code) {
        case 0x1A:    // DOS's end of file
        case 0x200B:  // Zero-width space
        case 0xFEFF:  // Byte-order mark
            return;
        case '\f':
        case 0xA0:
        case 0x2009:
        case 0x202F:
        case 0x3000:
            text += ' ';
            return;
        case 0x2013:
        case 0x2212:
            text += '-';
            return;
        case 0x201C:
        case 0x201D:
            text += '"';
            return;
        default:
            append_utf8(text, code);
    }
}

void append_exact(std::string& text, char32_t code) {
    if (code != 0x1A && code != 0xFEFF) {
        append_utf8(text, code);
    }
}

template <auto Append>
std::string decoded(std::string_view bytes) {
    std::string text;
    text.reserve(bytes.size());
    Decoder decoder(bytes);
    std::size_t line = 1;
    // Any number of '\r' before a '\n' is one line end; '\r' alone is one too.
    std::size_t returns = 0;
    while (!decoder.done()) {
        const char32_t code = decoder.next();
        if (code == '\r') {
            ++returns;
            continue;
        }
        const std::size_t line_ends = code == '\n' ? 1 : returns;
        returns = 0;
        if (line_ends > 0) {
            text.append(line_ends, '\n');
            line += line_ends;
        }
        if (code == 0) {
            fail_at(line, "this is not a text file; export the model as text");
        }
        if (code != '\n') {
            Append(text, code);
        }
    }
    if (decoder.ends_mid_character()) {
        fail_at(line + returns, "the file is cut short in the middle of a character");
    }
    return text;
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path) {
    const auto check_size = [](std::uintmax_t size) {
        if (size > limits::current(limits::Kind::file_bytes)) {
            fail(ErrorCode::limit_exceeded, "the file is larger than the limit of {} bytes",
                 limits::current(limits::Kind::file_bytes));
        }
    };
    std::error_code error;
    if (std::filesystem::is_directory(path, error)) {
        fail(ErrorCode::io_failure, "cannot read it: it is a folder");
    }
    std::string bytes;
    std::ifstream file(path, std::ios::binary);
    if (const std::uintmax_t size = std::filesystem::file_size(path, error); !error) {
        check_size(size);
        bytes.resize(size);
        bytes.resize(static_cast<std::size_t>(file.read(bytes.data(), std::ssize(bytes)).gcount()));
    }
    std::array<char, 1 << 16> block{};
    while (file.read(block.data(), block.size()) || file.gcount() > 0) {
        check_size(bytes.size() + static_cast<std::size_t>(file.gcount()));  // A pipe has no size.
        bytes.append(block.data(), static_cast<std::size_t>(file.gcount()));
    }
    if (!file.eof()) {
        fail(ErrorCode::io_failure, "cannot read it: {}", std::generic_category().message(errno));
    }
    return bytes;
}

void append_utf8(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    const bool printable = code >= 0xA0 && code <= 0x10FFFF && (code < 0xD800 || code >= 0xE000);
    code = printable ? code : 0xFFFD;
    const int more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>((0xFF80U >> more & 0xFF) | code >> (6 * more));
    for (int shift = 6 * (more - 1); shift >= 0; shift -= 6) {
        text += static_cast<char>(0x80 | (code >> shift & 0x3F));
    }
}

std::string exact_text_of(std::string_view bytes) {
    return decoded<append_exact>(bytes);
}

std::string utf8_of(std::string_view bytes) {
    std::string text;
    for (Decoder decoder(bytes); !decoder.done();) {
        append_utf8(text, decoder.next());
    }
    return text;
}

std::string read_text(const std::filesystem::path& path) {
    return decoded<append_plain>(read_bytes(path));
}

std::string read_exact_text(const std::filesystem::path& path) {
    return decoded<append_exact>(read_bytes(path));
}

bool Lines::next() {
    cancellation_point();
    if (rest_.empty()) {
        return false;
    }
    line_ = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(rest_.size(), line_.size() + 1));
    ++number_;
    return true;
}

}  // namespace patchloom
