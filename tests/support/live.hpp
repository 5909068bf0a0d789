#pragma once

#include <functional>

#include "support/cameras.hpp"
#include "support/checks.hpp"
#include "support/validated_gpu.hpp"

namespace patchloom::test {

inline gpu::View view_of(const glm::dmat4& view_projection, float pixels = 0.5F) {
    return {view_projection, {400, 400}, pixels};
}

inline const gpu::View whole_view = view_of(perspective() * looking({9, -6, 5}));

struct Frame {
    Mesh mesh;
    gpu::FrameReport report;
};

class Live {
public:
    /// Of a PatchSet or a Deformable.
    template <class Model>
    explicit Live(const Model& model, const gpu::LiveOptions& options = {},
                  const gpu::Tessellator& tessellator = tessellators()[0])
        : surface(ok(gpu::LiveSurface::create(tessellator, model, options))) {
        ok(shared_device().run([&](VkCommandBuffer commands) { surface.record_upload(commands); }));
    }

    Frame frame(
        const gpu::View& view,
        const std::function<void(VkCommandBuffer)>& first = [](VkCommandBuffer) {}) const {
        ok(shared_device().run([&](VkCommandBuffer commands) {
            first(commands);
            ok(surface.record(commands, 0, view));
        }));
        return {ok(gpu::read_back(shared_device(), surface, surface.report(0))), surface.report(0)};
    }

    gpu::LiveSurface surface;
};

inline MeshReport check_solid(const Mesh& mesh) {
    const MeshReport report = ok(inspect(mesh));
    CHECK(report.closed());
    CHECK(report.zero_area_triangles + report.bad_vertices + report.non_manifold_edges +
              report.triangles_against_normals ==
          0);
    CHECK(report.volume > 0);
    return report;
}

}  // namespace patchloom::test
