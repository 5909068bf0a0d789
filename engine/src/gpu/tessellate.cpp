#include "patchloom/gpu/tessellate.hpp"

#include <algorithm>

#include "core/failure.hpp"
#include "gpu/downloader.hpp"
#include "gpu/live/live_state.hpp"
#include "gpu/surface_state.hpp"
#include "mesh/trim/cut_plan.hpp"

namespace patchloom::gpu {
namespace {

// Small beside any large mesh, and still enough to fill a GPU.
constexpr VkDeviceSize streamed_batch_bytes = VkDeviceSize{8} << 20;

/// Where consecutive parts of the plan lie in the mesh, as if they were one.
MeshPatch place_of(std::span<const MeshPatch> parts, const Mesh& mesh) {
    MeshPatch place = mesh.patches[parts.front().piece - mesh.patches.front().piece];
    place.vertex_count = vertex_count(parts);
    place.triangle_count = triangle_count(parts);
    return place;
}

/// Evaluates a plan in small batches, and fetches each.
class BatchRunner {
public:
    BatchRunner(Device& device, const Tessellator& tessellator, const PatchSet& set,
                const Planned& planned)
        : engine_(*detail::Access::engine(tessellator)),
          downloader_(device, engine_),
          maker_(engine_, set, planned) {}

    [[nodiscard]] std::vector<std::span<const MeshPatch>> batches() const {
        return maker_.divide(
            std::min(engine_.capabilities().max_binding_bytes, streamed_batch_bytes));
    }

    void run(std::span<const MeshPatch> parts, Mesh& mesh) {
        const DeviceBatch batch = maker_.make(parts);
        download(downloader_, batch, {0, 0}, place_of(parts, mesh), mesh,
                 [&](VkCommandBuffer commands) {
                     record_passes(engine_.vk(), commands, {&batch, 1}, Passes::all);
                 });
    }

private:
    Engine& engine_;
    Downloader downloader_;
    BatchMaker maker_;
};

}  // namespace

Result<Mesh> tessellate(Device& device, const Tessellator& tessellator, const PatchSet& set,
                        const TessellationOptions& options) {
    return guarded<Mesh>([&] {
        const Planned planned = make_plan(set, options);
        BatchRunner runner(device, tessellator, set, planned);
        Mesh mesh = allocate_mesh(planned.plan, set.origin(), planned.plan->parts);
        for (const auto parts : runner.batches()) {
            runner.run(parts, mesh);
            if (options.progress) {
                options.progress((parts.back().piece + 1.0) /
                                 static_cast<double>(mesh.patches.size()));
            }
        }
        return cutting::with_warnings(set, std::move(mesh));
    });
}

Status stream(Device& device, const Tessellator& tessellator, const PatchSet& set,
              const Mesh& planned, const BatchSink& sink) {
    return guarded<Done>([&] {
        const Planned whole = plan_behind(set, planned);
        BatchRunner runner(device, tessellator, set, whole);
        for (const auto parts : runner.batches()) {
            Mesh batch = allocate_mesh(whole.plan, set.origin(), parts);
            runner.run(parts, batch);
            sink(batch);
        }
        return Done{};
    });
}

Result<Mesh> read_back(Device& device, const Surface& surface, std::uint32_t first_piece,
                       std::uint32_t piece_count) {
    return guarded<Mesh>([&] {
        const detail::SurfaceState& state = detail::Access::state(surface);
        const std::span all(state.plan->parts);
        if (piece_count == 0 || first_piece >= all.size() ||
            piece_count > all.size() - first_piece) {
            fail(ErrorCode::invalid_argument, "a surface of {} pieces has no {} from number {}",
                 all.size(), piece_count, first_piece);
        }
        const auto continues = [&](std::uint32_t piece) {
            return piece < all.size() && state.plan->extras_of(piece).continues_face;
        };
        for (; continues(first_piece); --first_piece) {
            ++piece_count;
        }
        while (continues(first_piece + piece_count)) {
            ++piece_count;
        }
        Downloader downloader(device, *state.engine);
        Mesh mesh = allocate_mesh(state.plan, state.origin, all.subspan(first_piece, piece_count));
        for (const DeviceBatch& batch : state.batches) {
            const Batch& output = batch.output();
            const std::uint32_t first = std::max(first_piece, output.first_piece);
            const std::uint32_t end =
                std::min(first_piece + piece_count, output.first_piece + output.piece_count);
            if (first < end) {
                const MeshPatch& start = all[output.first_piece];
                download(downloader, batch,
                         {all[first].first_vertex - start.first_vertex,
                          all[first].first_triangle - start.first_triangle},
                         place_of(all.subspan(first, end - first), mesh), mesh);
            }
        }
        return mesh;
    });
}

Result<Mesh> read_back(Device& device, const LiveSurface& surface, const FrameReport& report) {
    return guarded<Mesh>([&] {
        const detail::LiveState& state = detail::Access::state(surface);
        Downloader downloader(device, *state.engine);
        return download_frame(downloader, state.buffers->writer, report);
    });
}

}  // namespace patchloom::gpu
