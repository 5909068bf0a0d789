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
    [[nodiscard]] double progress() const;

    /// It has been read, and the whole is not too much to show next.
    [[nodiscard]] bool is_done(std::chrono::milliseconds patience = {}) const;

    /// Once it is done. Throws Stopped, if it failed.
    Document take() { return result_.get(); }

    /// The first parts, when enough are new to be worth showing.
    std::optional<Assembly> take_preview();

private:
    void add(std::span<const Part> instances);
    [[nodiscard]] std::size_t parts_for_next_preview() const;

    std::filesystem::path path_;
    std::atomic<bool> is_cancelled_ = false;
    std::atomic<double> progress_ = 0;
    mutable std::mutex mutex_;
    std::vector<Part> parts_;
    std::vector<std::size_t> patches_;  // Of the shapes up to each part's, and that one.
    std::size_t shown_ = 0;
    std::future<Document> result_;  // Last, so that its thread ends before the rest goes.
};

}  // namespace patchloom::demo
