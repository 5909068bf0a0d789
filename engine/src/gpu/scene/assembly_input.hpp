#pragma once

#include "gpu/scene/scene_state.hpp"

namespace patchloom::gpu {

PrototypeHandle add_prototype(detail::SceneState& scene, const PrototypeInput& input,
                              const std::string& name = {});

/// As LiveScene::add. On failure it takes out again what it had added.
std::vector<InstanceHandle> add_assembly(detail::SceneState& scene, const Assembly& assembly,
                                         std::uint32_t first_id);

}  // namespace patchloom::gpu
