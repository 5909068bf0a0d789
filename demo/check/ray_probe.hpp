#pragma once

#include <vector>

#include "patchloom/gpu/tessellate.hpp"
#include "support/vulkan.hpp"

namespace patchloom::demo {

/// A ray, and what patchloom/scene_hit.glsl says that it hit.
struct ProbeRay {
    glm::vec3 from{0};
    float distance = -1;  ///< In lengths of `way`. It stays so if the ray escapes.
    glm::vec3 way{0};
    std::uint32_t is_front = 0;
    glm::vec3 position{0};
    std::uint32_t instance_id = 0;
    glm::vec3 normal{0};
    std::uint32_t patch_number = 0;
    glm::vec2 uv{0};
    std::uint32_t material = 0;
    std::uint32_t padding = 0;

    [[nodiscard]] bool escaped() const { return distance < 0; }
};

/// Traces rays through a scene that was created with them.
class RayProbe {
public:
    RayProbe(gpu::Device& device, const gpu::LiveScene& scene);

    /// The commands that built `traced` must have been submitted.
    void trace(const gpu::RayScene& traced, std::span<ProbeRay> rays) const;

private:
    gpu::Device& device_;
    Vulkan vulkan_;
    BoundBuffer rays_;
    ProbeRay* mapped_;
    OneBindingSet set_;
    vk::UniquePipelineLayout layout_;
    vk::UniquePipeline pipeline_;
};

/// From near a point inside a closed mesh. A third are aimed at the vertices of its seams, a third
/// between those, and the rest anywhere.
std::vector<ProbeRay> rays_from_inside(const Mesh& mesh, const glm::vec3& inside,
                                       std::size_t count);

}  // namespace patchloom::demo
