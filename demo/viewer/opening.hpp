#pragma once

#include <atomic>
#include <chrono>
#include <future>
#include <mutex>

#include "viewer/document.hpp"

namespace patchloom::demo {

/// A file that is being read on another thread. Destroying it cancels that.
class Opening {
public:
    explicit Opening(const Document::Source& source);
    Opening(const Opening&) = delete;
    Opening& operator=(const Opening&) = delete;
    ~Opening() { is_cancelled_ = true; }

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

    /// From 0, which it stays at while the text is parsed, to 1.
    [[nodiscard]] double progress() const { return progress_; }

    [[nodiscard]] bool is_done(std::chrono::milliseconds patience = {}) const {
        return result_.wait_for(patience) == std::future_status::ready;
    }

    /// Once it is done. Throws Stopped, if it failed.
    Document take() { return result_.get(); }

    /// All the parts so far, when enough are new to be worth showing.
    std::optional<Assembly> take_preview();

private:
    std::filesystem::path path_;
    std::atomic<bool> is_cancelled_ = false;
    std::atomic<double> progress_ = 0;
    std::mutex mutex_;
    std::vector<Part> parts_;
    std::size_t shown_ = 0;
    std::future<Document> result_;  // Last, so that its thread ends before the rest goes.
};

}  // namespace patchloom::demo
