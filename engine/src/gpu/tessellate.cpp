#include "patchloom/gpu/tessellate.hpp"

#include <algorithm>

#include "core/failure.hpp"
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
            vk.barrier(commands, {VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_ACCESS_MEMORY_WRITE_BIT},
                       {VK_PIPELINE_STAGE_HOST_BIT, VK_ACCESS_HOST_READ_BIT});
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

/// Runs `work`, then copies `parts` of the plan, which lie in this batch, to their place in the
/// mesh.
void download(Downloader& downloader, const Plan& plan, const DeviceBatch& batch,
              std::span<const MeshPatch> parts, Mesh& mesh,
              const std::function<void(VkCommandBuffer)>& work) {
    const Batch& output = batch.output();
    const MeshPatch& batch_start = plan.patches[output.first_patch];
    const MeshPatch& place = mesh.patches[parts.front().patch - mesh.patches.front().patch];
    const VkDeviceSize skipped_vertices = parts.front().first_vertex - batch_start.first_vertex;
    const VkDeviceSize skipped_triangles =
        parts.front().first_triangle - batch_start.first_triangle;

    std::vector<Download> downloads;
    const auto add_vertices = [&](const BufferRange& range, auto& array) {
        if (!array.empty()) {
            const auto target = std::span(array).subspan(place.first_vertex, vertex_count(parts));
            downloads.push_back({&batch.vertices(),
                                 range.offset + skipped_vertices * sizeof(array[0]),
                                 std::as_writable_bytes(target)});
        }
    };
    add_vertices(output.positions, mesh.positions);
    add_vertices(output.normals, mesh.normals);
    add_vertices(output.uvs, mesh.uvs);
    const auto triangles =
        std::span(mesh.triangles).subspan(place.first_triangle, triangle_count(parts));
    if (!triangles.empty()) {
        downloads.push_back({&batch.triangles(), skipped_triangles * sizeof(glm::uvec3),
                             std::as_writable_bytes(triangles)});
    }
    downloader.run(downloads, work);

    const std::uint32_t shift = place.first_vertex - static_cast<std::uint32_t>(skipped_vertices);
    for (glm::uvec3& triangle : triangles) {
        triangle += shift;
    }
}

}  // namespace

Result<Mesh> tessellate(Device& device, const Tessellator& tessellator, const PatchSet& set,
                        const TessellationOptions& options) {
    return guarded<Mesh>([&] {
        Engine& engine = detail::Access::engine(tessellator);
        Downloader downloader(device, engine);
        const Plan plan = make_plan(set, options);
        Mesh mesh = allocate_mesh(plan, plan.patches);
        BatchPacker packer(set, plan);
        const VkDeviceSize max_bytes =
            std::min(engine.capabilities().max_binding_bytes, streamed_batch_bytes);
        for (const auto parts : split_into_batches(set, plan, max_bytes)) {
            const DeviceBatch batch(engine, plan, parts, packer.pack(parts));
            download(downloader, plan, batch, parts, mesh, [&](VkCommandBuffer commands) {
                record_passes(engine.vk(), commands, {&batch, 1}, Passes::all);
            });
            if (options.progress) {
                options.progress((parts.back().patch + 1.0) /
                                 static_cast<double>(plan.patches.size()));
            }
        }
        return mesh;
    });
}

Result<Mesh> read_back(Device& device, const Surface& surface, std::uint32_t first_patch,
                       std::uint32_t patch_count) {
    return guarded<Mesh>([&] {
        const detail::SurfaceState& state = detail::Access::state(surface);
        const std::span all(state.plan.patches);
        if (patch_count == 0 || first_patch >= all.size() ||
            patch_count > all.size() - first_patch) {
            fail(ErrorCode::invalid_argument, "a surface of {} patches has no {} from number {}",
                 all.size(), patch_count, first_patch);
        }
        Downloader downloader(device, *state.engine);
        Mesh mesh = allocate_mesh(state.plan, all.subspan(first_patch, patch_count));
        for (const DeviceBatch& batch : state.batches) {
            const Batch& output = batch.output();
            const std::uint32_t first = std::max(first_patch, output.first_patch);
            const std::uint32_t end =
                std::min(first_patch + patch_count, output.first_patch + output.patch_count);
            if (first < end) {
                download(downloader, state.plan, batch, all.subspan(first, end - first), mesh,
                         [](VkCommandBuffer) {});
            }
        }
        return mesh;
    });
}

}  // namespace patchloom::gpu
