#pragma once

#include "patchloom/gpu/live_scene.hpp"
#include "viewer/inspection.hpp"

namespace patchloom::demo {

/// Gives the instances of a scene the places, marks and colours that an inspection asks for.
class PartDresser {
public:
    /// The scene was made from the inspected assembly, with colours or without.
    PartDresser(const gpu::LiveScene& scene, bool has_colours);

    /// Throws Stopped.
    void dress(gpu::LiveScene& scene, const Inspection& inspection);

private:
    std::vector<gpu::SceneInstance> plain_;
    bool has_colours_;
    std::optional<gpu::PrototypeHandle>
        highlighted_;  // A copy, with the selected face in its colour.
    std::pair<std::uint64_t, bool> dressed_for_{};
};

}  // namespace patchloom::demo
