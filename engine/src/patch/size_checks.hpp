#pragma once

#include <cstdint>

#include "core/failure.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom {

/// Builders call this before they allocate.
inline void check_model_size(std::uint64_t patches, std::uint64_t control_points) {
    if (patches > limits::max_patches) {
        fail(ErrorCode::limit_exceeded, "the model needs {} patches; the limit is {}", patches,
             limits::max_patches);
    }
    if (control_points > limits::max_control_points) {
        fail(ErrorCode::limit_exceeded, "the model needs {} control points; the limit is {}",
             control_points, limits::max_control_points);
    }
}

}  // namespace patchloom
