"""Pictures as rows of (red, green, blue)."""

import struct
import zlib


def predicted(kind, left, above, corner):
    if kind == 4:
        return min((left, above, corner), key=lambda near: abs(left + above - corner - near))
    return (0, left, above, (left + above) // 2)[kind]


def read_png(path):
    data, at, stream = path.read_bytes(), 8, b""
    width, height, _, colour_type = struct.unpack(">IIBB", data[16:26])
    while at < len(data):
        (length,) = struct.unpack_from(">I", data, at)
        chunk = data[at + 4 : at + 8 + length]
        assert struct.unpack_from(">I", data, at + 8 + length) == (zlib.crc32(chunk),)
        stream += chunk[4:] if chunk.startswith(b"IDAT") else b""
        at += length + 12
    raw, step = zlib.decompress(stream), {2: 3, 6: 4}[colour_type]
    size = step * width + 1
    rows, above = [], bytes(size + step)
    for start in range(0, height * size, size):
        row = bytearray(step) + raw[start + 1 : start + size]
        for i in range(step, len(row)) if raw[start] else ():
            row[i] = (row[i] + predicted(raw[start], row[i - step], above[i], above[i - step])) % 256
        rows.append(list(zip(*(row[step + channel :: step] for channel in range(3)))))
        above = row
    return rows


def read_xwd(path):
    """Xvfb's screen, at a depth of 24."""
    data = path.read_bytes()
    header = struct.unpack_from(">25I", data)
    first, size = header[0] + 12 * header[19], header[12]
    lines = (data[first + y * size : first + (y + 1) * size] for y in range(header[5]))
    return [list(zip(line[2::4], line[1::4], line[0::4])) for line in lines]
