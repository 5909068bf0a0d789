#include "patchloom/gpu/tessellate.hpp"

#include <algorithm>

#include <glm/geometric.hpp>
#include <glm/packing.hpp>

#include "core/failure.hpp"
#include "gpu/live_state.hpp"
#include "gpu/surface_state.hpp"

namespace patchloom::gpu {
namespace {

// Small beside any large mesh, and still enough to fill a GPU.
constexpr VkDeviceSize streamed_batch_bytes = VkDeviceSize{8} << 20;

struct Download {
    const Buffer* source;
    VkDeviceSize offset;
    std::span<std::byte> target;
};

/// Copies device memory to the host, through a staging buffer where it is not mapped.
class Downloader {
public:
    Downloader(Device& device, const Engine& engine) : device_(device), engine_(engine) {
        if (device.context().device != engine.vk().device) {
            fail(ErrorCode::invalid_argument, "the tessellator was made for another device");
        }
    }

    /// One submission runs `work`, then the copies.
    void run(std::span<const Download> downloads,
             const std::function<void(VkCommandBuffer)>& work) {
        const DeviceApi& vk = engine_.vk();
        reserve_staging(downloads);
        std::vector<const std::byte*> readable;
        value_or_fail(device_.run([&](VkCommandBuffer commands) {
            work(commands);
            VkDeviceSize staged = 0;
            for (const Download& download : downloads) {
                if (download.source->mapped() != nullptr) {
                    readable.push_back(download.source->mapped() + download.offset);
                    continue;
                }
                const VkBufferCopy region{download.offset, staged, download.target.size()};
                vk.vkCmdCopyBuffer(commands, download.source->handle(), staging_.handle(), 1,
                                   &region);
                readable.push_back(staging_.mapped() + staged);
                staged += region.size;
            }
            vk.barrier(commands, use::anything, use::host);
        }));
        for (std::size_t i = 0; i < downloads.size(); ++i) {
            std::copy_n(readable[i], downloads[i].target.size(), downloads[i].target.data());
        }
    }

private:
    void reserve_staging(std::span<const Download> downloads) {
        VkDeviceSize bytes = 0;
        for (const Download& download : downloads) {
            bytes += download.source->mapped() == nullptr ? download.target.size() : 0;
        }
        if (bytes > staging_.size()) {
            staging_ = {};
            staging_ = Buffer(engine_, bytes, VK_BUFFER_USAGE_TRANSFER_DST_BIT, Memory::download);
        }
    }

    Device& device_;
    const Engine& engine_;
    Buffer staging_;
};

/// The host's copy of the function in compact_normal.glsl.
glm::vec3 unfolded_normal(std::uint32_t word) {
    const glm::vec2 point = glm::unpackSnorm2x16(word);
    const float z = 1 - std::abs(point.x) - std::abs(point.y);
    const float fold = std::max(-z, 0.0F);
    return glm::normalize(glm::vec3(point.x + (point.x < 0 ? fold : -fold),
                                    point.y + (point.y < 0 ? fold : -fold), z));
}

/// Runs `work`, then copies the vertices and triangles from `from` in the batch to `to` in the
/// mesh.
void download(
    Downloader& downloader, const DeviceBatch& batch, glm::uvec2 from, const MeshPatch& to,
    Mesh& mesh, const std::function<void(VkCommandBuffer)>& work = [](VkCommandBuffer) {}) {
    std::vector<Download> downloads;
    const auto add = [&](const Buffer& source, VkDeviceSize offset, auto target,
                         std::uint32_t skipped) {
        if (!target.empty()) {
            downloads.push_back(
                {&source, offset + skipped * sizeof(target[0]), std::as_writable_bytes(target)});
        }
    };
    const auto add_vertices = [&](const BufferRange& range, auto& array) {
        if (!array.empty()) {
            add(batch.vertices(), range.offset,
                std::span(array).subspan(to.first_vertex, to.vertex_count), from.x);
        }
    };
    add_vertices(batch.output().positions, mesh.positions);
    const bool is_compact = batch.output().normals.size < batch.output().positions.size;
    std::vector<std::uint32_t> folded(is_compact ? to.vertex_count : 0);
    if (is_compact) {
        add(batch.vertices(), batch.output().normals.offset, std::span(folded), from.x);
    } else {
        add_vertices(batch.output().normals, mesh.normals);
    }
    add_vertices(batch.output().uvs, mesh.uvs);
    const auto triangles = std::span(mesh.triangles).subspan(to.first_triangle, to.triangle_count);
    add(batch.triangles(), batch.output().indices.offset, triangles, from.y);
    downloader.run(downloads, work);
    std::ranges::transform(folded, mesh.normals.begin() + to.first_vertex, unfolded_normal);
    for (glm::uvec3& triangle : triangles) {
        triangle += to.first_vertex - from.x;
    }
}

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
        return mesh;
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
        const Batch& output = surface.output();
        if (report.vertices > output.vertex_count || report.triangles > output.triangle_count) {
            fail(ErrorCode::invalid_argument,
                 "this surface's buffers do not hold the mesh of that report");
        }
        Mesh mesh;
        mesh.positions.resize(report.vertices);
        mesh.normals.resize(report.vertices);
        mesh.uvs.resize(output.uvs.size > 0 ? report.vertices : 0);
        mesh.triangles.resize(report.triangles);
        const detail::LiveState& state = detail::Access::state(surface);
        Downloader downloader(device, *state.engine);
        download(downloader, state.buffers->batch, {0, 0},
                 {.vertex_count = report.vertices, .triangle_count = report.triangles}, mesh);
        return mesh;
    });
}

}  // namespace patchloom::gpu
