/* The live scene, on a Vulkan device of your own. The rules of patchloom.h hold here too, and each
 * name stands for one in patchloom/gpu/live_scene.hpp, which says more. docs/embedding.md walks
 * through it.
 *
 * Nothing here submits or waits for the device. One thread at a time may use a scene. Vulkan's own
 * handles are checked only for null.
 */
#pragma once

#include <vulkan/vulkan_core.h>

#include "patchloom/c/patchloom.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The device ---- */

/** Optional features of a device. The library needs none of them. */
enum {
    PATCHLOOM_FEATURE_SCALAR_BLOCK_LAYOUT = 1,
    PATCHLOOM_FEATURE_TESSELLATION_SHADER = 2,
    PATCHLOOM_FEATURE_MULTI_DRAW_INDIRECT = 4, /**< With drawIndirectFirstInstance. */
    PATCHLOOM_FEATURE_MESH_SHADER = 8,
    PATCHLOOM_FEATURE_RAY_QUERY = 16
};

typedef struct patchloom_support {
    size_t struct_size;
    VkPhysicalDeviceFeatures features; /**< Create the device with these two, */
    VkPhysicalDeviceVulkan12Features features_1_2;
    uint32_t enabled;           /**< and it then has these PATCHLOOM_FEATURE bits. */
    uint32_t offered;           /**< More bits, whose extensions you may enable yourself. */
    VkQueueFlags queue_flags;   /**< For the queue that the commands go to. */
    int32_t portability_subset; /**< Vulkan then requires VK_KHR_portability_subset. */
} patchloom_support;

/** Ask before creating the device. It fails with PATCHLOOM_NO_DEVICE if that one will not do. */
PATCHLOOM_API patchloom_status
patchloom_query_support(PFN_vkGetInstanceProcAddr get_instance_proc_addr, VkInstance instance,
                        VkPhysicalDevice physical_device, patchloom_support* support);

/** The last two must be mapped and coherent. */
enum { PATCHLOOM_MEMORY_DEVICE = 0, PATCHLOOM_MEMORY_UPLOAD = 1, PATCHLOOM_MEMORY_DOWNLOAD = 2 };

typedef struct patchloom_context {
    size_t struct_size;
    PFN_vkGetInstanceProcAddr get_instance_proc_addr;
    VkInstance instance; /**< Of Vulkan 1.2 or later. */
    VkPhysicalDevice physical_device;
    VkDevice device;
    VkPipelineCache pipeline_cache; /**< Optional. */
    uint32_t features;         /**< The PATCHLOOM_FEATURE bits that the device was created with. */
    uint32_t frames_in_flight; /**< Of your frame loop, from 1 to 64. */

    /** Give both to make every buffer yourself. `allocation` is yours to use. */
    VkResult (*create_buffer)(const VkBufferCreateInfo* info, int32_t memory, VkBuffer* buffer,
                              void** mapped, void** allocation, void* user);
    void (*destroy_buffer)(VkBuffer buffer, void* allocation, void* user);
    void* user;
} patchloom_context;

/** The compute pipelines. Destroy it, and its scenes, once the device has finished with them. */
typedef struct patchloom_tessellator patchloom_tessellator;

PATCHLOOM_API patchloom_status patchloom_tessellator_create(const patchloom_context* context,
                                                            patchloom_tessellator** made);

/** Call once a frame, after waiting for the frame that was frames_in_flight before. */
PATCHLOOM_API patchloom_status
patchloom_tessellator_begin_frame(const patchloom_tessellator* tessellator, uint32_t* frame);

PATCHLOOM_API void patchloom_tessellator_destroy(patchloom_tessellator* tessellator);

/* ---- The scene ---- */

typedef struct patchloom_scene patchloom_scene;

/** Each goes stale when what it names is removed, and is then refused. 0 names nothing. */
typedef uint64_t patchloom_prototype;
typedef uint64_t patchloom_instance;

enum {
    PATCHLOOM_PIPELINE_COMPUTE = 0,
    PATCHLOOM_PIPELINE_TESSELLATION = 1,
    PATCHLOOM_PIPELINE_MESH = 2
};

enum {
    PATCHLOOM_SCENE_UVS = 1,
    PATCHLOOM_SCENE_IDS = 2,
    PATCHLOOM_SCENE_TANGENTS = 4,
    PATCHLOOM_SCENE_COMPACT = 8,
    PATCHLOOM_SCENE_COLOURS = 16,
    PATCHLOOM_SCENE_FRACTIONAL_SPACING = 32,
    PATCHLOOM_SCENE_RAYS = 64,
    PATCHLOOM_SCENE_EDGES = 128
};

typedef struct patchloom_scene_options {
    size_t struct_size;
    int32_t pipeline;
    uint32_t flags; /**< PATCHLOOM_SCENE bits. */
    uint32_t views; /**< Up to 64. By default, one. */
    VkPipelineStageFlags
        other_readers;      /**< Stages that read the mesh, beyond those that draw it. */
    VkDeviceSize max_bytes; /**< On the device. By default, 1 GiB. */
} patchloom_scene_options;

PATCHLOOM_API patchloom_status patchloom_scene_create(const patchloom_tessellator* tessellator,
                                                      const patchloom_scene_options* options,
                                                      patchloom_scene** made);

/** It may be destroyed while frames are in flight. */
PATCHLOOM_API void patchloom_scene_destroy(patchloom_scene* scene);

/** Adds an instance for each part, with ids counted from `first_id`. `instances` is null, or has
 * room for `capacity` handles, which must be at least the number of parts. */
PATCHLOOM_API patchloom_status patchloom_scene_add_model(patchloom_scene* scene,
                                                         const patchloom_model* model,
                                                         uint32_t first_id,
                                                         patchloom_instance* instances,
                                                         size_t capacity);

/** The whole model as one shape, which is not drawn until it has an instance. */
PATCHLOOM_API patchloom_status patchloom_scene_add_prototype(patchloom_scene* scene,
                                                             const patchloom_model* model,
                                                             patchloom_prototype* made);
PATCHLOOM_API patchloom_status patchloom_scene_replace_prototype(patchloom_scene* scene,
                                                                 patchloom_prototype prototype,
                                                                 const patchloom_model* model);

/** Its instances must have been removed. */
PATCHLOOM_API patchloom_status patchloom_scene_remove_prototype(patchloom_scene* scene,
                                                                patchloom_prototype prototype);

enum { PATCHLOOM_INSTANCE_HIDDEN = 1, PATCHLOOM_INSTANCE_OWN_MATERIAL = 2 };

typedef struct patchloom_instance_info {
    size_t struct_size;
    patchloom_prototype prototype;
    double transform[16]; /**< Affine. All zero stands for the identity. */
    uint32_t id;          /**< The second id of its vertices. */
    uint32_t material;    /**< With PATCHLOOM_INSTANCE_OWN_MATERIAL, the first. */
    uint32_t flags;       /**< PATCHLOOM_INSTANCE bits. */
    uint32_t reserved;    /**< Must be 0. */
} patchloom_instance_info;

PATCHLOOM_API patchloom_status patchloom_scene_add_instance(patchloom_scene* scene,
                                                            const patchloom_instance_info* info,
                                                            patchloom_instance* made);
PATCHLOOM_API patchloom_status patchloom_scene_get_instance(const patchloom_scene* scene,
                                                            patchloom_instance instance,
                                                            patchloom_instance_info* info);
PATCHLOOM_API patchloom_status patchloom_scene_set_instance(patchloom_scene* scene,
                                                            patchloom_instance instance,
                                                            const patchloom_instance_info* info);
PATCHLOOM_API patchloom_status patchloom_scene_remove_instance(patchloom_scene* scene,
                                                               patchloom_instance instance);

/* ---- Each frame ---- */

enum {
    PATCHLOOM_VIEW_NO_CULLING = 1, /**< For shadows, rays or physics. */
    PATCHLOOM_VIEW_CULL_BACK_FACES = 2,
    PATCHLOOM_VIEW_REVERSED_DEPTH = 4, /**< Only an orthographic camera need say so. */
    PATCHLOOM_VIEW_NO_SHARING = 8,
    PATCHLOOM_VIEW_OCCLUSION = 16 /**< The frame then needs its second pass. */
};

typedef struct patchloom_view {
    size_t struct_size;
    float view_projection[16]; /**< From the world, less `origin`, to Vulkan's clip space. */
    float viewport[2];         /**< In pixels. */
    float pixels;              /**< How far apart mesh and surface may look. By default, 0.5. */
    float tolerance;           /**< If set, that distance in the world, in place of pixels. */
    uint32_t level;            /**< If set, the segments along each side, in place of pixels. */
    uint32_t flags;            /**< PATCHLOOM_VIEW bits. */
    double origin[3];          /**< Put it near the eye, and floats keep their detail. */
} patchloom_view;

/** Culls and cuts, outside a render pass, with its barriers. It changes the compute bindings. */
PATCHLOOM_API patchloom_status patchloom_scene_record(patchloom_scene* scene,
                                                      VkCommandBuffer commands, uint32_t frame,
                                                      const patchloom_view* view,
                                                      uint32_t view_number);

/** The depth that the first pass drew. Compute shaders must be able to sample it. */
typedef struct patchloom_depth_image {
    size_t struct_size;
    VkImageView view;
    VkViewport viewport;
    VkImageLayout layout;
    VkFormat format;
    VkSampleCountFlagBits samples;
    uint32_t reserved; /**< Must be 0. */
} patchloom_depth_image;

PATCHLOOM_API patchloom_status
patchloom_scene_record_second_pass(patchloom_scene* scene, VkCommandBuffer commands,
                                   const patchloom_depth_image* depth, uint32_t view_number);

typedef struct patchloom_rays {
    size_t struct_size;
    VkAccelerationStructureKHR structure;
    VkDescriptorSet set; /**< For patchloom/scene_hit.glsl. */
} patchloom_rays;

/** After a view's patchloom_scene_record(), builds or refits its acceleration structures. */
PATCHLOOM_API patchloom_status patchloom_scene_record_rays(patchloom_scene* scene,
                                                           VkCommandBuffer commands, int32_t refit,
                                                           uint32_t view_number,
                                                           patchloom_rays* rays);

/** What your graphics pipelines are made from. It is valid while the scene lives. */
typedef struct patchloom_pipeline_info {
    size_t struct_size;

    /** For a vertex shader that includes patchloom/scene_vertex.glsl. */
    const VkPipelineVertexInputStateCreateInfo* vertex_input;

    /** The tessellation or mesh stages, and their set 0. The compute pipeline has none. */
    size_t stage_count;
    VkPipelineShaderStageCreateInfo stages[3];
    VkDescriptorSetLayout set_layout;

    VkDescriptorSetLayout ray_set_layout;
} patchloom_pipeline_info;

PATCHLOOM_API patchloom_status patchloom_scene_describe_pipeline(const patchloom_scene* scene,
                                                                 patchloom_pipeline_info* info);

typedef struct patchloom_draw_options {
    size_t struct_size;
    uint32_t view_number;
    int32_t both_passes; /**< Otherwise it draws only the pass that was recorded last. */

    /** For tessellation or mesh stages: the layout of the bound pipeline, and another pipeline,
     * with the vertex input, for the shared meshes. That one is left bound. */
    VkPipelineLayout layout;
    VkPipeline shared_pipeline;
} patchloom_draw_options;

/** Inside a render pass, with your pipeline bound. */
PATCHLOOM_API patchloom_status patchloom_scene_draw(const patchloom_scene* scene,
                                                    VkCommandBuffer commands,
                                                    const patchloom_draw_options* options);

enum { PATCHLOOM_EDGES_ALL = 0, PATCHLOOM_EDGES_SHARED = 1, PATCHLOOM_EDGES_OPEN = 2 };

/** The same for the edges of its faces, with a pipeline for line lists. */
PATCHLOOM_API patchloom_status patchloom_scene_draw_edges(const patchloom_scene* scene,
                                                          VkCommandBuffer commands, int32_t which,
                                                          uint32_t view_number);

/** Where a view's cut patches are, as patchloom/gpu/output.hpp lays them out. */
typedef struct patchloom_output {
    size_t struct_size;
    VkDescriptorBufferInfo positions, normals, uvs, ids, tangents, indices;
} patchloom_output;

/** Ask again after each patchloom_scene_record(). */
PATCHLOOM_API patchloom_status patchloom_scene_get_output(const patchloom_scene* scene,
                                                          uint32_t view_number,
                                                          patchloom_output* output);

typedef struct patchloom_report {
    size_t struct_size;
    uint64_t triangles; /**< With those of shared meshes. */
    uint32_t cut_vertices;
    uint32_t cut_triangles;
    uint32_t cut_instances;
    uint32_t shared_instances;
    float coarsening;   /**< How many times the error allowed was multiplied, to fit. */
    int32_t is_settled; /**< 0 if the frame wanted a shared mesh or room that is now being made. */
} patchloom_report;

/** Once the commands recorded for this frame have finished. */
PATCHLOOM_API patchloom_status patchloom_scene_get_report(const patchloom_scene* scene,
                                                          uint32_t frame, uint32_t view_number,
                                                          patchloom_report* report);

/** Waits for the shared meshes that a finished frame asked for, as a still picture may. */
PATCHLOOM_API patchloom_status patchloom_scene_wait_for_meshes(patchloom_scene* scene,
                                                               uint32_t frame);

#ifdef __cplusplus
}
#endif
