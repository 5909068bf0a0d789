#define VMA_IMPLEMENTATION
#define VMA_STATIC_VULKAN_FUNCTIONS 0
#define VMA_DYNAMIC_VULKAN_FUNCTIONS 1
#include <vk_mem_alloc.h>

#include "patchloom/gpu/vma_allocator.hpp"
#include "support/shapes.hpp"
#include "support/validated_gpu.hpp"

namespace patchloom::test {

TEST_CASE("a renderer's VMA places every buffer, and gets them all back") {
    gpu::Context context = shared_device().context();
    context.ray_query = false;
    VmaVulkanFunctions functions{};
    functions.vkGetInstanceProcAddr = context.get_instance_proc_addr;
    functions.vkGetDeviceProcAddr = reinterpret_cast<PFN_vkGetDeviceProcAddr>(
        context.get_instance_proc_addr(context.instance, "vkGetDeviceProcAddr"));
    const VmaAllocatorCreateInfo info{.physicalDevice = context.physical_device,
                                      .device = context.device,
                                      .pVulkanFunctions = &functions,
                                      .instance = context.instance,
                                      .vulkanApiVersion = VK_API_VERSION_1_2};
    VmaAllocator allocator = nullptr;
    REQUIRE(vmaCreateAllocator(&info, &allocator) == VK_SUCCESS);
    const auto allocations = [&] {
        VmaTotalStatistics statistics{};
        vmaCalculateStatistics(allocator, &statistics);
        return statistics.total.statistics.allocationCount;
    };
    gpu::VmaAdapter adapter(allocator);
    context.allocator = &adapter;
    {
        const gpu::Tessellator tessellator = ok(gpu::Tessellator::create(context));
        const PatchSet orb = ok(solids::sphere({}, 1));
        check_mesh(orb, ok(gpu::tessellate(shared_device(), tessellator, orb, {.level = 8})));
        const gpu::Surface surface = ok(tessellator.create_surface(orb));
        CHECK(allocations() > 0);
    }
    CHECK(allocations() == 0);
    vmaDestroyAllocator(allocator);
}

}  // namespace patchloom::test
