#include "viewer/opening.hpp"

namespace patchloom::demo {

Opening::Opening(const Document::Source& source) : path_(source.path) {
    const cad::ReadOptions watching{.progress = [this](double share) { progress_ = share; },
                                    .cancel = &is_cancelled_,
                                    .on_parts =
                                        [this](std::span<const Part> more) {
                                            const std::scoped_lock lock(mutex_);
                                            parts_.insert(parts_.end(), more.begin(), more.end());
                                        }};
    result_ =
        std::async(std::launch::async, [source, watching] { return Document(source, watching); });
}

// Each preview is a new scene. With half as many parts again each time, they all together cost no
// more than three of the whole.
std::optional<Assembly> Opening::take_preview() {
    const std::scoped_lock lock(mutex_);
    if (2 * parts_.size() <= 3 * shown_) {
        return std::nullopt;
    }
    shown_ = parts_.size();
    return Assembly{parts_, 1e-3};
}

}  // namespace patchloom::demo
