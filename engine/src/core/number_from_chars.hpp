// std::from_chars for any number. Apple's standard library lacks it for floating point, so there it
// comes from fast_float, which is also what the others use inside.
#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <type_traits>

#ifdef PATCHLOOM_HAS_FAST_FLOAT
#include <fast_float/fast_float.h>
#endif

namespace patchloom {

template <class Number>
std::from_chars_result number_from_chars(const char* first, const char* last, Number& value) {
#ifdef PATCHLOOM_HAS_FAST_FLOAT
    if constexpr (std::is_floating_point_v<Number>) {
        Number found = 0;
        const auto read = fast_float::from_chars(first, last, found);
        // Its older releases overflow to infinity, and report nothing.
        const bool overflows = std::isinf(found) && std::any_of(first, read.ptr, [](char c) {
                                   return c >= '0' && c <= '9';
                               });
        const std::errc error = overflows ? std::errc::result_out_of_range : read.ec;
        value = error == std::errc() ? found : value;
        return {read.ptr, error};
    } else
#endif
    {
        return std::from_chars(first, last, value);
    }
}

}  // namespace patchloom
