#pragma once

#include "patchloom/gpu/tessellate.hpp"
#include "support/must.hpp"

namespace patchloom::demo {

/// A device of the program's own, and the pipelines on it.
struct Gpu {
    explicit Gpu(gpu::Device opened)
        : device(std::move(opened)),
          tessellator(must(gpu::Tessellator::create(device.context()))) {}

    gpu::Device device;
    gpu::Tessellator tessellator;
};

}  // namespace patchloom::demo
