#pragma once

#include <atomic>

#include "core/failure.hpp"

namespace patchloom {

/// How a long job is to be run.
struct Work {
    unsigned threads = 0;                       ///< 0 for one on each core.
    const std::atomic<bool>* cancel = nullptr;  ///< Another thread may set it.

    void stop_if_cancelled() const {
        cancellation_point();
        if (cancel != nullptr && cancel->load(std::memory_order_relaxed)) {
            fail(ErrorCode::cancelled, "it was cancelled");
        }
    }
};

}  // namespace patchloom
