#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "patchloom/gpu/context.hpp"
#include "patchloom/gpu/output.hpp"
#include "patchloom/mesh/options.hpp"
#include "patchloom/patch/patch_set.hpp"

namespace patchloom::gpu {

namespace detail {
class Engine;
struct SurfaceState;
struct Access;
struct LiveState;
class SceneState;

/// Frees a surface once its frames in flight are over.
struct Retire {
    void operator()(SurfaceState* state) const noexcept;
    void operator()(LiveState* state) const noexcept;
    void operator()(SceneState* state) const noexcept;
};
}  // namespace detail

/// Patches and room for their mesh, on the device. Positions are measured from origin().
class Surface {
public:
    /// One, unless the mesh is larger than a storage binding.
    [[nodiscard]] PATCHLOOM_API std::span<const Batch> batches() const;
    [[nodiscard]] PATCHLOOM_API glm::dvec3 origin() const;
    [[nodiscard]] PATCHLOOM_API Fineness fineness() const;

    /// Draws every batch with the caller's pipeline, as a triangle list. Binds the vertices as
    /// output.hpp says.
    PATCHLOOM_API void draw(VkCommandBuffer commands) const;

    PATCHLOOM_API Surface(Surface&& other) noexcept;
    PATCHLOOM_API Surface& operator=(Surface&& other) noexcept;
    PATCHLOOM_API ~Surface();

private:
    friend detail::Access;
    explicit Surface(std::unique_ptr<detail::SurfaceState, detail::Retire> state);

    std::unique_ptr<detail::SurfaceState, detail::Retire> state_;
};

struct TessellatorOptions {
    /// Of your frame loop, up to 64. A surface may then be destroyed or resized at any time, since
    /// its memory is freed only that many calls of begin_frame() later. With 0 it is freed at once.
    std::uint32_t frames_in_flight = 0;

    // The rest let tests take, on any device, the paths that others need.
    VkDeviceSize max_batch_bytes = 0;       ///< Lowers the limit on a binding, down to one piece.
    std::uint32_t max_dispatch_groups = 0;  ///< Lowers the limit on a dispatch.
    bool force_staging = false;             ///< Never maps the device's own memory.
    bool force_hardware_shape = false;      ///< Shares work out as for a GPU, on software too.
};

/// The compute pipelines. It never submits or waits. Any thread may call it, and copies share
/// their pipelines, which are compiled when a surface first needs them. Keep one copy until the
/// device has finished all that was recorded.
class Tessellator {
public:
    PATCHLOOM_API static Result<Tessellator> create(const Context& context,
                                                    const TessellatorOptions& options = {});

    /// Call once a frame, after waiting for the frame that was frames_in_flight before. Returns
    /// which of the frames in flight this is.
    PATCHLOOM_API std::uint32_t begin_frame() const;

    /// All the memory that it and its surfaces hold on the device, with any that waits for frames
    /// in flight. With Context::allocator, the sizes of the buffers that it has asked for.
    [[nodiscard]] PATCHLOOM_API VkDeviceSize device_bytes() const;

    /// What create_surface would need of OutputOptions::buffers.
    [[nodiscard]] PATCHLOOM_API Result<OutputSizes> output_sizes(
        const PatchSet& set, const TessellationOptions& options = {},
        const OutputOptions& output = {}) const;

    /// Allocates, and copies what it needs from `set`. The buffers hold a mesh once record() has
    /// run.
    [[nodiscard]] PATCHLOOM_API Result<Surface> create_surface(
        const PatchSet& set, const TessellationOptions& options = {},
        const OutputOptions& output = {}) const;

    /// Records the upload and every pass, outside a render pass, for any queue with compute.
    /// Barriers are included: on that queue, earlier commands finish first and later ones see the
    /// mesh. Changes the bound compute pipeline, its descriptor set and the push constants.
    PATCHLOOM_API void record(VkCommandBuffer commands, const Surface& surface) const;

    /// The same for positions, normals and tangents alone. record() must have run before it.
    PATCHLOOM_API void record_vertices(VkCommandBuffer commands, const Surface& surface) const;

private:
    friend detail::Access;
    explicit Tessellator(std::shared_ptr<detail::Engine> engine);

    std::shared_ptr<detail::Engine> engine_;
};

}  // namespace patchloom::gpu
