// Bends a finger by skinning its Catmull-Clark cage in a compute shader. The host sends only the
// bones, and the device makes the limit surface from the skinned points.
#define VULKAN_HPP_NO_CONSTRUCTORS
#define VULKAN_HPP_NO_SETTERS
#define VULKAN_HPP_NO_SPACESHIP_OPERATOR
#include <cstring>

#include <glm/ext/matrix_transform.hpp>
#include <patchloom/gpu/tessellate.hpp>
#include <patchloom/patchloom.hpp>
#include <vulkan/vulkan.hpp>

#include "or_exit.hpp"

namespace gpu = patchloom::gpu;

namespace {

using Bones = std::array<glm::mat4, 2>;

/// A square tube along x from -3 to 3, with closed ends.
patchloom::Cage finger() {
    constexpr std::uint32_t rings = 7;
    patchloom::Cage cage{.face_points = {3, 2, 1, 0, 24, 25, 26, 27}};
    for (std::uint32_t i = 0; i < 4 * rings; ++i) {
        const std::uint32_t ring = i / 4;
        const std::uint32_t next = 4 * ring + (i + 1) % 4;
        cage.points.emplace_back(ring - 3.0, i % 4 == 1 || i % 4 == 2 ? 0.6 : -0.6,
                                 i % 4 >= 2 ? 0.6 : -0.6);
        if (ring + 1 < rings) {
            cage.face_points.insert(cage.face_points.end(), {i, next, next + 4, i + 4});
        }
    }
    cage.face_sizes.assign(cage.face_points.size() / 4, 4);
    return cage;
}

/// Stands in for your engine's skinning pass. Nothing in it is Patchloom's.
class Skinning {
public:
    Skinning(const gpu::Context& context, std::span<const glm::vec4> rest,
             const gpu::BufferRange& posed)
        : device_(context.device), groups_(static_cast<std::uint32_t>(rest.size() + 63) / 64) {
        upload(context.physical_device, std::as_bytes(rest));
        make_set({{{*rest_, 0, rest.size_bytes()}, {posed.buffer, posed.offset, posed.size}}});
        const auto code = std::to_array<std::uint32_t>({
#include "07_skin_a_cage.comp.inc"
        });
        const vk::UniqueShaderModule shader =
            device_.createShaderModuleUnique({.codeSize = sizeof(code), .pCode = code.data()});
        const vk::PushConstantRange bones{compute, 0, sizeof(Bones)};
        layout_ = device_.createPipelineLayoutUnique({.setLayoutCount = 1,
                                                      .pSetLayouts = &*set_layout_,
                                                      .pushConstantRangeCount = 1,
                                                      .pPushConstantRanges = &bones});
        const vk::ComputePipelineCreateInfo info{
            .stage = {.stage = compute, .module = *shader, .pName = "main"}, .layout = *layout_};
        pipeline_ = std::move(device_.createComputePipelineUnique({}, info).value);
    }

    void record(vk::CommandBuffer commands, const Bones& bones) const {
        commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pipeline_);
        commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *layout_, 0, set_, {});
        commands.pushConstants(*layout_, compute, 0, sizeof(bones), bones.data());
        commands.dispatch(groups_, 1, 1);
    }

private:
    static constexpr auto compute = vk::ShaderStageFlagBits::eCompute;
    static constexpr auto storage = vk::DescriptorType::eStorageBuffer;

    void upload(vk::PhysicalDevice physical, std::span<const std::byte> bytes) {
        rest_ = device_.createBufferUnique(
            {.size = bytes.size(), .usage = vk::BufferUsageFlagBits::eStorageBuffer});
        const vk::MemoryRequirements needs = device_.getBufferMemoryRequirements(*rest_);
        const vk::PhysicalDeviceMemoryProperties offered = physical.getMemoryProperties();
        std::uint32_t type = 0;  // Vulkan promises one that will do.
        while ((needs.memoryTypeBits >> type & 1) == 0 ||
               !(offered.memoryTypes[type].propertyFlags &
                 vk::MemoryPropertyFlagBits::eHostCoherent)) {
            ++type;
        }
        memory_ =
            device_.allocateMemoryUnique({.allocationSize = needs.size, .memoryTypeIndex = type});
        device_.bindBufferMemory(*rest_, *memory_, 0);
        std::memcpy(device_.mapMemory(*memory_, 0, bytes.size()), bytes.data(), bytes.size());
    }

    void make_set(const std::array<vk::DescriptorBufferInfo, 2>& buffers) {
        const std::array<vk::DescriptorSetLayoutBinding, 2> bindings{
            {{0, storage, 1, compute}, {1, storage, 1, compute}}};
        set_layout_ = device_.createDescriptorSetLayoutUnique(
            {.bindingCount = 2, .pBindings = bindings.data()});
        const vk::DescriptorPoolSize size{storage, 2};
        pool_ = device_.createDescriptorPoolUnique(
            {.maxSets = 1, .poolSizeCount = 1, .pPoolSizes = &size});
        set_ = device_.allocateDescriptorSets(
            {.descriptorPool = *pool_, .descriptorSetCount = 1, .pSetLayouts = &*set_layout_})[0];
        device_.updateDescriptorSets(vk::WriteDescriptorSet{.dstSet = set_,
                                                            .descriptorCount = 2,
                                                            .descriptorType = storage,
                                                            .pBufferInfo = buffers.data()},
                                     {});
    }

    vk::Device device_;
    std::uint32_t groups_;
    vk::UniqueDeviceMemory memory_;
    vk::UniqueBuffer rest_;
    vk::UniqueDescriptorSetLayout set_layout_;
    vk::UniqueDescriptorPool pool_;
    vk::DescriptorSet set_;
    vk::UniquePipelineLayout layout_;
    vk::UniquePipeline pipeline_;
};

}  // namespace

int main() {
    const patchloom::Deformable model =
        or_exit(patchloom::deformable_subdivision(finger(), {.tolerance = 0.002}));

    gpu::Device device = or_exit(gpu::Device::create());
    const auto surface = or_exit(
        gpu::LiveSurface::create(or_exit(gpu::Tessellator::create(device.context())), model));
    or_exit(device.run([&](VkCommandBuffer commands) { surface.record_upload(commands); }));

    std::vector<glm::vec4> rest;
    for (const glm::dvec3& point : model.points()) {
        rest.emplace_back(point, glm::smoothstep(-1.5, 1.5, point.x));
    }
    const Skinning skinning(device.context(), rest, surface.control_points());

    patchloom::Mesh mesh;
    for (std::uint32_t frame = 0; frame < 4; ++frame) {
        const float degrees = 30 * static_cast<float>(frame);
        or_exit(device.run([&](VkCommandBuffer commands) {
            skinning.record(
                commands,
                {glm::mat4(1), glm::rotate(glm::mat4(1), glm::radians(degrees), {0, 0, 1})});
            or_exit(surface.record(commands, frame, {.tolerance = 0.002F, .cull = false}));
        }));
        mesh = or_exit(gpu::read_back(device, surface, surface.report(frame)));
        std::cout << "bent by " << degrees << " degrees: " << mesh.triangles.size()
                  << " triangles, "
                  << (or_exit(patchloom::inspect(mesh)).closed() ? "closed" : "open") << '\n';
    }
    or_exit(patchloom::write_mesh("finger.ply", mesh));
}
