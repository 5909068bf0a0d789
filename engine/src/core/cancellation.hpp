// Stops a long call from outside, as Ctrl-C does in Python. The flag belongs to the thread, and
// parallel_for hands it on to its helpers, so it reaches every step without being a parameter of
// each.
#pragma once

#include <atomic>
#include <exception>

namespace patchloom {

/// It is no Failure, so code that leaves out a bad face or tries another way does not catch it.
struct Cancelled : std::exception {
    [[nodiscard]] const char* what() const noexcept override { return "it was cancelled"; }
};

/// While it lives, setting the flag stops this thread's calls. A null flag never does.
class CancellationScope {
public:
    explicit CancellationScope(const std::atomic<bool>* flag);
    CancellationScope(const CancellationScope&) = delete;
    CancellationScope& operator=(const CancellationScope&) = delete;
    ~CancellationScope();

    static const std::atomic<bool>* current();

private:
    const std::atomic<bool>* outer_;
};

/// Throws Cancelled. It costs a few nanoseconds, so any loop that can run for long calls it.
void cancellation_point();

}  // namespace patchloom
