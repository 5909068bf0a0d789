#pragma once

#include <future>

#include "patchloom/gpu/live_scene.hpp"
#include "viewer/document.hpp"

namespace patchloom::demo {

/// Whether a scene that was made with the first will do for the second.
bool will_do(const gpu::SceneOptions& made, const gpu::SceneOptions& wanted);

/// Makes a document's scene on another thread, since a large CAD model takes seconds.
class SceneMaker {
public:
    /// The tessellator must outlive it.
    explicit SceneMaker(const gpu::Tessellator& tessellator) : tessellator_(tessellator) {}

    /// Nothing if it is not ready; then ask again. Throws Stopped.
    std::optional<gpu::LiveScene> take(const Document& document, const gpu::SceneOptions& options);

    [[nodiscard]] bool is_busy() const { return scene_.valid(); }

private:
    const gpu::Tessellator& tessellator_;
    std::uint64_t version_ = 0;
    gpu::SceneOptions options_;
    std::future<Result<gpu::LiveScene>> scene_;
};

}  // namespace patchloom::demo
