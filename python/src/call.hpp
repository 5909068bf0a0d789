// How Python calls the library: without the GIL, and so that Ctrl-C stops it.
#pragma once

#include <optional>

#include <nanobind/nanobind.h>

#include "bindings/models.hpp"

namespace patchloom::python {

namespace nb = nanobind;
using bindings::Warnings;

/// Python only notes a signal, and acts on it when the call has returned. So for the length of a
/// call on the main thread, this puts a handler in front of Python's, which also sets a flag.
class InterruptWatch {
public:
    InterruptWatch();
    InterruptWatch(const InterruptWatch&) = delete;
    InterruptWatch& operator=(const InterruptWatch&) = delete;
    ~InterruptWatch();

    /// Null, if Ctrl-C is not for this thread.
    [[nodiscard]] const std::atomic<bool>* flag() const { return flag_; }
    [[nodiscard]] bool was_interrupted() const { return flag_ != nullptr && *flag_; }

private:
    const std::atomic<bool>* flag_ = nullptr;
};

/// Runs Python's handlers of any signals that have come. Throws what they raise.
void handle_signals();

void issue_warnings(const Warnings& warnings);

/// If the program's own handler of SIGINT raises nothing, the work is started again, as Python does
/// with a system call.
template <class Work>
auto call(const Work& work) {
    Warnings warnings;
    std::optional<decltype(work(warnings))> result;
    while (!result) {
        handle_signals();
        warnings = {};
        const InterruptWatch watch;
        const CancellationScope scope(watch.flag());
        const nb::gil_scoped_release released;
        try {
            result.emplace(work(warnings));
        } catch (...) {
            if (!watch.was_interrupted()) {
                throw;
            }
        }
        if (watch.was_interrupted()) {
            result.reset();  // A step that was cut short may have been taken for a bad face.
        }
    }
    issue_warnings(warnings);
    return *std::move(result);
}

/// Files hold names in any encoding, and Python refuses those that are not UTF-8.
nb::str text_out(std::string_view text);

/// Once, as the module is imported.
void prepare_calls();

}  // namespace patchloom::python
