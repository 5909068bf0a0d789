#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace patchloom {

constexpr std::uint64_t hash_combine(std::uint64_t hash, std::uint64_t value) {
    hash = (hash ^ value) * 0x9E3779B97F4A7C15ULL;
    return hash ^ (hash >> 29);
}

/// An open-addressed hash table of indices into an array that the caller owns, so that it costs a
/// few bytes an entry. Several entries may share a hash.
class IndexTable {
public:
    /// No more than `capacity` entries may be inserted, each an index below `index_limit`.
    IndexTable(std::size_t capacity, std::size_t index_limit)
        : slots_(capacity + 3 * capacity / 4 + 2, empty),
          index_bits_(std::bit_ceil(index_limit + 1) - 1) {}
    explicit IndexTable(std::size_t capacity) : IndexTable(capacity, capacity) {}

    template <class Matches>
    [[nodiscard]] std::optional<std::uint32_t> find(std::uint64_t hash,
                                                    const Matches& matches) const {
        const std::uint32_t tag = tag_of(hash);
        for (std::size_t slot = home(hash); slots_[slot] != empty; slot = after(slot)) {
            if ((slots_[slot] ^ tag) <= index_bits_ && matches(slots_[slot] ^ tag)) {
                return slots_[slot] ^ tag;
            }
        }
        return std::nullopt;
    }

    void insert(std::uint64_t hash, std::uint32_t index) {
        std::size_t slot = home(hash);
        while (slots_[slot] != empty) {
            slot = after(slot);
        }
        slots_[slot] = tag_of(hash) | index;
    }

    /// A hint that this hash will soon be sought.
    void prefetch([[maybe_unused]] std::uint64_t hash) const {
#ifdef __GNUC__
        __builtin_prefetch(&slots_[home(hash)]);
#endif
    }

private:
    static constexpr std::uint32_t empty = ~0U;

    [[nodiscard]] std::size_t home(std::uint64_t hash) const {
        return (hash_combine(hash, 0) & 0xFFFFFFFF) * slots_.size() >> 32;  // Lemire's reduction.
    }
    [[nodiscard]] std::size_t after(std::size_t slot) const {
        return slot + 1 < slots_.size() ? slot + 1 : 0;
    }

    /// More of the hash, in the bits that an index leaves free. It spares most calls of `matches`.
    [[nodiscard]] std::uint32_t tag_of(std::uint64_t hash) const {
        return static_cast<std::uint32_t>(hash_combine(hash, 0) >> 32 & ~index_bits_);
    }

    std::vector<std::uint32_t> slots_;
    std::uint64_t index_bits_;
};

}  // namespace patchloom
