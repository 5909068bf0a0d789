#include "patchloom/c/live.h"

#include <cmath>

#include <glm/gtc/type_ptr.hpp>

#include "c/handles.hpp"
#include "support/checks.hpp"
#include "support/validated_gpu.hpp"

namespace patchloom::test {
namespace {

using CTessellator = Owned<patchloom_tessellator, patchloom_tessellator_destroy>;
using CScene = Owned<patchloom_scene, patchloom_scene_destroy>;

patchloom_context shared_context() {
    const gpu::Context& own = shared_device().context();
    return {.struct_size = sizeof(patchloom_context),
            .get_instance_proc_addr = own.get_instance_proc_addr,
            .instance = own.instance,
            .physical_device = own.physical_device,
            .device = own.device,
            .frames_in_flight = 2};
}

patchloom_view view_at_level(std::uint32_t level) {
    patchloom_view view{.struct_size = sizeof view,
                        .viewport = {64, 64},
                        .level = level,
                        .flags = PATCHLOOM_VIEW_NO_CULLING};
    const glm::mat4 unmoved(1);
    std::copy_n(glm::value_ptr(unmoved), 16, view.view_projection);
    return view;
}

struct LiveFromC {
    LiveFromC() {
        const patchloom_context context = shared_context();
        const double net[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 1};
        succeeds(patchloom_bezier_patches(net, nullptr, 1, 1, 1, &saddle));
        succeeds(patchloom_tessellator_create(&context, &tessellator));
        succeeds(patchloom_scene_create(tessellator, nullptr, &scene));
    }

    [[nodiscard]] patchloom_status record(const patchloom_view& view) {
        succeeds(patchloom_tessellator_begin_frame(tessellator, &frame));
        patchloom_status status = PATCHLOOM_OK;
        ok(shared_device().run([&](VkCommandBuffer commands) {
            status = patchloom_scene_record(scene, commands, frame, &view, 0);
        }));
        return status;
    }

    std::uint64_t triangles_at_level_4() {
        succeeds(record(view_at_level(4)));
        patchloom_report report{sizeof report};
        succeeds(patchloom_scene_get_report(scene, frame, 0, &report));
        return report.triangles;
    }

    CModel saddle;
    CTessellator tessellator;
    CScene scene;
    std::uint32_t frame = 0;
};

TEST_CASE_FIXTURE(LiveFromC, "C edits a live scene") {
    patchloom_instance first = 0;
    succeeds(patchloom_scene_add_model(scene, saddle, 7, &first, 1));
    CHECK(triangles_at_level_4() == 32);
    patchloom_output output{sizeof output};
    succeeds(patchloom_scene_get_output(scene, 0, &output));
    CHECK(output.indices.range >= 32 * 12);
    patchloom_pipeline_info pipeline{sizeof pipeline};
    succeeds(patchloom_scene_describe_pipeline(scene, &pipeline));
    CHECK(pipeline.vertex_input->vertexAttributeDescriptionCount > 1);
    CHECK(pipeline.stage_count == 0);

    patchloom_instance_info info{sizeof info};
    patchloom_instance second = 0;
    succeeds(patchloom_scene_add_prototype(scene, saddle, &info.prototype));
    succeeds(patchloom_scene_add_instance(scene, &info, &second));
    CHECK(triangles_at_level_4() == 64);

    succeeds(patchloom_scene_get_instance(scene, first, &info));
    CHECK(info.id == 7);
    info.flags = PATCHLOOM_INSTANCE_HIDDEN;
    succeeds(patchloom_scene_set_instance(scene, first, &info));
    CHECK(triangles_at_level_4() == 32);

    const double two_nets[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 1,
                               5, 0, 0, 6, 0, 0, 5, 1, 0, 6, 1, 1};
    succeeds(patchloom_bezier_patches(two_nets, nullptr, 2, 1, 1, &saddle));
    succeeds(patchloom_scene_get_instance(scene, second, &info));
    succeeds(patchloom_scene_replace_prototype(scene, info.prototype, saddle));
    CHECK(triangles_at_level_4() == 64);

    succeeds(patchloom_scene_remove_instance(scene, second));
    succeeds(patchloom_scene_remove_prototype(scene, info.prototype));
    CHECK(triangles_at_level_4() == 0);
    CHECK(patchloom_scene_remove_instance(scene, second) == PATCHLOOM_INVALID_ARGUMENT);
    CHECK(patchloom_scene_remove_instance(scene, 0) == PATCHLOOM_INVALID_ARGUMENT);
}

TEST_CASE_FIXTURE(LiveFromC, "a live scene refuses bad values from C") {
    patchloom_instance instance = 0;
    patchloom_report report{sizeof report};
    refused(patchloom_scene_add_model(scene, saddle, 0, &instance, 0), PATCHLOOM_INVALID_ARGUMENT,
            "`capacity`");
    refused(patchloom_scene_get_report(scene, 0, 1, &report), PATCHLOOM_INVALID_ARGUMENT,
            "`view_number`");
    refused(patchloom_scene_draw(scene, VK_NULL_HANDLE, nullptr), PATCHLOOM_INVALID_ARGUMENT,
            "`commands`");
    refused(patchloom_scene_wait_for_meshes(nullptr, 0), PATCHLOOM_INVALID_ARGUMENT, "`scene`");
    succeeds(patchloom_scene_add_model(scene, saddle, 0, nullptr, 0));
    succeeds(patchloom_scene_get_report(scene, 1000, 0, &report));
    CHECK(report.triangles == 0);

    patchloom_view view = view_at_level(0);
    view.view_projection[5] = NAN;
    CHECK(record(view) == PATCHLOOM_INVALID_ARGUMENT);
    view = view_at_level(0);
    view.pixels = NAN;
    CHECK(record(view) == PATCHLOOM_INVALID_ARGUMENT);
    view = view_at_level(4);
    view.flags = 1U << 20;
    refused(record(view), PATCHLOOM_UNSUPPORTED, "`flags`");

    patchloom_context context = shared_context();
    context.device = VK_NULL_HANDLE;
    CTessellator other;
    refused(patchloom_tessellator_create(&context, &other), PATCHLOOM_INVALID_ARGUMENT, "`device`");
}

TEST_CASE_FIXTURE(LiveFromC, "a C allocator makes the buffers, and its failure is reported") {
    int calls = 0;
    patchloom_context context = shared_context();
    context.user = &calls;
    context.create_buffer = [](const VkBufferCreateInfo*, std::int32_t, VkBuffer*, void**, void**,
                               void* count) {
        ++*static_cast<int*>(count);
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    };
    CTessellator starved;
    refused(patchloom_tessellator_create(&context, &starved), PATCHLOOM_INVALID_ARGUMENT,
            "`destroy_buffer`");
    context.destroy_buffer = [](VkBuffer, void*, void*) {};
    succeeds(patchloom_tessellator_create(&context, &starved));
    patchloom_status status = patchloom_scene_create(starved, nullptr, &scene);
    status =
        status != PATCHLOOM_OK ? status : patchloom_scene_add_model(scene, saddle, 0, nullptr, 0);
    CHECK((status != PATCHLOOM_OK ? status : record(view_at_level(4))) == PATCHLOOM_OUT_OF_MEMORY);
    CHECK(calls > 0);
}

}  // namespace
}  // namespace patchloom::test
