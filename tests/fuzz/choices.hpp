#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <string_view>
#include <vector>

#include <glm/vec3.hpp>

namespace patchloom::fuzz {

/// Bytes read as a builder's arguments. Past their end, all is zero.
class Choices {
public:
    explicit Choices(std::string_view bytes) : rest_(bytes) {}

    [[nodiscard]] bool remain() const { return !rest_.empty(); }

    std::uint32_t below(std::uint32_t count) {
        const std::uint32_t byte = remain() ? static_cast<unsigned char>(rest_.front()) : 0;
        rest_.remove_prefix(remain() ? 1 : 0);
        return byte % count;
    }

    bool flag() { return below(2) == 1; }

    /// Mostly sixteenths, which often coincide and line up; sometimes just off one, or absurd.
    double number() {
        constexpr std::array absurd{1e-300,
                                    1e-20,
                                    1e-9,
                                    1e6,
                                    1e20,
                                    1e300,
                                    std::numeric_limits<double>::infinity(),
                                    std::numeric_limits<double>::quiet_NaN()};
        constexpr std::array nudges{1e-15, 1e-11, 1e-7, 1e-4};
        const std::uint32_t byte = below(256);
        if (byte == 128) {
            return absurd[below(absurd.size())];
        }
        const double nudge = byte == 129 ? nudges[below(nudges.size())] : 0;
        return static_cast<std::int8_t>(nudge > 0 ? below(256) : byte) / 16.0 + nudge;
    }

    glm::dvec3 point() { return {number(), number(), number()}; }

    /// In the plane at this height, or by choice anywhere.
    std::vector<glm::dvec3> points(std::size_t count, double height) {
        const bool is_flat = below(4) < 3;
        std::vector<glm::dvec3> made(count);
        for (glm::dvec3& one : made) {
            one = is_flat ? glm::dvec3{number(), number(), height} : point();
        }
        return made;
    }

private:
    std::string_view rest_;
};

}  // namespace patchloom::fuzz
