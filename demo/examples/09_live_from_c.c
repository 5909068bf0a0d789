/* A live scene on a Vulkan device of the program's own, cut afresh as the camera comes closer. A
 * renderer would go on to call patchloom_scene_draw() in its render pass. */
#include <patchloom/c/live.h>
#include <stdio.h>
#include <stdlib.h>

static void check(patchloom_status status) {
    if (status != PATCHLOOM_OK) {
        fprintf(stderr, "%s\n", patchloom_last_error()->message);
        exit(EXIT_FAILURE);
    }
}

static void check_vulkan(VkResult result) {
    if (result < VK_SUCCESS) {
        fprintf(stderr, "Vulkan failed with %d\n", (int)result);
        exit(EXIT_FAILURE);
    }
}

/* The first device, with what Patchloom can use of it, and its first queue that will do. */
static patchloom_context open_device(uint32_t* family) {
    patchloom_context context = {.struct_size = sizeof context,
                                 .get_instance_proc_addr = vkGetInstanceProcAddr,
                                 .frames_in_flight = 1};
    const VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                           .apiVersion = VK_API_VERSION_1_2};
    const VkInstanceCreateInfo instance = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                           .pApplicationInfo = &application};
    check_vulkan(vkCreateInstance(&instance, NULL, &context.instance));
    uint32_t count = 1;
    check_vulkan(vkEnumeratePhysicalDevices(context.instance, &count, &context.physical_device));

    patchloom_support support = {.struct_size = sizeof support};
    check(patchloom_query_support(vkGetInstanceProcAddr, context.instance, context.physical_device,
                                  &support));
    VkQueueFamilyProperties families[16];
    count = 16;
    vkGetPhysicalDeviceQueueFamilyProperties(context.physical_device, &count, families);
    *family = 0;
    while (*family + 1 < count &&
           (families[*family].queueFlags & support.queue_flags) != support.queue_flags) {
        ++*family;
    }

    const float priority = 1;
    const VkDeviceQueueCreateInfo queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                           .queueFamilyIndex = *family,
                                           .queueCount = 1,
                                           .pQueuePriorities = &priority};
    const VkDeviceCreateInfo device = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                       .pNext = &support.features_1_2,
                                       .queueCreateInfoCount = 1,
                                       .pQueueCreateInfos = &queue,
                                       .pEnabledFeatures = &support.features};
    check_vulkan(vkCreateDevice(context.physical_device, &device, NULL, &context.device));
    context.features = support.enabled;
    return context;
}

/* Looking down z from this far, with a right angle of view and the far plane at infinity. */
static patchloom_view view_from(float distance) {
    const patchloom_view view = {
        .struct_size = sizeof view,
        .view_projection = {1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1, -1, 0, 0, distance - 0.1F, distance},
        .viewport = {1000, 1000},
        .flags = PATCHLOOM_VIEW_NO_SHARING};
    return view;
}

static void run_frames(const patchloom_tessellator* tessellator, patchloom_scene* scene,
                       VkQueue queue, VkCommandBuffer commands) {
    for (int distance = 64; distance >= 4; distance /= 2) {
        uint32_t frame = 0;
        check(patchloom_tessellator_begin_frame(tessellator, &frame));
        const VkCommandBufferBeginInfo begin = {.sType =
                                                    VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
        check_vulkan(vkBeginCommandBuffer(commands, &begin));
        const patchloom_view view = view_from((float)distance);
        check(patchloom_scene_record(scene, commands, frame, &view, 0));
        check_vulkan(vkEndCommandBuffer(commands));

        const VkSubmitInfo submit = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                     .commandBufferCount = 1,
                                     .pCommandBuffers = &commands};
        check_vulkan(vkQueueSubmit(queue, 1, &submit, VK_NULL_HANDLE));
        check_vulkan(vkQueueWaitIdle(queue));
        patchloom_report report = {.struct_size = sizeof report};
        check(patchloom_scene_get_report(scene, frame, 0, &report));
        printf("from %d: %lu triangles\n", distance, (unsigned long)report.triangles);
    }
}

int main(void) {
    uint32_t family = 0;
    const patchloom_context context = open_device(&family);
    VkQueue queue = VK_NULL_HANDLE;
    vkGetDeviceQueue(context.device, family, 0, &queue);
    const VkCommandPoolCreateInfo pool_info = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
        .queueFamilyIndex = family};
    VkCommandPool pool = VK_NULL_HANDLE;
    check_vulkan(vkCreateCommandPool(context.device, &pool_info, NULL, &pool));
    const VkCommandBufferAllocateInfo one = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = pool,
        .commandBufferCount = 1};
    VkCommandBuffer commands = VK_NULL_HANDLE;
    check_vulkan(vkAllocateCommandBuffers(context.device, &one, &commands));

    const double centre[] = {0, 0, 0};
    const double axis[] = {0, 1, 1};
    patchloom_model* ring = NULL;
    patchloom_tessellator* tessellator = NULL;
    patchloom_scene* scene = NULL;
    check(patchloom_torus(centre, axis, 2, 0.5, &ring));
    check(patchloom_tessellator_create(&context, &tessellator));
    check(patchloom_scene_create(tessellator, NULL, &scene));
    check(patchloom_scene_add_model(scene, ring, 0, NULL, 0));
    patchloom_model_destroy(ring);

    run_frames(tessellator, scene, queue, commands);

    patchloom_scene_destroy(scene);
    patchloom_tessellator_destroy(tessellator);
    vkDestroyCommandPool(context.device, pool, NULL);
    vkDestroyDevice(context.device, NULL);
    vkDestroyInstance(context.instance, NULL);
    return EXIT_SUCCESS;
}
