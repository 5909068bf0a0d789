#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "patchloom/gpu/context.hpp"
#include "patchloom/mesh/options.hpp"
#include "patchloom/patch/patch_set.hpp"

namespace patchloom::gpu {

namespace detail {
class Engine;
struct SurfaceState;
struct Access;
}  // namespace detail

struct BufferRange {
    VkBuffer buffer = VK_NULL_HANDLE;
    VkDeviceSize offset = 0;
    VkDeviceSize size = 0;
};

/// The output for consecutive pieces: patches, or parts of those that were split. The buffers may
/// be used as vertex or index buffers, storage buffers and transfer sources. All arrays are tightly
/// packed.
struct Batch {
    std::uint32_t first_piece = 0;
    std::uint32_t piece_count = 0;
    std::uint32_t vertex_count = 0;
    std::uint32_t triangle_count = 0;
    BufferRange positions{};  ///< Three floats, from Surface::origin().
    BufferRange normals{};    ///< Three floats.
    BufferRange uvs{};        ///< Two floats; empty unless asked for.
    BufferRange indices{};    ///< Three uint32 for each triangle, counted within the batch.
};

/// Patches and room for their mesh, on the device. Destroy it only when no command buffer that
/// uses it is pending.
class Surface {
public:
    /// One, unless the mesh is larger than a storage binding.
    [[nodiscard]] std::span<const Batch> batches() const;
    [[nodiscard]] glm::dvec3 origin() const;
    [[nodiscard]] Fineness fineness() const;

    /// Draws every batch with the caller's pipeline, as a triangle list. Binds positions to vertex
    /// binding 0, normals to 1, and (u,v), if there are any, to 2.
    void draw(VkCommandBuffer commands) const;

    Surface(Surface&& other) noexcept;
    Surface& operator=(Surface&& other) noexcept;
    ~Surface();

private:
    friend detail::Access;
    explicit Surface(std::unique_ptr<detail::SurfaceState> state);

    std::unique_ptr<detail::SurfaceState> state_;
};

/// The defaults suit the device. These let tests take, on any device, the paths that others need.
struct TessellatorOptions {
    VkDeviceSize max_batch_bytes =
        0;  ///< Lowers the limit on a binding. It always takes one piece.
    std::uint32_t max_dispatch_groups = 0;  ///< Lowers the limit on a dispatch.
    bool force_staging = false;             ///< Never maps the device's own memory.
    bool force_hardware_shape = false;      ///< Shares work out as for a GPU, on software too.
};

/// The compute pipelines. It never submits or waits. Any thread may call it, and copies share
/// their pipelines, which are compiled when a surface first needs them.
class Tessellator {
public:
    static Result<Tessellator> create(const Context& context,
                                      const TessellatorOptions& options = {});

    /// Allocates, and copies what it needs from `set`. The buffers hold a mesh once record() has
    /// run.
    [[nodiscard]] Result<Surface> create_surface(const PatchSet& set,
                                                 const TessellationOptions& options = {}) const;

    /// Records the upload and every pass, outside a render pass, for any queue with compute.
    /// Barriers are included: on that queue, earlier commands finish first and later ones see the
    /// mesh. Changes the bound compute pipeline, its descriptor set and the push constants.
    void record(VkCommandBuffer commands, const Surface& surface) const;

    /// The same for positions and normals alone. record() must have run before it.
    void record_vertices(VkCommandBuffer commands, const Surface& surface) const;

private:
    friend detail::Access;
    explicit Tessellator(std::shared_ptr<detail::Engine> engine);

    std::shared_ptr<detail::Engine> engine_;
};

}  // namespace patchloom::gpu
