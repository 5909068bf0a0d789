// Many instances of many shapes, culled and cut on the device each frame, to an error in pixels.
// docs/embedding.md walks through it, and docs/real-time.md says how it works.
#pragma once

#include <string>
#include <vector>

#include "patchloom/gpu/live_surface.hpp"
#include "patchloom/patch/parts.hpp"

namespace patchloom::gpu {

/// Each goes stale when what it names is removed, and is then refused.
struct PrototypeHandle {
    std::uint32_t slot = ~0U;
    std::uint32_t generation = 0;
};

struct InstanceHandle {
    std::uint32_t slot = ~0U;
    std::uint32_t generation = 0;
};

inline constexpr std::uint32_t material_of_patch = ~0U;

struct SceneInstance {
    PrototypeHandle prototype{};

    /// Affine, from the patches' own coordinates to the world. It may mirror and scale unevenly; a
    /// singular one hides the instance.
    glm::dmat4 transform{1};

    std::uint32_t id = 0;                        ///< The second id of its vertices.
    std::uint32_t material = material_of_patch;  ///< Or a colour: the first id of its vertices.
    bool is_shown = true;
};

struct SceneOptions {
    Pipeline pipeline = Pipeline::compute;
    std::uint32_t views = 1;  ///< Each has its own mesh and report. Up to 64.

    /// For all that the scene keeps on the device. It takes only what it needs, and grows.
    VkDeviceSize max_bytes = VkDeviceSize{1} << 30;

    /// The room that each view's mesh starts with. 0 picks a size.
    std::uint32_t first_vertices = 0;

    // The attributes of output.hpp.
    bool uvs = false;
    bool ids = false;
    bool tangents = false;
    bool compact = false;

    /// With ids: the first id of an Assembly's parts is their colour, as packUnorm4x8 packs it, or
    /// 0 if they have none. Otherwise it is the number of the patch.
    bool colours = false;

    bool fractional_spacing = false;  ///< As in LiveOptions, as are the next two.
    bool timestamps = false;
    std::optional<Displacement> displacement{};

    /// Makes the tessellation or mesh stages faster, by building them for the degrees and weights
    /// of the Assembly that the scene is created from. A prototype of another kind is then refused.
    bool specialise_stages = false;

    /// The stages that read a view's mesh, beyond those of draw(). Barriers name no others.
    VkPipelineStageFlags other_readers = 0;

    /// For record_rays(). It needs Context::ray_query and the compute pipeline. Compute and
    /// fragment shaders may trace; name any other stage in other_readers. The acceleration
    /// structures are not counted in max_bytes.
    bool rays = false;

    /// For draw_edges(). It needs the compute pipeline. Shared meshes have no lines, so instances
    /// then take them only where they are under about 32 pixels across.
    bool edges = false;
};

/// An open edge has a face on one side only.
enum class Edges { all, shared, open };

/// The edges of a view's faces, as a line list over the vertices of LiveScene::output().
struct EdgeLines {
    /// A VkDrawIndexedIndirectCommand for the shared, then one for the open.
    BufferRange commands{};

    /// The commands say which of these uint32 are lines, two for each.
    BufferRange indices{};
};

enum class RayUpdate {
    rebuild,

    /// Quicker, and right whatever has changed. Rays slow down as the triangles change from those
    /// of the first refit, which is a full build, as is the first after a rebuild.
    refit,
};

/// For the frame that it was recorded in.
struct RayScene {
    VkAccelerationStructureKHR structure = VK_NULL_HANDLE;  ///< Measured from View::origin.
    VkDescriptorSet set =
        VK_NULL_HANDLE;  ///< For patchloom/scene_hit.glsl. It has the structure too.
};

/// The depth that the first pass drew. It must be readable by compute shaders.
struct DepthImage {
    VkImageView view = VK_NULL_HANDLE;  ///< Of the depth aspect alone, with sampled usage.
    VkImageLayout layout = VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL;
    VkFormat format = VK_FORMAT_D32_SFLOAT;
    VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
    VkViewport viewport{};  ///< That it was drawn with.
};

struct DrawOptions {
    std::uint32_t view = 0;
    bool both_passes = false;  ///< Otherwise it draws only the pass that was recorded last.

    // For tessellation or mesh stages: the layout of the one that is bound, and another, with
    // vertex_input(), for the shared meshes. That one is left bound.
    VkPipelineLayout layout = VK_NULL_HANDLE;
    VkPipeline shared_pipeline = VK_NULL_HANDLE;

    // Turn one off to draw the other alone, and so set other state between them.
    bool cut_patches = true;
    bool shared_meshes = true;
};

struct SceneReport {
    FrameReport cut{};  ///< Of the patches that were cut. Its coarsening is the whole frame's.
    std::uint32_t cut_instances = 0;
    std::uint32_t shared_instances = 0;
    std::uint64_t shared_triangles = 0;

    /// False if the frame wanted a shared mesh or room that the scene will now make.
    bool is_settled = false;

    [[nodiscard]] std::uint64_t triangles() const { return cut.triangles + shared_triangles; }
};

/// Changes take effect in the next frame that is recorded, and frames in flight keep what they had.
/// A call that fails changes nothing. Record calls are for outside a render pass, include their
/// barriers and change the compute bindings. None submits or waits. One thread at a time may use
/// it.
class LiveScene {
public:
    /// The tessellator needs frames_in_flight.
    PATCHLOOM_API static Result<LiveScene> create(const Tessellator& tessellator,
                                                  const SceneOptions& options = {});
    PATCHLOOM_API static Result<LiveScene> create(const Tessellator& tessellator,
                                                  const Assembly& assembly,
                                                  const SceneOptions& options = {});

    /// An instance for each part, with ids counted from `first_id`, and a prototype for each set.
    [[nodiscard]] PATCHLOOM_API Result<std::vector<InstanceHandle>> add(const Assembly& assembly,
                                                                        std::uint32_t first_id = 0);

    /// What add() gave for the assembly that the scene was created from.
    [[nodiscard]] PATCHLOOM_API std::span<const InstanceHandle> parts() const;

    /// Materials are as in OutputOptions. A trimmed face has that of its first patch.
    [[nodiscard]] PATCHLOOM_API Result<PrototypeHandle> add(
        std::shared_ptr<const PatchSet> set, std::span<const std::uint32_t> materials = {});
    [[nodiscard]] PATCHLOOM_API Status replace(PrototypeHandle prototype,
                                               std::shared_ptr<const PatchSet> set,
                                               std::span<const std::uint32_t> materials = {});

    /// As LiveSurface::record_points, with its warning. Its instances then share no meshes, until
    /// it is replaced.
    [[nodiscard]] PATCHLOOM_API Status move_points(PrototypeHandle prototype, std::uint32_t first,
                                                   std::span<const glm::dvec3> points);

    /// It starts at rest. Its stencils are not counted in max_bytes.
    [[nodiscard]] PATCHLOOM_API Result<PrototypeHandle> add(
        const Deformable& model, std::span<const std::uint32_t> materials = {});

    /// As LiveSurface::record_pose. Its instances then share no meshes.
    [[nodiscard]] PATCHLOOM_API Status record_pose(VkCommandBuffer commands,
                                                   PrototypeHandle prototype, std::uint32_t first,
                                                   std::span<const glm::dvec3> points,
                                                   std::span<const double> weights = {});

    /// In place of that, in each frame that the caller's own shader moves the points. It gives the
    /// range that LiveSurface::control_points describes, to be written before the next record().
    [[nodiscard]] PATCHLOOM_API Result<BufferRange> record_control_points(
        VkCommandBuffer commands, PrototypeHandle prototype);

    /// Its instances must have been removed.
    [[nodiscard]] PATCHLOOM_API Status remove(PrototypeHandle prototype);

    [[nodiscard]] PATCHLOOM_API Result<InstanceHandle> add(const SceneInstance& instance);
    [[nodiscard]] PATCHLOOM_API Result<SceneInstance> get(InstanceHandle instance) const;
    [[nodiscard]] PATCHLOOM_API Status set(InstanceHandle instance, const SceneInstance& to);
    [[nodiscard]] PATCHLOOM_API Status remove(InstanceHandle instance);

    /// The three steps below. `frame` is what Tessellator::begin_frame() gave. Record each view at
    /// most once a frame.
    [[nodiscard]] PATCHLOOM_API Status record(VkCommandBuffer commands, std::uint32_t frame,
                                              const View& view, std::uint32_t view_number = 0);

    /// Uploads any changes, and lists the instances, patches and tiles in view, with their rates.
    [[nodiscard]] PATCHLOOM_API Status record_cull(VkCommandBuffer commands, std::uint32_t frame,
                                                   const View& view, std::uint32_t view_number = 0);

    /// Fits them in the budget, and writes the indirect draws.
    [[nodiscard]] PATCHLOOM_API Status record_plan(VkCommandBuffer commands,
                                                   std::uint32_t view_number = 0);

    /// Writes the vertices and indices, in the compute pipeline, and makes all ready to draw.
    [[nodiscard]] PATCHLOOM_API Status record_emit(VkCommandBuffer commands,
                                                   std::uint32_t view_number = 0);

    /// For a view with occlusion, once its first pass is drawn: finds and cuts what that left out
    /// and the depth does not hide. Then draw again.
    [[nodiscard]] PATCHLOOM_API Status record_second_pass(VkCommandBuffer commands,
                                                          const DepthImage& depth,
                                                          std::uint32_t view_number = 0);

    /// With the caller's pipeline bound. Positions are measured from View::origin.
    [[nodiscard]] PATCHLOOM_API Status draw(VkCommandBuffer commands,
                                            const DrawOptions& options = {}) const;

    /// With a pipeline for line lists bound, that has vertex_input(). It draws the edges of the
    /// faces, of all passes so far, from the very vertices of the triangles.
    [[nodiscard]] PATCHLOOM_API Status draw_edges(VkCommandBuffer commands,
                                                  Edges which = Edges::all,
                                                  std::uint32_t view_number = 0) const;

    /// What that draws. Ask again after each record.
    [[nodiscard]] PATCHLOOM_API EdgeLines edge_lines(std::uint32_t view_number = 0) const;

    /// Of all that has been added, the faces that are left out because their trims cross beyond
    /// mending. Each says which, and why.
    [[nodiscard]] PATCHLOOM_API std::span<const std::string> lost_faces() const;

    /// After a view's record(), once: builds acceleration structures of all that it would draw.
    /// Rays go where the camera does not look, so record the view with `cull` off.
    [[nodiscard]] PATCHLOOM_API Result<RayScene> record_rays(VkCommandBuffer commands,
                                                             RayUpdate update = RayUpdate::rebuild,
                                                             std::uint32_t view_number = 0);

    /// Of RayScene::set. Null without SceneOptions::rays.
    [[nodiscard]] PATCHLOOM_API VkDescriptorSetLayout ray_set_layout() const;

    /// For the caller's pipeline, whose vertex shader includes patchloom/scene_vertex.glsl: the
    /// attributes of output.hpp, and an instance's placement. Valid while the scene lives.
    [[nodiscard]] PATCHLOOM_API const VkPipelineVertexInputStateCreateInfo& vertex_input() const;

    /// Each is nothing for the other pipelines.
    [[nodiscard]] PATCHLOOM_API std::optional<TessellationStages> tessellation_stages() const;
    [[nodiscard]] PATCHLOOM_API std::optional<MeshStages> mesh_stages() const;

    /// Once the commands recorded for this frame have finished.
    [[nodiscard]] PATCHLOOM_API SceneReport report(std::uint32_t frame,
                                                   std::uint32_t view_number = 0) const;

    /// The patches that the view cut, as LiveSurface::output(). Ask again after each record.
    [[nodiscard]] PATCHLOOM_API Batch output(std::uint32_t view_number = 0) const;

    /// Shared meshes are made on other threads, as finished frames ask for them. This waits for
    /// those that the frame asked for, as a still picture or a loading screen may.
    [[nodiscard]] PATCHLOOM_API Status wait_for_meshes(std::uint32_t frame);

    PATCHLOOM_API LiveScene(LiveScene&& other) noexcept;
    PATCHLOOM_API LiveScene& operator=(LiveScene&& other) noexcept;
    PATCHLOOM_API ~LiveScene();

private:
    friend detail::Access;
    explicit LiveScene(std::unique_ptr<detail::SceneState, detail::Retire> state);

    std::unique_ptr<detail::SceneState, detail::Retire> state_;
};

}  // namespace patchloom::gpu
