#include "check/ray_probe.hpp"

#include <algorithm>
#include <map>
#include <random>

#include "patchloom_check_spirv.hpp"
#include "support/must.hpp"

namespace patchloom::demo {
namespace {

constexpr std::uint32_t group_size = 64;
constexpr std::size_t rays_at_once = 1 << 17;
constexpr auto compute = vk::ShaderStageFlagBits::eCompute;

/// Patches each have their own copy of a seam's vertices.
std::vector<std::array<glm::vec3, 2>> seam_segments(const Mesh& mesh) {
    std::map<std::array<float, 3>, int> copies;
    const auto copies_of = [&](const glm::vec3& p) -> int& { return copies[{p.x, p.y, p.z}]; };
    for (const glm::vec3& position : mesh.positions) {
        ++copies_of(position);
    }
    std::vector<std::array<glm::vec3, 2>> segments;
    for (const glm::uvec3& triangle : mesh.triangles) {
        for (int k = 0; k < 3; ++k) {
            const std::array ends{mesh.positions[triangle[k]],
                                  mesh.positions[triangle[(k + 1) % 3]]};
            if (copies_of(ends[0]) > 1 && copies_of(ends[1]) > 1) {
                segments.push_back(ends);
            }
        }
    }
    return segments;
}

}  // namespace

RayProbe::RayProbe(gpu::Device& device, const gpu::LiveScene& scene)
    : device_(device),
      vulkan_(device.context()),
      rays_(vulkan_.buffer(
          rays_at_once * sizeof(ProbeRay), vk::BufferUsageFlagBits::eStorageBuffer,
          vk::MemoryPropertyFlagBits::eHostVisible | vk::MemoryPropertyFlagBits::eHostCoherent)),
      mapped_(static_cast<ProbeRay*>(vulkan_.device.mapMemory(*rays_.memory, 0, VK_WHOLE_SIZE))),
      set_(vulkan_, 0, compute, {*rays_.buffer, 0, VK_WHOLE_SIZE}) {
    const std::array<vk::DescriptorSetLayout, 2> sets{scene.ray_set_layout(), set_.layout()};
    const vk::PushConstantRange count{compute, 0, sizeof(std::uint32_t)};
    layout_ = vulkan_.device.createPipelineLayoutUnique({.setLayoutCount = sets.size(),
                                                         .pSetLayouts = sets.data(),
                                                         .pushConstantRangeCount = 1,
                                                         .pPushConstantRanges = &count});
    pipeline_ = vulkan_.compute_pipeline(spirv::ray_probe_comp, *layout_);
}

void RayProbe::trace(const gpu::RayScene& traced, std::span<ProbeRay> rays) const {
    for (std::size_t first = 0; first < rays.size(); first += rays_at_once) {
        const auto count = static_cast<std::uint32_t>(std::min(rays_at_once, rays.size() - first));
        std::copy_n(&rays[first], count, mapped_);
        must(device_.run([&](vk::CommandBuffer commands) {
            commands.bindPipeline(vk::PipelineBindPoint::eCompute, *pipeline_);
            commands.bindDescriptorSets(vk::PipelineBindPoint::eCompute, *layout_, 0,
                                        {vk::DescriptorSet(traced.set), set_.handle()}, {});
            commands.pushConstants(*layout_, compute, 0, sizeof(count), &count);
            commands.dispatch((count + group_size - 1) / group_size, 1, 1);
            const vk::MemoryBarrier written{.srcAccessMask = vk::AccessFlagBits::eShaderWrite,
                                            .dstAccessMask = vk::AccessFlagBits::eHostRead};
            commands.pipelineBarrier(vk::PipelineStageFlagBits::eComputeShader,
                                     vk::PipelineStageFlagBits::eHost, {}, written, {}, {});
        }));
        std::copy_n(mapped_, count, &rays[first]);
    }
}

std::vector<ProbeRay> rays_from_inside(const Mesh& mesh, const glm::vec3& inside,
                                       std::size_t count) {
    const auto seams = seam_segments(mesh);
    std::mt19937 engine(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): each run asks the same.
    const auto share = [&] { return static_cast<float>(engine()) * 0x1p-32F; };
    const auto any_way = [&] { return glm::vec3{share(), share(), share()} - 0.5F; };
    std::vector<ProbeRay> rays(count);
    for (std::size_t i = 0; i < count; ++i) {
        const auto& [from, to] = seams.at(engine() % std::max<std::size_t>(seams.size(), 1));
        rays[i].from = inside + 0.2F * any_way();
        rays[i].way = i % 3 == 0   ? from - rays[i].from
                      : i % 3 == 1 ? glm::mix(from, to, share()) - rays[i].from
                                   : any_way();
    }
    return rays;
}

}  // namespace patchloom::demo
