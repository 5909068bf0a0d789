#include "patchloom/c/live.h"

#include <glm/gtc/type_ptr.hpp>

#include "c/handles.hpp"
#include "patchloom/gpu/live_scene.hpp"

using namespace patchloom;
using namespace patchloom::c;

namespace {

class CallbackAllocator final : public gpu::Allocator {
public:
    explicit CallbackAllocator(const patchloom_context& context) : context_(context) {}

    VkResult create_buffer(const VkBufferCreateInfo& info, gpu::Memory memory,
                           gpu::Allocation& made) override {
        return context_.create_buffer(&info, static_cast<std::int32_t>(memory), &made.buffer,
                                      &made.mapped, &made.handle, context_.user);
    }

    void destroy_buffer(const gpu::Allocation& allocation) noexcept override {
        context_.destroy_buffer(allocation.buffer, allocation.handle, context_.user);
    }

private:
    patchloom_context context_;
};

// A handle's slot is stored one higher, so that 0 names nothing.
template <class Handle>
std::uint64_t handle_out(Handle handle) {
    return std::uint64_t{handle.generation} << 32 | (handle.slot + 1);
}

template <class Handle>
Handle handle_in(std::uint64_t handle) {
    return {static_cast<std::uint32_t>(handle) - 1, static_cast<std::uint32_t>(handle >> 32)};
}

bool has(std::uint32_t flags, std::uint32_t bit) {
    return (flags & bit) != 0;
}

std::uint32_t bit_if(bool is_set, std::uint32_t bit) {
    return is_set ? bit : 0;
}

std::shared_ptr<const PatchSet> shape_in(const patchloom_model* model, Warnings& warnings) {
    return warnings.take(flattened(model_in(model))).patches;
}

gpu::SceneInstance instance_in(const patchloom_instance_info* info) {
    const patchloom_instance_info given = struct_in(info, "info");
    check_flags(given.flags, 2 * PATCHLOOM_INSTANCE_OWN_MATERIAL - 1, "flags");
    check_flags(given.reserved, 0, "reserved");
    const glm::dmat4 transform = matrix_in(given.transform, "transform");
    return {
        handle_in<gpu::PrototypeHandle>(given.prototype),
        transform == glm::dmat4(0) ? glm::dmat4(1) : transform, given.id,
        has(given.flags, PATCHLOOM_INSTANCE_OWN_MATERIAL) ? given.material : gpu::material_of_patch,
        !has(given.flags, PATCHLOOM_INSTANCE_HIDDEN)};
}

gpu::View view_in(const patchloom_view* view) {
    const patchloom_view given = struct_in(view, "view");
    check_flags(given.flags, 2 * PATCHLOOM_VIEW_OCCLUSION - 1, "flags");
    for (const float number : given.view_projection) {
        number_in(number, "view_projection");
    }
    return {.view_projection = glm::make_mat4(given.view_projection),
            .viewport = glm::make_vec2(given.viewport),
            .pixels = given.pixels != 0 ? given.pixels : gpu::View{}.pixels,
            .tolerance = given.tolerance,
            .level = given.level,
            .cull = !has(given.flags, PATCHLOOM_VIEW_NO_CULLING),
            .origin = point_in(given.origin, "origin"),
            .cull_back_faces = has(given.flags, PATCHLOOM_VIEW_CULL_BACK_FACES),
            .reversed_depth = has(given.flags, PATCHLOOM_VIEW_REVERSED_DEPTH),
            .share = !has(given.flags, PATCHLOOM_VIEW_NO_SHARING),
            .occlusion = has(given.flags, PATCHLOOM_VIEW_OCCLUSION)};
}

VkDescriptorBufferInfo range_out(const gpu::BufferRange& range) {
    return {range.buffer, range.offset, range.size};
}

}  // namespace

struct patchloom_tessellator {
    std::shared_ptr<gpu::Allocator> allocator;  // First, so that it is destroyed last.
    gpu::Tessellator tessellator;
};

struct patchloom_scene {
    patchloom_tessellator maker;  // So that the caller may destroy the two in either order.
    gpu::LiveScene live;
    std::uint32_t views;

    void check_view(std::uint32_t view_number) const {
        if (view_number >= views) {
            fail(ErrorCode::invalid_argument, "`view_number` is {}, and the scene has {}",
                 view_number, views);
        }
    }
};

patchloom_status patchloom_query_support(PFN_vkGetInstanceProcAddr get_instance_proc_addr,
                                         VkInstance instance, VkPhysicalDevice physical_device,
                                         patchloom_support* support) {
    return call([&](Warnings& warnings) {
        const gpu::Support found = warnings.take(gpu::query_support(
            not_null(get_instance_proc_addr, "get_instance_proc_addr"),
            not_null(instance, "instance"), not_null(physical_device, "physical_device")));
        const gpu::Context& context = found.context;
        struct_out(
            {.features = found.features,
             .features_1_2 = found.features_1_2,
             .enabled = bit_if(context.scalar_block_layout, PATCHLOOM_FEATURE_SCALAR_BLOCK_LAYOUT) |
                        bit_if(context.tessellation_shader, PATCHLOOM_FEATURE_TESSELLATION_SHADER) |
                        bit_if(context.multi_draw_indirect, PATCHLOOM_FEATURE_MULTI_DRAW_INDIRECT),
             .offered = bit_if(found.mesh_shader, PATCHLOOM_FEATURE_MESH_SHADER) |
                        bit_if(found.ray_query, PATCHLOOM_FEATURE_RAY_QUERY),
             .queue_flags = found.queue_flags,
             .portability_subset = found.portability_subset ? 1 : 0},
            support, "support");
    });
}

patchloom_status patchloom_tessellator_create(const patchloom_context* context,
                                              patchloom_tessellator** made) {
    return make(made, [&](Warnings& warnings) {
        const patchloom_context given = struct_in(context, "context");
        check_flags(given.features, 2 * PATCHLOOM_FEATURE_RAY_QUERY - 1, "features");
        std::shared_ptr<gpu::Allocator> allocator;
        if (given.create_buffer != nullptr || given.destroy_buffer != nullptr) {
            not_null(given.create_buffer, "create_buffer");
            not_null(given.destroy_buffer, "destroy_buffer");
            allocator = std::make_shared<CallbackAllocator>(given);
        }
        const gpu::Context own{not_null(given.get_instance_proc_addr, "get_instance_proc_addr"),
                               not_null(given.instance, "instance"),
                               not_null(given.physical_device, "physical_device"),
                               not_null(given.device, "device"),
                               has(given.features, PATCHLOOM_FEATURE_SCALAR_BLOCK_LAYOUT),
                               has(given.features, PATCHLOOM_FEATURE_TESSELLATION_SHADER),
                               allocator.get(),
                               given.pipeline_cache,
                               has(given.features, PATCHLOOM_FEATURE_MULTI_DRAW_INDIRECT),
                               has(given.features, PATCHLOOM_FEATURE_MESH_SHADER),
                               has(given.features, PATCHLOOM_FEATURE_RAY_QUERY)};
        return patchloom_tessellator{
            allocator, warnings.take(gpu::Tessellator::create(own, {given.frames_in_flight}))};
    });
}

patchloom_status patchloom_tessellator_begin_frame(const patchloom_tessellator* tessellator,
                                                   uint32_t* frame) {
    return call([&](Warnings&) {
        not_null(frame, "frame");
        *frame = not_null(tessellator, "tessellator")->tessellator.begin_frame();
    });
}

void patchloom_tessellator_destroy(patchloom_tessellator* tessellator) {
    delete tessellator;
}

patchloom_status patchloom_scene_create(const patchloom_tessellator* tessellator,
                                        const patchloom_scene_options* options,
                                        patchloom_scene** made) {
    return make(made, [&](Warnings& warnings) {
        const patchloom_scene_options asked = options_in(options);
        check_flags(asked.flags, 2 * PATCHLOOM_SCENE_EDGES - 1, "flags");
        const gpu::SceneOptions own{
            .pipeline = choice_in(asked.pipeline, gpu::Pipeline::mesh, "pipeline"),
            .views = std::max(asked.views, 1U),
            .max_bytes = asked.max_bytes > 0 ? asked.max_bytes : gpu::SceneOptions{}.max_bytes,
            .uvs = has(asked.flags, PATCHLOOM_SCENE_UVS),
            .ids = has(asked.flags, PATCHLOOM_SCENE_IDS),
            .tangents = has(asked.flags, PATCHLOOM_SCENE_TANGENTS),
            .compact = has(asked.flags, PATCHLOOM_SCENE_COMPACT),
            .colours = has(asked.flags, PATCHLOOM_SCENE_COLOURS),
            .fractional_spacing = has(asked.flags, PATCHLOOM_SCENE_FRACTIONAL_SPACING),
            .other_readers = asked.other_readers,
            .rays = has(asked.flags, PATCHLOOM_SCENE_RAYS),
            .edges = has(asked.flags, PATCHLOOM_SCENE_EDGES)};
        const patchloom_tessellator& maker = *not_null(tessellator, "tessellator");
        return patchloom_scene{maker, warnings.take(gpu::LiveScene::create(maker.tessellator, own)),
                               own.views};
    });
}

void patchloom_scene_destroy(patchloom_scene* scene) {
    delete scene;
}

patchloom_status patchloom_scene_add_model(patchloom_scene* scene, const patchloom_model* model,
                                           uint32_t first_id, patchloom_instance* instances,
                                           size_t capacity) {
    return call([&](Warnings& warnings) {
        const Assembly& assembly = model_in(model);
        if (instances != nullptr && capacity < assembly.parts.size()) {
            fail(ErrorCode::invalid_argument, "`capacity` is {}, and the model has {} parts",
                 capacity, assembly.parts.size());
        }
        const std::vector added =
            warnings.take(not_null(scene, "scene")->live.add(assembly, first_id));
        if (instances != nullptr) {
            std::ranges::transform(added, instances, handle_out<gpu::InstanceHandle>);
        }
    });
}

patchloom_status patchloom_scene_add_prototype(patchloom_scene* scene, const patchloom_model* model,
                                               patchloom_prototype* made) {
    return call([&](Warnings& warnings) {
        *not_null(made, "made") = 0;
        *made = handle_out(
            warnings.take(not_null(scene, "scene")->live.add(shape_in(model, warnings))));
    });
}

patchloom_status patchloom_scene_replace_prototype(patchloom_scene* scene,
                                                   patchloom_prototype prototype,
                                                   const patchloom_model* model) {
    return call([&](Warnings& warnings) {
        warnings.take(not_null(scene, "scene")
                          ->live.replace(handle_in<gpu::PrototypeHandle>(prototype),
                                         shape_in(model, warnings)));
    });
}

patchloom_status patchloom_scene_remove_prototype(patchloom_scene* scene,
                                                  patchloom_prototype prototype) {
    return call([&](Warnings& warnings) {
        warnings.take(
            not_null(scene, "scene")->live.remove(handle_in<gpu::PrototypeHandle>(prototype)));
    });
}

patchloom_status patchloom_scene_add_instance(patchloom_scene* scene,
                                              const patchloom_instance_info* info,
                                              patchloom_instance* made) {
    return call([&](Warnings& warnings) {
        *not_null(made, "made") = 0;
        *made = handle_out(warnings.take(not_null(scene, "scene")->live.add(instance_in(info))));
    });
}

patchloom_status patchloom_scene_get_instance(const patchloom_scene* scene,
                                              patchloom_instance instance,
                                              patchloom_instance_info* info) {
    return call([&](Warnings& warnings) {
        const gpu::SceneInstance own = warnings.take(
            not_null(scene, "scene")->live.get(handle_in<gpu::InstanceHandle>(instance)));
        const bool has_material = own.material != gpu::material_of_patch;
        patchloom_instance_info found{
            .prototype = handle_out(own.prototype),
            .id = own.id,
            .material = has_material ? own.material : 0,
            .flags = bit_if(!own.is_shown, PATCHLOOM_INSTANCE_HIDDEN) |
                     bit_if(has_material, PATCHLOOM_INSTANCE_OWN_MATERIAL)};
        std::copy_n(glm::value_ptr(own.transform), 16, found.transform);
        struct_out(found, info, "info");
    });
}

patchloom_status patchloom_scene_set_instance(patchloom_scene* scene, patchloom_instance instance,
                                              const patchloom_instance_info* info) {
    return call([&](Warnings& warnings) {
        warnings.take(not_null(scene, "scene")
                          ->live.set(handle_in<gpu::InstanceHandle>(instance), instance_in(info)));
    });
}

patchloom_status patchloom_scene_remove_instance(patchloom_scene* scene,
                                                 patchloom_instance instance) {
    return call([&](Warnings& warnings) {
        warnings.take(
            not_null(scene, "scene")->live.remove(handle_in<gpu::InstanceHandle>(instance)));
    });
}

patchloom_status patchloom_scene_record(patchloom_scene* scene, VkCommandBuffer commands,
                                        uint32_t frame, const patchloom_view* view,
                                        uint32_t view_number) {
    return call([&](Warnings& warnings) {
        warnings.take(
            not_null(scene, "scene")
                ->live.record(not_null(commands, "commands"), frame, view_in(view), view_number));
    });
}

patchloom_status patchloom_scene_record_second_pass(patchloom_scene* scene,
                                                    VkCommandBuffer commands,
                                                    const patchloom_depth_image* depth,
                                                    uint32_t view_number) {
    return call([&](Warnings& warnings) {
        const patchloom_depth_image given = struct_in(depth, "depth");
        check_flags(given.reserved, 0, "reserved");
        gpu::DepthImage own{.view = given.view, .viewport = given.viewport};
        own.layout = given.layout != VK_IMAGE_LAYOUT_UNDEFINED ? given.layout : own.layout;
        own.format = given.format != VK_FORMAT_UNDEFINED ? given.format : own.format;
        own.samples = given.samples != 0 ? given.samples : own.samples;
        warnings.take(
            not_null(scene, "scene")
                ->live.record_second_pass(not_null(commands, "commands"), own, view_number));
    });
}

patchloom_status patchloom_scene_record_rays(patchloom_scene* scene, VkCommandBuffer commands,
                                             int32_t refit, uint32_t view_number,
                                             patchloom_rays* rays) {
    return call([&](Warnings& warnings) {
        struct_out({}, rays, "rays");  // A call that fails must not have recorded anything.
        const gpu::RayScene built = warnings.take(
            not_null(scene, "scene")
                ->live.record_rays(not_null(commands, "commands"),
                                   refit != 0 ? gpu::RayUpdate::refit : gpu::RayUpdate::rebuild,
                                   view_number));
        struct_out({.structure = built.structure, .set = built.set}, rays, "rays");
    });
}

patchloom_status patchloom_scene_describe_pipeline(const patchloom_scene* scene,
                                                   patchloom_pipeline_info* info) {
    return call([&](Warnings&) {
        const gpu::LiveScene& live = not_null(scene, "scene")->live;
        patchloom_pipeline_info found{.vertex_input = &live.vertex_input(),
                                      .ray_set_layout = live.ray_set_layout()};
        const auto add = [&](const auto& own) {
            if (own) {
                found.stage_count = own->stages.size();
                std::ranges::copy(own->stages, found.stages);
                found.set_layout = own->set_layout;
            }
        };
        add(live.tessellation_stages());
        add(live.mesh_stages());
        struct_out(found, info, "info");
    });
}

patchloom_status patchloom_scene_draw(const patchloom_scene* scene, VkCommandBuffer commands,
                                      const patchloom_draw_options* options) {
    return call([&](Warnings& warnings) {
        const patchloom_draw_options asked = options_in(options);
        warnings.take(not_null(scene, "scene")
                          ->live.draw(not_null(commands, "commands"),
                                      {asked.view_number, asked.both_passes != 0, asked.layout,
                                       asked.shared_pipeline}));
    });
}

patchloom_status patchloom_scene_draw_edges(const patchloom_scene* scene, VkCommandBuffer commands,
                                            int32_t which, uint32_t view_number) {
    return call([&](Warnings& warnings) {
        warnings.take(not_null(scene, "scene")
                          ->live.draw_edges(not_null(commands, "commands"),
                                            choice_in(which, gpu::Edges::open, "which"),
                                            view_number));
    });
}

patchloom_status patchloom_scene_get_output(const patchloom_scene* scene, uint32_t view_number,
                                            patchloom_output* output) {
    return call([&](Warnings&) {
        not_null(scene, "scene")->check_view(view_number);
        const gpu::Batch batch = scene->live.output(view_number);
        struct_out({0, range_out(batch.positions), range_out(batch.normals), range_out(batch.uvs),
                    range_out(batch.ids), range_out(batch.tangents), range_out(batch.indices)},
                   output, "output");
    });
}

patchloom_status patchloom_scene_get_report(const patchloom_scene* scene, uint32_t frame,
                                            uint32_t view_number, patchloom_report* report) {
    return call([&](Warnings&) {
        not_null(scene, "scene")->check_view(view_number);
        const gpu::SceneReport own = scene->live.report(frame, view_number);
        struct_out({0, own.triangles(), own.cut.vertices, own.cut.triangles, own.cut_instances,
                    own.shared_instances, own.cut.coarsening, own.is_settled ? 1 : 0},
                   report, "report");
    });
}

patchloom_status patchloom_scene_wait_for_meshes(patchloom_scene* scene, uint32_t frame) {
    return call([&](Warnings& warnings) {
        warnings.take(not_null(scene, "scene")->live.wait_for_meshes(frame));
    });
}
