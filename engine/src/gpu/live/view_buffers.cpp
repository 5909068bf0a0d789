#include "gpu/live/view_buffers.hpp"

#include <algorithm>

#include "gpu/live/prototype_block.hpp"

namespace patchloom::gpu {
namespace {

constexpr VkDeviceSize line_command_bytes = 2 * sizeof(VkDrawIndexedIndirectCommand);
static_assert(sizeof(VkDrawIndexedIndirectCommand) ==
              glsl::line_command_words * sizeof(std::uint32_t));

/// Puts an array after the `bytes` so far, and returns its address.
template <class T>
std::uint32_t set_aside(VkDeviceSize& bytes, std::uint64_t count) {
    const VkDeviceSize at = (bytes + sizeof(T) - 1) / sizeof(T);
    bytes = (at + count) * sizeof(T);
    return static_cast<std::uint32_t>(at);
}

}  // namespace

ViewLayout::ViewLayout(const ViewRoom& wanted, const LiveStyle& style)
    : room(wanted), pipeline(style.pipeline) {
    // No vertex has more than one task, one doubtful run or two triangles.
    const auto stored = static_cast<std::uint32_t>(style.as_tiles() ? 0 : room.vertices);
    mesh = {0, 0, stored, 2 * stored, style.layout, stored};
    line_bytes = style.edges ? line_command_bytes + sizeof(glm::uvec2) * room.vertices : 0;
    soup_bytes = style.rays ? VkDeviceSize{3} * sizeof(glm::vec3) * mesh.triangle_count : 0;

    const std::uint64_t tiles = room.vertices / glsl::vertices_per_tile;
    const std::uint64_t items = room.items + tiles;
    const std::uint64_t rungs = room.shares ? glsl::rungs_per_ladder * room.prototypes : 0;
    const std::uint64_t draws = std::min(2 * rungs, room.instances);

    // As many as length_of_runs() in shaders/scene.glsl would like.
    const std::uint64_t runs = std::max(std::min<std::uint64_t>(items, 8192), items / 16 + 1);
    lists = {.plain_instances = room.is_scene ? 0U : 1U,
             .item_capacity = static_cast<std::uint32_t>(room.items),
             .tile_capacity = static_cast<std::uint32_t>(tiles),
             .run_capacity = static_cast<std::uint32_t>(runs),
             .draw_capacity = static_cast<std::uint32_t>(draws)};

    table_bytes = room.steps * step_bytes;
    lists.prototypes_at = set_aside<glsl::Prototype>(table_bytes, room.prototypes);
    lists.rungs_at = room.shares ? set_aside<glsl::Rung>(table_bytes, rungs) : 0;
    placements_at =
        set_aside<glsl::StoredPlacement>(table_bytes, std::min(room.instances, room.items));
    plans_at = set_aside<glsl::StoredPlan>(table_bytes, items);
    tasks_at = set_aside<StoredTask>(table_bytes, room.vertices + 1);

    list_bytes = sizeof(glsl::Frame);
    set_aside<std::uint32_t>(list_bytes, room.shares ? glsl::request_capacity : 0);
    lists.requested_at = set_aside<std::uint32_t>(list_bytes, room.prototypes);
    lists.draw_sizes_at = set_aside<std::uint32_t>(list_bytes, 2 * rungs);
    lists.used_draws_at = set_aside<std::uint32_t>(list_bytes, draws);
    lists.commands_at = set_aside<glsl::DrawCommand>(list_bytes, 2 * draws);
    lists.choices_at = set_aside<glsl::Choice>(list_bytes, room.instances);
    lists.clusters_at = set_aside<glsl::ClusterEntry>(list_bytes, room.items);
    lists.items_at = set_aside<glsl::Item>(list_bytes, items);
    const std::uint64_t groups =
        std::max(runs, room.instances / glsl::instances_per_run) / group_size + 1;
    lists.totals_at = set_aside<glsl::Totals>(list_bytes, groups * group_size);
    lists.group_totals_at = set_aside<glsl::Totals>(list_bytes, groups);
    lists.pyramid_at = set_aside<float>(list_bytes, room.is_scene ? glsl::pyramid_texels : 0);

    if (room.is_scene) {
        set_aside<glsl::StoredPlacement>(drawn_bytes, 1 + (room.shares ? room.instances : 0));
    }
}

bool ViewLayout::fits(const Capabilities& device) const {
    // Tessellation shaders store no vertices, but are held to as many.
    const VkDeviceSize each = (mesh.vertex_count > 0 ? mesh.layout : VertexLayout{}).most_bytes();
    return std::max({aligned_for_binding(room.vertices * each), table_bytes, list_bytes,
                     drawn_bytes, soup_bytes}) <= device.max_binding_bytes &&
           (pipeline != Pipeline::tessellation ||
            lists.tile_capacity <= device.max_tessellated_patches);
}

VkDeviceSize ViewLayout::bytes() const {
    return mesh.output().vertex_bytes + mesh.output().index_bytes + mesh.doubt_bytes() +
           table_bytes + list_bytes + drawn_bytes + line_bytes + soup_bytes;
}

ViewBuffers::ViewBuffers(const Engine& engine, const ViewLayout& places,
                         const LivePipelines& pipelines, const BufferRange& points,
                         const BufferRange& instances, const OutputBuffers& given)
    : layout(places),
      writer(engine, layout.mesh, given),
      tables(engine, layout.table_bytes, table_usage, Memory::device),
      lists(engine, layout.list_bytes, table_usage, Memory::device) {
    const auto set_with = [&](const BufferRange& first) {
        return StorageSet(engine.vk(), engine.set_layout(),
                          std::array{first, tables.range(), lists.range(), instances});
    };
    writer.read_from(points, tables.range());
    planning_set = set_with(points);
    if (layout.room.is_scene) {
        drawn = Buffer(engine, layout.drawn_bytes, table_usage | VK_BUFFER_USAGE_VERTEX_BUFFER_BIT,
                       Memory::device);
        placing_set = set_with(drawn.range());
    }
    if (layout.line_bytes > 0) {
        lines = Buffer(engine, layout.line_bytes, table_usage | VK_BUFFER_USAGE_INDEX_BUFFER_BIT,
                       Memory::device);
        line_set = StorageSet(engine.vk(), engine.set_layout(),
                              std::array{points, tables.range(), lines.range(), instances});
    }
    if (pipelines.tile_layout() != VK_NULL_HANDLE) {
        tile_set =
            StorageSet(engine.vk(), pipelines.tile_layout(), std::array{points, tables.range()});
    }
}

EdgeLines ViewBuffers::edge_lines() const {
    if (layout.line_bytes == 0) {
        return {};
    }
    return {{lines.handle(), 0, line_command_bytes}, {lines.handle(), 0, layout.line_bytes}};
}

Job ViewBuffers::job(Job shape) const {
    shape.vertex_capacity = static_cast<std::uint32_t>(layout.room.vertices);
    shape.placements_at = layout.placements_at;
    shape.plans_at = layout.plans_at;
    shape.tasks_at = layout.tasks_at;
    writer.describe(shape);
    return shape;
}

}  // namespace patchloom::gpu
