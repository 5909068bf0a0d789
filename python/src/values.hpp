// Arrays, choices and pickles, on their way to and from Python.
#pragma once

#include <algorithm>
#include <span>

#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "bindings/pickles.hpp"
#include "call.hpp"

namespace patchloom::python {

template <class Scalar, nb::ssize_t... Sizes>
using ArrayIn = nb::ndarray<const Scalar, nb::shape<Sizes...>, nb::c_contig, nb::device::cpu>;
using PointsIn = ArrayIn<double, -1, 3>;
using Triple = std::array<double, 3>;

inline glm::dvec3 point_in(const Triple& point) {
    return {point[0], point[1], point[2]};
}

inline std::optional<glm::dvec3> point_in(const std::optional<Triple>& point) {
    return point ? std::optional(point_in(*point)) : std::nullopt;
}

inline Triple point_out(const glm::dvec3& point) {
    return {point.x, point.y, point.z};
}

/// A view of the caller's own memory.
inline std::span<const glm::dvec3> points_in(const PointsIn& points) {
    return {reinterpret_cast<const glm::dvec3*>(points.data()), points.shape(0)};
}

template <class T>
std::vector<T> copy_of(std::span<const T> items) {
    return {items.begin(), items.end()};
}

template <class Scalar>
std::vector<Scalar> copy_of(const ArrayIn<Scalar, -1>& items) {
    return {items.data(), items.data() + items.size()};
}

template <class Scalar>
using ArrayOut = nb::ndarray<nb::numpy, const Scalar, nb::ndim<2>>;

/// A row for each vector, in memory that `owner` keeps alive.
template <class List>
auto view_of(const List& vectors, nb::handle owner) {
    using Vector = typename List::value_type;
    return ArrayOut<typename Vector::value_type>(
        vectors.data(), {vectors.size(), static_cast<std::size_t>(Vector::length())}, owner);
}

/// The same, of memory that the array takes over.
template <class List>
auto array_of(List vectors) {
    auto own = std::make_unique<List>(std::move(vectors));
    const nb::capsule owner(own.get(),
                            [](void* list) noexcept { delete static_cast<List*>(list); });
    return view_of(*own.release(), owner);
}

/// An enumeration with these names, in its own order.
template <class Enum, std::size_t Count>
void bind_choice(nb::module_& module, const char* name,
                 const std::array<const char*, Count>& names) {
    nb::enum_<Enum> choice(module, name);
    for (std::size_t i = 0; i < Count; ++i) {
        choice.value(names[i], static_cast<Enum>(i));
    }
}

template <class Value>
nb::bytes pickle_of(const Value& value) {
    const std::string bytes = call([&](Warnings&) { return bindings::pickled(value); });
    return nb::bytes(bytes.data(), bytes.size());
}

template <class Value>
Value unpickle(const nb::bytes& bytes, Value (*read)(std::string_view)) {
    const std::string_view view(bytes.c_str(), bytes.size());
    return call([&](Warnings&) { return read(view); });
}

}  // namespace patchloom::python
