#include "gpu/device_batch.hpp"

#include <algorithm>

namespace patchloom::gpu {
namespace {

// The strictest that Vulkan lets a device demand of a storage binding's offset.
constexpr VkDeviceSize binding_alignment = 256;

constexpr VkBufferUsageFlags storage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT;
constexpr VkBufferUsageFlags source = VK_BUFFER_USAGE_TRANSFER_SRC_BIT;
constexpr VkBufferUsageFlags destination = VK_BUFFER_USAGE_TRANSFER_DST_BIT;

}  // namespace

DeviceBatch::DeviceBatch(Engine& engine, const Plan& plan, std::span<const MeshPatch> parts,
                         const BatchInput& input)
    : engine_(&engine), schedule_(make_schedule(engine, plan, input, vertex_count(parts))) {
    const VkDeviceSize vec3_bytes = vertex_count(parts) * sizeof(glm::vec3);
    const VkDeviceSize uv_bytes = plan.uvs ? vertex_count(parts) * sizeof(glm::vec2) : 0;
    const VkDeviceSize index_bytes = triangle_count(parts) * sizeof(glm::uvec3);
    vertices_ = Buffer(engine, 2 * vec3_bytes + uv_bytes,
                       storage | source | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, Memory::device);
    triangles_ = Buffer(engine, std::max<VkDeviceSize>(index_bytes, sizeof(glm::uvec3)),
                        storage | source | VK_BUFFER_USAGE_INDEX_BUFFER_BIT, Memory::device);
    doubts_ =
        Buffer(engine, sizeof(empty_doubts) + schedule_.max_doubtful_runs * doubtful_run_bytes,
               storage | destination | VK_BUFFER_USAGE_INDIRECT_BUFFER_BIT, Memory::device);
    store_input(input);
    write_descriptors();
    output_ = {
        .first_patch = parts.front().patch,
        .patch_count = static_cast<std::uint32_t>(parts.size()),
        .vertex_count = vertex_count(parts),
        .triangle_count = triangle_count(parts),
        .positions = {vertices_.handle(), 0, vec3_bytes},
        .normals = {vertices_.handle(), vec3_bytes, vec3_bytes},
        .uvs = plan.uvs ? BufferRange{vertices_.handle(), 2 * vec3_bytes, uv_bytes} : BufferRange{},
        .indices = {triangles_.handle(), 0, index_bytes}};
}

void DeviceBatch::store_input(const BatchInput& input) {
    const auto points = std::as_bytes(std::span(input.points));
    const auto words = std::as_bytes(std::span(input.words));
    words_offset_ = (points.size() + binding_alignment - 1) / binding_alignment * binding_alignment;
    input_ = Buffer(*engine_, words_offset_ + words.size(), storage | destination, Memory::device);
    std::byte* target = input_.mapped();
    if (target == nullptr) {
        staging_ = Buffer(*engine_, input_.size(), source, Memory::upload);
        target = staging_.mapped();
    }
    std::copy(points.begin(), points.end(), target);
    std::copy(words.begin(), words.end(), target + words_offset_);
}

void DeviceBatch::write_descriptors() {
    const DeviceApi& vk = engine_->vk();
    const VkDescriptorPoolSize size{VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 2 * binding_count};
    const VkDescriptorPoolCreateInfo pool_info{
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        .maxSets = 2,
        .poolSizeCount = 1,
        .pPoolSizes = &size};
    pool_ = vk.make(vk.vkCreateDescriptorPool, vk.vkDestroyDescriptorPool, pool_info,
                    "creating a descriptor pool");

    const auto set_writing_to = [&](const Buffer& output) {
        VkDescriptorSetLayout layout = engine_->set_layout();
        const VkDescriptorSetAllocateInfo info{
            .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
            .descriptorPool = pool_.get(),
            .descriptorSetCount = 1,
            .pSetLayouts = &layout};
        VkDescriptorSet set = VK_NULL_HANDLE;
        check(vk.vkAllocateDescriptorSets(vk.device, &info, &set), "allocating a descriptor set");
        const std::array<VkDescriptorBufferInfo, binding_count> buffers{
            {{input_.handle(), 0, words_offset_},
             {input_.handle(), words_offset_, VK_WHOLE_SIZE},
             {output.handle(), 0, VK_WHOLE_SIZE},
             {doubts_.handle(), 0, VK_WHOLE_SIZE}}};
        const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                         .dstSet = set,
                                         .descriptorCount = binding_count,
                                         .descriptorType = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER,
                                         .pBufferInfo = buffers.data()};
        vk.vkUpdateDescriptorSets(vk.device, 1, &write, 0, nullptr);
        return set;
    };
    vertex_set_ = set_writing_to(vertices_);
    triangle_set_ = set_writing_to(triangles_);
}

void DeviceBatch::record_upload(VkCommandBuffer commands) const {
    if (staging_.handle() != VK_NULL_HANDLE) {
        const VkBufferCopy all{0, 0, input_.size()};
        engine_->vk().vkCmdCopyBuffer(commands, staging_.handle(), input_.handle(), 1, &all);
    }
}

void DeviceBatch::record_clear_doubts(VkCommandBuffer commands) const {
    engine_->vk().vkCmdUpdateBuffer(commands, doubts_.handle(), 0, sizeof(empty_doubts),
                                    empty_doubts.data());
}

void DeviceBatch::record_vertices(VkCommandBuffer commands) const {
    dispatch(commands, vertex_set_, schedule_.vertices);
}

void DeviceBatch::record_topology(VkCommandBuffer commands) const {
    dispatch(commands, vertex_set_, schedule_.uvs);
    dispatch(commands, triangle_set_, schedule_.triangles);
}

void DeviceBatch::record_limit_normals(VkCommandBuffer commands) const {
    const DeviceApi& vk = engine_->vk();
    bind(commands, vertex_set_);
    vk.vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE,
                         schedule_.limit_normals.pipeline);
    push(commands, schedule_.limit_normals.job);
    vk.vkCmdDispatchIndirect(commands, doubts_.handle(), 0);
}

void DeviceBatch::bind(VkCommandBuffer commands, VkDescriptorSet set) const {
    engine_->vk().vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE,
                                          engine_->pipeline_layout(), 0, 1, &set, 0, nullptr);
}

void DeviceBatch::push(VkCommandBuffer commands, const JobConstants& job) const {
    engine_->vk().vkCmdPushConstants(commands, engine_->pipeline_layout(),
                                     VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof(job), &job);
}

void DeviceBatch::dispatch(VkCommandBuffer commands, VkDescriptorSet set,
                           std::span<const Pass> passes) const {
    const DeviceApi& vk = engine_->vk();
    bind(commands, set);
    for (const Pass& pass : passes) {
        vk.vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pass.pipeline);
        for (JobConstants job = pass.job; job.first_task < job.end_task;
             job.first_task += job.max_groups * group_size) {
            const std::uint32_t groups = (job.end_task - job.first_task - 1) / group_size + 1;
            push(commands, job);
            vk.vkCmdDispatch(commands, std::min(groups, job.max_groups), 1, 1);
        }
    }
}

void record_passes(const DeviceApi& vk, VkCommandBuffer commands,
                   std::span<const DeviceBatch> batches, Passes passes) {
    constexpr Use anything{VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                           VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT};
    constexpr Use transfer{VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_WRITE_BIT};
    constexpr Use compute{VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT,
                          VK_ACCESS_SHADER_READ_BIT | VK_ACCESS_SHADER_WRITE_BIT};
    constexpr Use indirect_compute{compute.stages | VK_PIPELINE_STAGE_DRAW_INDIRECT_BIT,
                                   compute.access | VK_ACCESS_INDIRECT_COMMAND_READ_BIT};

    vk.barrier(commands, anything,
               {transfer.stages | compute.stages, transfer.access | compute.access});
    for (const DeviceBatch& batch : batches) {
        if (passes == Passes::all) {
            batch.record_upload(commands);
        }
        batch.record_clear_doubts(commands);
    }
    vk.barrier(commands, transfer, indirect_compute);
    for (const DeviceBatch& batch : batches) {
        batch.record_vertices(commands);
        if (passes == Passes::all) {
            batch.record_topology(commands);
        }
    }
    vk.barrier(commands, compute, indirect_compute);
    for (const DeviceBatch& batch : batches) {
        batch.record_limit_normals(commands);
    }
    vk.barrier(commands, compute, anything);
}

}  // namespace patchloom::gpu
