#pragma once

#include "support/checks.hpp"

namespace patchloom::test {

/// For as long as it lives.
class LoweredLimit {
public:
    LoweredLimit(limits::Kind kind, std::uint64_t value)
        : kind_(kind), before_(limits::current(kind)) {
        ok(limits::adjust(kind, value));
    }
    LoweredLimit(const LoweredLimit&) = delete;
    LoweredLimit& operator=(const LoweredLimit&) = delete;
    ~LoweredLimit() { static_cast<void>(limits::adjust(kind_, before_)); }

private:
    limits::Kind kind_;
    std::uint64_t before_;
};

}  // namespace patchloom::test
