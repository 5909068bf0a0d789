#pragma once

#include "patchloom/gpu/tessellate.hpp"

namespace patchloom::test {

/// Under the validation layer, whose first message ends the process with a failure.
/// Throws if there is no device.
gpu::Device open_validated_device();

/// One such device for all tests.
gpu::Device& shared_device();

/// On that device: one as it is, and one as if it were the least discrete one, with staging and
/// short dispatches.
const std::vector<gpu::Tessellator>& tessellators();

/// With three frames in flight, which live scenes need.
const gpu::Tessellator& scene_tessellator();

// Whether the shared device has what a test, or a part of one, needs. If not, they name the test on
// standard error and in the file PATCHLOOM_NOT_RUN.
bool can_run(gpu::Pipeline pipeline);
bool can_trace();

/// A pipeline, and whether its spacing is fractional.
struct Way {
    gpu::Pipeline pipeline;
    bool fractional_spacing = false;
};

/// Those that can run.
std::vector<gpu::Pipeline> pipelines_here();
std::vector<Way> ways_here();

}  // namespace patchloom::test
