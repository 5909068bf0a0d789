// The engine's promises, as checks that anyone can run on their own device.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "support/gpu.hpp"

namespace patchloom::demo {

struct Finding {
    bool holds = false;
    std::string measured;
};

struct Promise {
    std::string name;
    std::function<Finding(Gpu&)> check;  ///< It may throw. The device needs a frame in flight.
    std::optional<std::string> lack{};   ///< What the device would need to run it.
};

std::vector<Promise> promises_for(const gpu::Context& context);

}  // namespace patchloom::demo
