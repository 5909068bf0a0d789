#include "viewer/opening.hpp"

#include <algorithm>

namespace patchloom::demo {

Opening::Opening(const Document::Source& source) : path_(source.path) {
    const cad::ReadOptions watching{.progress = [this](double share) { progress_ = share; },
                                    .cancel = &is_cancelled_,
                                    .on_parts = [this](std::span<const Part> more) { add(more); }};
    result_ =
        std::async(std::launch::async, [source, watching] { return Document(source, watching); });
}

void Opening::add(std::span<const Part> instances) {
    const std::scoped_lock lock(mutex_);
    const std::size_t before = patches_.empty() ? 0 : patches_.back();
    parts_.insert(parts_.end(), instances.begin(), instances.end());
    patches_.resize(parts_.size(),
                    before + (instances.empty() ? 0 : instances[0].patches->patches().size()));
}

// Making a scene takes longer than reading. The first preview takes about a fifth of a second, and
// at this growth they all cost a third of the whole.
std::size_t Opening::parts_for_next_preview() const {
    constexpr std::size_t first_patches = 2000;
    const std::size_t patches = shown_ == 0
                                    ? std::max(first_patches, patches_.empty() ? 0 : patches_[0])
                                    : 4 * patches_[std::min(shown_, patches_.size() - 1)];
    return static_cast<std::size_t>(std::ranges::upper_bound(patches_, patches) - patches_.begin());
}

double Opening::progress() const {
    const std::scoped_lock lock(mutex_);
    return parts_.empty()
               ? 0
               : progress_ * static_cast<double>(shown_) / static_cast<double>(parts_.size());
}

bool Opening::is_done(std::chrono::milliseconds patience) const {
    const bool is_read = result_.wait_for(patience) == std::future_status::ready;
    const std::scoped_lock lock(mutex_);
    return is_read && parts_for_next_preview() == parts_.size();
}

// While the reader is the slower, a preview waits for half as many parts again.
std::optional<Assembly> Opening::take_preview() {
    const std::scoped_lock lock(mutex_);
    const std::size_t count = parts_for_next_preview();
    if (count == parts_.size() && 2 * count <= 3 * shown_) {
        return std::nullopt;
    }
    shown_ = count;
    return Assembly{{parts_.begin(), parts_.begin() + static_cast<std::ptrdiff_t>(count)}, 1e-3};
}

}  // namespace patchloom::demo
