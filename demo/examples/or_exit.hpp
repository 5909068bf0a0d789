#pragma once

#include <cstdlib>
#include <iostream>

#include <patchloom/core/result.hpp>

template <class T>
T or_exit(patchloom::Result<T> result) {
    if (!result) {
        std::cerr << result.error().describe() << '\n';
        std::exit(1);
    }
    return *std::move(result);
}
