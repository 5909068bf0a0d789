#include "gpu/live_input.hpp"

#include <algorithm>
#include <utility>

#include "core/failure.hpp"
#include "gpu/seams.hpp"
#include "gpu/tasks.hpp"
#include "patch/assembly.hpp"
#include "patch/edge_users.hpp"

namespace patchloom::gpu {
namespace {

// What shaders/planning/totals.glsl allows for the coarsest mesh of a patch.
constexpr std::uint64_t least_vertices_per_item = 5;

// Each side visits all the others, within a software driver's limit on loops.
constexpr std::uint32_t most_sides_on_an_edge = 256;

/// For each side, the next on its edge. A pole's sides keep their own rates.
std::vector<std::uint32_t> link_sides(const PatchSet& set) {
    const EdgeUsers users(set);
    std::vector<std::uint32_t> links(side_count * set.patches().size());
    for (std::uint32_t edge = 0; edge < set.edges().size(); ++edge) {
        const auto sides = users.of(edge);
        const std::size_t step = set.edges()[edge].collapsed ? 0 : 1;
        if (step * sides.size() > most_sides_on_an_edge) {
            fail(ErrorCode::limit_exceeded,
                 "{} patches share one edge; the limit for a live surface is {}", sides.size(),
                 most_sides_on_an_edge);
        }
        for (std::size_t i = 0; i < sides.size(); ++i) {
            const PatchSide next = sides[(i + step) % sides.size()];
            links[side_count * sides[i].patch + sides[i].side] =
                side_count * next.patch + next.side;
        }
    }
    return links;
}

[[noreturn]] void fail_too_large(const PatchSet& set, std::size_t instances,
                                 VkDeviceSize max_bytes) {
    fail(ErrorCode::limit_exceeded,
         "{} patches, in {} instances, do not fit this device's storage bindings of {} MiB; share "
         "them out among several live surfaces",
         set.patches().size(), instances, max_bytes >> 20);
}

}  // namespace

LiveInput::LiveInput(const Capabilities& capabilities, const PatchSet& set,
                     const LiveOptions& options)
    : layout_{options.uvs, options.output.ids, options.output.tangents, options.output.compact} {
    const glm::mat4 unmoved(1);
    const auto instances = options.instances.empty() ? std::span(&unmoved, 1) : options.instances;
    const bool as_tiles = options.pipeline == Pipeline::tessellation;
    const VkDeviceSize max_bytes = capabilities.max_binding_bytes;
    const std::uint64_t vertex_bytes = (as_tiles ? VertexLayout{} : layout_).most_bytes();
    const std::uint64_t items = std::uint64_t{set.patches().size()} * instances.size();
    if (least_vertices_per_item * items * vertex_bytes > max_bytes ||
        set.points().size() * sizeof(ControlPoint) > max_bytes) {
        fail_too_large(set, instances.size(), max_bytes);
    }

    input_ = TopologyPacker(set).pack_whole(patch_ids(set, options.output.materials));
    Job& job = input_.header.job;
    job.item_count = static_cast<std::uint32_t>(items);
    job.items_per_task = std::clamp(job.item_count / 4096, 1U, 16U);
    job.as_tiles = as_tiles ? 1 : 0;
    job.fractional = as_tiles && options.fractional_spacing ? 1 : 0;
    job.may_slide =
        patchloom::detail::PatchSetAccess::data(set).is_stand_in && !options.displacement ? 1 : 0;
    const bool one_column_each =
        options.displacement || (layout_.tangents && class_of_patches(set) == DegreeClass::general);
    TaskShape(capabilities, one_column_each, 16 * job.item_count).describe(job);
    job.links_at = input_.append<std::uint32_t>(link_sides(set));
    if (options.displacement) {
        job.amplitude = options.displacement->amplitude;
        job.wavelength = options.displacement->wavelength;
        job.seams_at = input_.append<std::uint32_t>(list_seams(set));
    }
    // The caller may bind these, so they start as a binding must.
    input_.words.resize((input_.words.size() / 64 + 1) * 64);
    job.instances_at = input_.append(instances) / words_per_quad;

    std::uint64_t next_quad = input_.words.size() / words_per_quad;
    const auto set_aside = [&](std::uint64_t quads) {
        return static_cast<std::uint32_t>(std::exchange(next_quad, next_quad + quads));
    };
    job.bounds_at = set_aside(3 * set.patches().size());
    job.demands_at = 2 * set_aside(items / 2 + 1);
    job.totals_at = set_aside(
        std::uint64_t{2} * divide_up(job.item_count, job.items_per_task * group_size) * group_size);
    job.plans_at = set_aside(3 * items);
    job.tasks_at = 2 * set_aside(1);

    // No vertex has more than one task, one doubtful run or two triangles.
    const std::uint64_t free_bytes =
        max_bytes - std::min(max_bytes, next_quad * sizeof(glm::uvec4));
    most_vertices_ =
        std::min((max_bytes - max_bytes % OutputSizes::offset_alignment) / vertex_bytes,
                 free_bytes / sizeof(Task));
    if (most_vertices_ < least_vertices_per_item * items) {
        fail_too_large(set, instances.size(), max_bytes);
    }
}

BatchSize LiveInput::make_room(std::uint32_t max_vertices) {
    Job& job = input_.header.job;
    const std::uint64_t items = job.item_count;
    const std::uint64_t asked = max_vertices > 0 ? max_vertices : (1U << 20) + 16 * items;
    job.vertex_capacity = static_cast<std::uint32_t>(
        std::clamp(asked, least_vertices_per_item * items, most_vertices_));
    const std::uint32_t stored = job.as_tiles != 0 ? 0 : job.vertex_capacity;
    const std::uint64_t end = 2 * (std::uint64_t{job.tasks_at} + job.vertex_capacity + 2);
    return {0, job.patch_count, stored, 2 * stored, layout_, stored, end - input_.words.size()};
}

}  // namespace patchloom::gpu
