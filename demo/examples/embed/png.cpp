#include "png.hpp"

#include <string_view>

namespace {

using Bytes = std::vector<std::uint8_t>;

void put_big_endian(Bytes& out, std::size_t value) {
    for (const int shift : {24, 16, 8, 0}) {
        out.push_back(static_cast<std::uint8_t>(value >> shift));
    }
}

void put_chunk(Bytes& out, std::string_view name, const Bytes& data) {
    put_big_endian(out, data.size());
    out.insert(out.end(), name.begin(), name.end());
    out.insert(out.end(), data.begin(), data.end());
    std::uint32_t crc = ~0U;
    for (const std::uint8_t byte : std::span(out).last(name.size() + data.size())) {
        crc ^= byte;
        for (int bit = 0; bit < 8; ++bit) {
            crc = crc >> 1 ^ (crc & 1) * 0xEDB88320;
        }
    }
    put_big_endian(out, ~crc);
}

}  // namespace

Bytes encode_png(std::span<const std::uint8_t> pixels, std::uint32_t width) {
    const std::size_t row_bytes = std::size_t{4} * width;
    Bytes header;
    put_big_endian(header, width);
    put_big_endian(header, pixels.size() / row_bytes);
    header.insert(header.end(), {8, 6, 0, 0, 0});

    // A zlib stream with one stored block for each row.
    Bytes stream{0x78, 0x01};
    std::size_t sum = 1;
    std::size_t sum_of_sums = 0;
    for (std::size_t at = 0; at < pixels.size(); at += row_bytes) {
        const std::size_t length = row_bytes + 1;
        stream.push_back(at + row_bytes == pixels.size() ? 1 : 0);
        for (const std::size_t part :
             {length, length >> 8, ~length, ~length >> 8, std::size_t{0}}) {
            stream.push_back(static_cast<std::uint8_t>(part));
        }
        stream.insert(stream.end(), &pixels[at], &pixels[at] + row_bytes);
        for (const std::uint8_t byte : std::span(stream).last(length)) {
            sum = (sum + byte) % 65521;
            sum_of_sums = (sum_of_sums + sum) % 65521;
        }
    }
    put_big_endian(stream, sum_of_sums << 16 | sum);

    Bytes file{0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
    put_chunk(file, "IHDR", header);
    put_chunk(file, "IDAT", stream);
    put_chunk(file, "IEND", {});
    return file;
}
