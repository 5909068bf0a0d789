#include "patch/predicates.hpp"

#include <array>
#include <cmath>
#include <limits>

#include <glm/geometric.hpp>

namespace patchloom {
namespace {

constexpr double ulp = std::numeric_limits<double>::epsilon();

/// An exact sum, as doubles of rising size whose bits do not overlap.
class Expansion {
public:
    void add_product(double a, double b) {
        // Rounded here, whatever the compiler may fuse.
        const volatile double rounded = a * b;
        add(std::fma(a, b, -rounded));
        add(rounded);
    }

    [[nodiscard]] int sign() const {
        for (std::size_t i = count_; i-- > 0;) {
            if (parts_[i] != 0) {
                return parts_[i] > 0 ? 1 : -1;
            }
        }
        return 0;
    }

private:
    void add(double carry) {
        for (std::size_t i = 0; i < count_; ++i) {
            const double sum = carry + parts_[i];
            const double taken = sum - carry;
            parts_[i] = (carry - (sum - taken)) + (parts_[i] - taken);
            carry = sum;
        }
        parts_[count_++] = carry;
    }

    std::array<double, 12> parts_{};
    std::size_t count_ = 0;
};

}  // namespace

int side_of(const glm::dvec2& a, const glm::dvec2& b, const glm::dvec2& c) {
    const double left = (b.x - a.x) * (c.y - a.y);
    const double right = (b.y - a.y) * (c.x - a.x);
    if (std::abs(left - right) > 4 * ulp * (std::abs(left) + std::abs(right))) {
        return left > right ? 1 : -1;
    }
    if (left == 0 && right == 0) {  // As along the lines of a grid.
        return 0;
    }
    Expansion area;
    for (const auto& [from, to] : {std::pair(a, b), std::pair(b, c), std::pair(c, a)}) {
        area.add_product(from.x, to.y);
        area.add_product(-from.y, to.x);
    }
    return area.sign();
}

bool is_surely_in_circle(const glm::dvec2& a, const glm::dvec2& b, const glm::dvec2& c,
                         const glm::dvec2& d) {
    const std::array<glm::dvec2, 3> arms{a - d, b - d, c - d};
    double determinant = 0;
    double magnitude = 0;
    for (std::size_t i = 0; i < arms.size(); ++i) {
        const glm::dvec2& p = arms[(i + 1) % 3];
        const glm::dvec2& q = arms[(i + 2) % 3];
        const double lift = glm::dot(arms[i], arms[i]);
        determinant += lift * (p.x * q.y - p.y * q.x);
        magnitude += lift * (std::abs(p.x * q.y) + std::abs(p.y * q.x));
    }
    return determinant > 16 * ulp * magnitude;
}

}  // namespace patchloom
