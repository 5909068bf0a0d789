// A stencil is a weighted sum of numbered values, which are called slots. Code that is linear in
// its points can be run on stencils in place of points, and so leaves a table that repeats its work
// for any other points.
#pragma once

#include <concepts>

#include "spline/stencil_table.hpp"

namespace patchloom {

class StencilBuilder;

class Stencil {
public:
    Stencil() = default;
    Stencil(StencilBuilder& builder, std::uint32_t slot) : builder_(&builder), terms_{{slot, 1}} {}

    /// In the order of their slots.
    [[nodiscard]] std::span<const Term> terms() const { return terms_; }
    [[nodiscard]] StencilBuilder* builder() const { return builder_; }

    Stencil& operator+=(const Stencil& other) { return add(other, 1); }
    Stencil& operator-=(const Stencil& other) { return add(other, -1); }
    Stencil& operator*=(double factor);

    friend Stencil operator+(Stencil a, const Stencil& b) { return std::move(a += b); }
    friend Stencil operator-(Stencil a, const Stencil& b) { return std::move(a -= b); }
    friend Stencil operator*(Stencil a, double factor) { return std::move(a *= factor); }
    friend Stencil operator*(double factor, Stencil a) { return std::move(a *= factor); }
    friend Stencil operator/(Stencil a, double divisor) { return std::move(a *= 1 / divisor); }

private:
    Stencil& add(const Stencil& other, double sign);

    StencilBuilder* builder_ = nullptr;
    std::vector<Term> terms_;
};

/// Gathers rows. It must stay where it is while any of its stencils lives.
class StencilBuilder {
public:
    explicit StencilBuilder(std::size_t input_count);

    /// Returns the slot that holds the sum, which is an old one if the sum only copies it.
    std::uint32_t add(std::span<const Term> terms);

    /// The inputs, and after them the value of every other slot.
    [[nodiscard]] std::vector<glm::dvec4> evaluate(std::vector<glm::dvec4> inputs) const;

    /// Keeps only the rows that lead to the wanted slots, and renumbers those slots.
    [[nodiscard]] StencilTable finish(std::span<const std::span<std::uint32_t>> wanted) const;

private:
    friend class Recurrence;

    [[nodiscard]] std::vector<bool> rows_leading_to(
        std::span<const std::span<std::uint32_t>> wanted) const;

    StencilRows rows_;
    std::vector<bool> starts_run_;
    int open_recurrences_ = 0;
    std::size_t terms_in_run_ = 0;
};

/// While it lives, new rows form a run. They can then build on each other within one stage.
class Recurrence {
public:
    /// It does nothing for a null builder.
    explicit Recurrence(StencilBuilder* builder);
    Recurrence(const Recurrence&) = delete;
    Recurrence& operator=(const Recurrence&) = delete;
    ~Recurrence();

private:
    StencilBuilder* builder_;
};

// These let one template serve points and stencils.

template <class Point>
inline constexpr bool is_stencil = std::same_as<Point, Stencil>;

/// Gives a stencil a slot of its own, so that what is made from it stays sparse.
template <class Point>
void keep(Point& point) {
    if constexpr (is_stencil<Point>) {
        if (!point.terms().empty()) {
            point = {*point.builder(), point.builder()->add(point.terms())};
        }
    }
}

template <class Point>
[[nodiscard]] Point kept(Point point) {
    keep(point);
    return point;
}

template <class Point>
[[nodiscard]] StencilBuilder* builder_of(const Point& point) {
    if constexpr (is_stencil<Point>) {
        return point.builder();
    }
    return nullptr;
}

template <class Point>
[[nodiscard]] Point blend(const Point& from, const Point& to, double share) {
    return from * (1 - share) + to * share;
}

}  // namespace patchloom
