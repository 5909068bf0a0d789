#include "patchloom/core/limits.hpp"

#include <atomic>

#include <fmt/format.h>

namespace patchloom::limits {
namespace {

std::array<std::atomic<std::uint64_t>, adjustable.size()> adjusted;  // 0 is the standard.

}  // namespace

std::uint64_t current(Kind kind) {
    const auto i = static_cast<std::size_t>(kind);
    const std::uint64_t value = adjusted[i].load(std::memory_order_relaxed);
    return value > 0 ? value : adjustable[i].standard;
}

Status adjust(Kind kind, std::uint64_t value) {
    const auto i = static_cast<std::size_t>(kind);
    if (value < 1 || value > adjustable.at(i).highest) {
        return Error{ErrorCode::invalid_argument,
                     fmt::format("the limit on {} runs from 1 to {}", adjustable[i].name,
                                 adjustable[i].highest)};
    }
    adjusted[i] = value;
    return Done{};
}

}  // namespace patchloom::limits
