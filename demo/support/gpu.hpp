#pragma once

#include "patchloom/gpu/tessellate.hpp"
#include "support/must.hpp"
#include "support/pipeline_cache.hpp"

namespace patchloom::demo {

/// A device of the program's own, and the pipelines on it.
struct Gpu {
    explicit Gpu(gpu::Device opened)
        : device(std::move(opened)),
          cache(device.context()),
          tessellator(must(gpu::Tessellator::create(cache.context()))) {}

    gpu::Device device;
    PipelineCache cache;
    gpu::Tessellator tessellator;
};

}  // namespace patchloom::demo
