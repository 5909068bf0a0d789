// A surface that the device cuts afresh each frame, to an error in pixels. docs/real-time.md tells
// more.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include <glm/mat4x4.hpp>

#include "patchloom/gpu/displacement.hpp"
#include "patchloom/gpu/tessellator.hpp"
#include "patchloom/patch/deformable.hpp"

namespace patchloom::gpu {

enum class Pipeline {
    compute,       ///< Writes vertices and indices to buffers.
    tessellation,  ///< Makes them while drawing. Needs Context::tessellation_shader.
    mesh,          ///< So does this, with just compute's triangles. Needs Context::mesh_shader.
};

struct LiveOptions {
    Pipeline pipeline = Pipeline::compute;

    /// Affine transforms, from the patches measured from PatchSet::origin() to the world. They may
    /// mirror and scale unevenly; a singular one hides its instance. None means one, unmoved.
    std::span<const glm::mat4> instances{};

    /// A frame that needs more is coarsened. 0 picks a size. It is raised to the five for each
    /// instance of each patch that the coarsest mesh may need, and lowered to what the device
    /// binds.
    std::uint32_t max_vertices = 0;

    bool uvs = false;                 ///< Whether to give (u,v).
    bool fractional_spacing = false;  ///< For the tessellation pipeline: vertices slide, not pop.
    bool timestamps = false;          ///< Times the passes, if the device can.
    OutputOptions output{};
    std::optional<Displacement> displacement{};
};

inline constexpr std::uint32_t max_live_level = 512;

struct View {
    /// From the world to Vulkan's clip space. Depth may be reversed.
    glm::mat4 view_projection{1};
    glm::vec2 viewport{0};  ///< In pixels.
    float pixels = 0.5F;    ///< The farthest that mesh and surface may be apart on screen.

    float tolerance = 0;      ///< If set, that distance in the world, in place of pixels.
    std::uint32_t level = 0;  ///< If set, the segments along each side, in place of pixels.
    bool cull = true;         ///< Turn it off for shadows, rays or physics.

    /// The camera to cull and cut for, if it is not the one drawn from.
    std::optional<glm::mat4> cut_for{};

    glm::vec4 parameters{0};                            ///< For the displacement,
    VkDescriptorSet displacement_set = VK_NULL_HANDLE;  ///< as is this, in the compute pipeline.

    /// The point of the world that both cameras, and the mesh, are measured from. Put it near the
    /// eye, and floats keep their detail however far out that is.
    glm::dvec3 origin{0};

    /// Drops the patches of closed shapes that face away, as a renderer that culls back faces
    /// would.
    bool cull_back_faces = false;

    /// Whether an orthographic camera has its near plane at depth 1. A perspective one shows that.
    bool reversed_depth = false;

    // These two are for a LiveScene.
    bool share = true;       ///< Without it, instances take shared meshes only when over budget.
    bool occlusion = false;  ///< The frame is then whole only after record_second_pass().
};

struct PassTimes {
    double bounds_ms = 0;
    double culling_ms = 0;
    double planning_ms = 0;  ///< Edge rates, prefix sums and the indirect commands.
    double vertices_ms = 0;
    double indices_ms = 0;
};

/// In every pipeline, the counts are those that the compute pipeline would have.
struct FrameReport {
    std::uint32_t visible_patches = 0;
    std::uint32_t vertices = 0;
    std::uint32_t triangles = 0;
    std::uint32_t wanted_vertices = 0;  ///< The max_vertices at which the frame is not coarsened.
    float coarsening = 1;               ///< How many times the error allowed was multiplied.
    std::optional<PassTimes> times{};
};

/// For the caller's graphics pipeline: a patch list of one control point, no vertex input, and this
/// layout as set 0. The fragment shader gets the attributes of output.hpp, in world space, at
/// locations that match their bindings; here each optional one brings those before it.
/// Valid while the surface lives.
struct TessellationStages {
    std::array<VkPipelineShaderStageCreateInfo, 3> stages{};  ///< Vertex, control, evaluation.
    VkDescriptorSetLayout set_layout = VK_NULL_HANDLE;
};

/// For the caller's graphics pipeline, likewise. It needs no vertex input or input assembly.
struct MeshStages {
    std::array<VkPipelineShaderStageCreateInfo, 2> stages{};  ///< Task, mesh.
    VkDescriptorSetLayout set_layout = VK_NULL_HANDLE;
};

/// Every record call is for outside a render pass, and includes its barriers: on that queue,
/// earlier commands finish first and later ones see the result. None submits, waits, allocates or
/// reads back.
class LiveSurface {
public:
    /// The points of a trimmed set cannot be moved, and one with a face that cannot be meshed is
    /// refused.
    PATCHLOOM_API static Result<LiveSurface> create(const Tessellator& tessellator,
                                                    const PatchSet& set,
                                                    const LiveOptions& options = {});

    /// Each record() then makes the patches from the model's own points, which start at rest.
    PATCHLOOM_API static Result<LiveSurface> create(const Tessellator& tessellator,
                                                    const Deformable& model,
                                                    const LiveOptions& options = {});

    /// What create() would need of OutputOptions::buffers, and resize() for that max_vertices.
    PATCHLOOM_API static Result<OutputSizes> output_sizes(const Tessellator& tessellator,
                                                          const PatchSet& set,
                                                          const LiveOptions& options = {});

    /// Takes new buffers, and keeps the points and instances as they now are. Ask again for
    /// output(), points() and instances(). On failure nothing changes. It needs
    /// frames_in_flight, and record_upload() before it.
    [[nodiscard]] PATCHLOOM_API Status resize(VkCommandBuffer commands, std::uint32_t max_vertices,
                                              const OutputBuffers& buffers = {});

    /// Once, before the rest. Again, it restores the first points and instances.
    PATCHLOOM_API void record_upload(VkCommandBuffer commands) const;

    /// Moves some of PatchSet::points(). The values are copied into the command buffer.
    ///
    /// Beware: the points must be numbered as in the set that this was created from, and that
    /// cannot be checked here. A set that is built again may number them differently, as a solid
    /// loft does whenever its caps change, and the wrong shape is then drawn with no error. Unless
    /// every net() and curve() of the new set equals the old one's, create a new surface. A
    /// Deformable has no such trouble.
    [[nodiscard]] PATCHLOOM_API Status record_points(VkCommandBuffer commands, std::uint32_t first,
                                                     std::span<const glm::dvec3> points) const;

    /// Moves some of a deformable model's points, likewise. Without weights, they take those that
    /// they have at rest.
    [[nodiscard]] PATCHLOOM_API Status record_pose(VkCommandBuffer commands, std::uint32_t first,
                                                   std::span<const glm::dvec3> points,
                                                   std::span<const double> weights = {}) const;

    [[nodiscard]] PATCHLOOM_API Status record_instances(
        VkCommandBuffer commands, std::uint32_t first, std::span<const glm::mat4> transforms) const;

    /// Bounds, culls, chooses rates and writes the indirect draw, and in the compute pipeline the
    /// mesh. `frame`, modulo frames_in_flight, picks the report. Changes the compute bindings.
    [[nodiscard]] PATCHLOOM_API Status record(VkCommandBuffer commands, std::uint32_t frame,
                                              const View& view) const;

    /// With the caller's pipeline bound. The compute pipeline binds vertices as Surface::draw does,
    /// in world space. The others need `layout`, to bind set 0.
    PATCHLOOM_API void draw(VkCommandBuffer commands,
                            VkPipelineLayout layout = VK_NULL_HANDLE) const;

    /// Once the commands recorded for this frame have finished.
    [[nodiscard]] PATCHLOOM_API FrameReport report(std::uint32_t frame) const;

    /// For the caller's own shaders or copies to write before record(). A point is two vec4 whose
    /// xyz add up to its place from PatchSet::origin(); the second may be zero. An instance is a
    /// mat4.
    [[nodiscard]] PATCHLOOM_API BufferRange points() const;
    [[nodiscard]] PATCHLOOM_API BufferRange instances() const;

    /// A deformable model's points, likewise; otherwise empty. Each is two vec4 that add up to its
    /// x, y, z and weight, in the model's own coordinates.
    [[nodiscard]] PATCHLOOM_API BufferRange control_points() const;

    /// The compute pipeline's buffers; the counts are their capacities.
    [[nodiscard]] PATCHLOOM_API const Batch& output() const;

    /// Each is nothing for the other pipelines.
    [[nodiscard]] PATCHLOOM_API std::optional<TessellationStages> tessellation_stages() const;
    [[nodiscard]] PATCHLOOM_API std::optional<MeshStages> mesh_stages() const;

    PATCHLOOM_API LiveSurface(LiveSurface&& other) noexcept;
    PATCHLOOM_API LiveSurface& operator=(LiveSurface&& other) noexcept;
    PATCHLOOM_API ~LiveSurface();

private:
    friend detail::Access;
    explicit LiveSurface(std::unique_ptr<detail::LiveState, detail::Retire> state);

    std::unique_ptr<detail::LiveState, detail::Retire> state_;
};

}  // namespace patchloom::gpu
