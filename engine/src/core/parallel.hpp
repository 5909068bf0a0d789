#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "patchloom/core/progress.hpp"

namespace patchloom {

/// `requested`, or the number of cores if that is 0.
unsigned thread_count(unsigned requested);

/// Calls work(first, last) on runs of at most `grain` items that cover [0, count), from up to
/// `threads` threads, the caller among them. The first exception stops the rest and is rethrown.
void parallel_for(std::size_t count, std::size_t grain, unsigned threads,
                  const std::function<void(std::size_t, std::size_t)>& work,
                  const Progress& progress = {});

/// Calls job(i, threads, progress) for jobs of unlike weight that can each use threads of their
/// own. One that is too heavy to share out evenly gets them all; the rest run side by side, with
/// one each. Only the first kind is given a Progress of its own, since only it is on the calling
/// thread.
void parallel_jobs(std::span<const std::size_t> weights, unsigned threads,
                   const std::function<void(std::size_t, unsigned, const Progress&)>& job,
                   const Progress& progress = {});

/// Runs both, at once if there is a core to spare. If both throw, the first one's exception wins.
void side_by_side(const std::function<void()>& first, const std::function<void()>& second);

}  // namespace patchloom
