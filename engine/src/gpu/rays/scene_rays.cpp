#include "gpu/rays/scene_rays.hpp"

#include "core/failure.hpp"
#include "gpu/tasks.hpp"

namespace patchloom::gpu {
namespace {

static_assert(sizeof(glsl::RayInstance) == sizeof(VkAccelerationStructureInstanceKHR));

constexpr VkBuildAccelerationStructureFlagsKHR for_one_frame =
    VK_BUILD_ACCELERATION_STRUCTURE_PREFER_FAST_BUILD_BIT_KHR;
constexpr VkBuildAccelerationStructureFlagsKHR for_refits =
    VK_BUILD_ACCELERATION_STRUCTURE_PREFER_FAST_TRACE_BIT_KHR |
    VK_BUILD_ACCELERATION_STRUCTURE_ALLOW_UPDATE_BIT_KHR;

Buffer build_input(const Engine& engine, VkDeviceSize bytes) {
    return {engine, bytes, table_usage | build_input_usage, Memory::device};
}

}  // namespace

/// One view's, for one size of its room.
struct SceneRays::Structures : Mortal {
    Structures(const Engine& engine, const ViewLayout& layout)
        : room(layout.room),
          soup(build_input(engine, layout.soup_bytes)),
          instances(build_input(engine, (1 + room.instances) * sizeof(glsl::RayInstance))),
          addresses(engine,
                    (1 + glsl::rungs_per_ladder * room.prototypes) * sizeof(VkDeviceAddress),
                    table_usage, Memory::device),
          cut_input(BuildInput::triangles(layout.mesh.triangle_count,
                                          address_of(engine.vk(), soup.range()),
                                          3 * layout.mesh.triangle_count)),
          top_input(BuildInput::instances(static_cast<std::uint32_t>(1 + room.instances),
                                          address_of(engine.vk(), instances.range()))) {
        const auto top_sizes = top_input.sizes(engine.vk());
        VkDeviceSize cut_bytes = 0;
        VkDeviceSize scratch_bytes = top_sizes.buildScratchSize;
        for (const auto flags : {for_refits, for_one_frame}) {
            cut_input.flags = flags;
            const auto sizes = cut_input.sizes(engine.vk());
            cut_bytes = std::max(cut_bytes, sizes.accelerationStructureSize);
            scratch_bytes =
                std::max({scratch_bytes, sizes.buildScratchSize, sizes.updateScratchSize});
        }
        cut = std::make_unique<AccelerationStructure>(engine, cut_input, cut_bytes);
        top = std::make_unique<AccelerationStructure>(engine, top_input,
                                                      top_sizes.accelerationStructureSize);
        scratch = std::make_unique<Scratch>(engine, scratch_bytes);
    }

    /// As layouts/rays.glsl numbers them. The tables stand in for what the scene lacks.
    [[nodiscard]] std::array<BufferRange, glsl::structure_binding> bindings(
        const TracedView& view) const {
        const ViewBuffers& own = view.buffers.view(view.number);
        const Batch rungs = view.buffers.rungs();
        std::array all{view.buffers.points(),
                       own.tables.range(),
                       own.lists.range(),
                       view.buffers.instances(),
                       own.writer.vertices().range(),
                       own.writer.triangles().range(),
                       soup.range(),
                       instances.range(),
                       addresses.range(),
                       rungs.positions,
                       rungs.normals,
                       rungs.uvs,
                       rungs.ids,
                       rungs.indices};
        for (BufferRange& range : all) {
            range = range.size > 0 ? range : own.tables.range();
        }
        return all;
    }

    ViewRoom room;
    Buffer soup;
    Buffer instances;
    Buffer addresses;
    std::optional<std::uint64_t> addresses_version;
    BuildInput cut_input;  ///< With the flags of its last build.
    BuildInput top_input;
    std::unique_ptr<AccelerationStructure> cut;
    std::unique_ptr<AccelerationStructure> top;
    std::unique_ptr<Scratch> scratch;
};

SceneRays::SceneRays(Engine& engine, std::uint32_t views, Use readers)
    : engine_(engine), readers_(readers), views_(views) {
    if (!engine.capabilities().ray_query) {
        fail(
            ErrorCode::no_device,
            "the device lacks ray queries (VK_KHR_ray_query and VK_KHR_acceleration_structure), or "
            "they were not enabled");
    }
    set_layout_ = tracing_layout(engine.vk(), glsl::structure_binding);
    layout_ = engine.make_layout(set_layout());
    triangle_soup_ = engine.compile(spirv_of(Kernel::triangle_soup), {.live = true}, layout_.get());
    ray_instances_ = engine.compile(spirv_of(Kernel::ray_instances), {.live = true}, layout_.get());
    for (View& view : views_) {
        while (view.sets.size() < engine.graveyard().frames_in_flight()) {
            view.sets.emplace_back(engine.vk(), set_layout(), glsl::structure_binding);
        }
    }
}

SceneRays::~SceneRays() = default;

SceneRays::Structures& SceneRays::structures_for(const TracedView& view) {
    std::unique_ptr<Structures>& own = views_[view.number].structures;
    const ViewLayout& layout = view.buffers.view(view.number).layout;
    if (!own) {
        own = std::make_unique<Structures>(engine_, layout);
    } else if (own->room != layout.room) {
        engine_.graveyard().bury(std::exchange(own, std::make_unique<Structures>(engine_, layout)));
    }
    return *own;
}

void SceneRays::record_addresses(VkCommandBuffer commands, Structures& structures) {
    if (structures.addresses_version == rungs_.version()) {
        return;
    }
    const VkDeviceAddress cut = structures.cut->address();
    Mirror addresses;
    addresses.write<VkDeviceAddress>(0, {&cut, 1});
    addresses.write<VkDeviceAddress>(1, rungs_.addresses());
    Upload upload;
    upload.add(addresses, {&structures.addresses.range(), 1});
    upload.stage(engine_);
    upload.record(engine_.vk(), commands);
    engine_.vk().barrier(commands, use::transfer, use::compute);
    structures.addresses_version = rungs_.version();
}

void SceneRays::run(VkCommandBuffer commands, VkPipeline pipeline, std::uint32_t invocations,
                    std::uint32_t argument) const {
    const DeviceApi& vk = engine_.vk();
    vk.vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    vk.vkCmdPushConstants(commands, layout_.get(), VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof(argument),
                          &argument);
    const glm::uvec3 groups = range_of(0, invocations, engine_.capabilities().max_groups).groups;
    vk.vkCmdDispatch(commands, groups.x, groups.y, groups.z);
}

RayScene SceneRays::record(VkCommandBuffer commands, const TracedView& view, RayUpdate update) {
    const DeviceApi& vk = engine_.vk();
    Structures& own = structures_for(view);
    const Use work = use::compute | use::transfer | use::structure_build;
    vk.barrier(commands, readers_ | work, work);
    rungs_.record_changes(engine_, commands, view.tables, view.buffers.rungs());
    record_addresses(commands, own);

    const TracingSet& set = views_[view.number].sets[view.frame];
    set.point_at(vk, own.bindings(view), own.top->handle());
    set.bind(vk, commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout_.get());
    const bool refits = update == RayUpdate::refit;
    run(commands, triangle_soup_.get(), 3 * own.cut_input.count, refits ? 1 : 0);
    own.top_input.count = 1 + view.instance_count;
    run(commands, ray_instances_.get(), own.top_input.count, 0);
    vk.barrier(commands, use::compute, use::structure_build);

    const bool could_refit =
        std::exchange(own.cut_input.flags, refits ? for_refits : for_one_frame) == for_refits;
    own.cut->record_build(vk, commands, own.cut_input, own.scratch->address(),
                          refits && could_refit);
    vk.barrier(commands, use::structure_build, use::structure_build);
    own.top->record_build(vk, commands, own.top_input, own.scratch->address());
    vk.barrier(commands, work, readers_);
    return {own.top->handle(), set.handle()};
}

}  // namespace patchloom::gpu
