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
    /// No more than `capacity` entries may be inserted.
    explicit IndexTable(std::size_t capacity)
        : slots_(std::bit_ceil(capacity + capacity / 2 + 2), empty) {}

    template <class Matches>
    [[nodiscard]] std::optional<std::uint32_t> find(std::uint64_t hash,
                                                    const Matches& matches) const {
        for (std::size_t slot = home(hash); slots_[slot] != empty; slot = after(slot)) {
            if (matches(slots_[slot])) {
                return slots_[slot];
            }
        }
        return std::nullopt;
    }

    void insert(std::uint64_t hash, std::uint32_t index) {
        std::size_t slot = home(hash);
        while (slots_[slot] != empty) {
            slot = after(slot);
        }
        slots_[slot] = index;
    }

private:
    static constexpr std::uint32_t empty = ~0U;

    [[nodiscard]] std::size_t home(std::uint64_t hash) const {
        return hash_combine(hash, 0) & (slots_.size() - 1);
    }
    [[nodiscard]] std::size_t after(std::size_t slot) const {
        return (slot + 1) & (slots_.size() - 1);
    }

    std::vector<std::uint32_t> slots_;
};

}  // namespace patchloom
