#include "gpu/batch_maker.hpp"

#include <algorithm>

#include "core/failure.hpp"
#include "gpu/task_list.hpp"

namespace patchloom::gpu {
namespace {

// With fewer, their kernel would take a software driver longer to compile than it saves.
constexpr std::size_t least_small_patches = 4096;

/// Returns how many vertices are loose.
std::size_t append_extras(const Plan& plan, std::span<const MeshPatch> parts,
                          const glm::dvec3& origin, BatchInput& input) {
    std::vector<glsl::StoredLoose> loose;
    std::vector<glm::uvec4> listed;
    for (std::uint32_t i = 0; i < parts.size(); ++i) {
        const Extras extras = plan.extras_of(parts[i].piece);
        auto vertex = static_cast<std::uint32_t>(parts[i].vertex_count - extras.vertices.size());
        for (const auto& [uv, position] : extras.vertices) {
            loose.push_back({i,
                             vertex++,
                             position ? 1U : 0U,
                             0,
                             {1 - uv.x, uv.x, 1 - uv.y, uv.y},
                             {position.value_or(origin) - origin, 0}});
        }
        const std::uint32_t first_vertex =
            parts[i].first_vertex - extras.vertices_before - parts[0].first_vertex;
        auto place = static_cast<std::uint32_t>(parts[i].first_triangle + parts[i].triangle_count -
                                                extras.triangles.size() - parts[0].first_triangle);
        for (const glm::uvec3& triangle : extras.triangles) {
            listed.emplace_back(triangle + first_vertex, place++);
        }
    }
    const auto add = [&](std::uint32_t name, const auto& things) {
        const std::uint32_t first = input.append(std::span(things));
        input.header.ranges[name] = range_of(
            first, first + static_cast<std::uint32_t>(things.size()), input.header.job.max_groups);
    };
    add(glsl::all_loose_vertices, loose);
    add(glsl::all_listed_triangles, listed);
    return loose.size();
}

}  // namespace

BatchMaker::BatchMaker(Engine& engine, const PatchSet& whole, const Planned& planned,
                       const OutputOptions& output)
    : engine_(engine),
      plan_(*planned.plan),
      set_(planned.pieces.set()),
      layout_{plan_.uvs, output.ids, output.tangents, output.compact},
      ids_(patch_ids(whole, output.materials)),
      kinds_(set_),
      packs_small_(engine.capabilities().software_shape && !layout_.tangents &&
                   set_.patches().size() >= least_small_patches),
      packer_(set_) {}

/// The most that a part adds to any one buffer.
std::uint64_t BatchMaker::bytes_needed(const MeshPatch& part) const {
    const Patch& patch = set_.patches()[part.piece];
    std::uint64_t points = set_.net(patch).size();
    for (const Side& side : patch.sides) {
        points += set_.edges()[side.edge].degree + 1;
    }
    // A vertex takes more than its doubts do, and has at most one task, as has a small patch.
    const Extras extras = plan_.extras_of(part.piece);
    return std::max({part.vertex_count * layout_.most_bytes(), points * sizeof(ControlPoint),
                     (points + side_count + part.vertex_count + 1) * sizeof(StoredTask) +
                         sizeof(StoredPatch) + sizeof(glsl::StoredPlan) +
                         (set_.texture().empty() ? 0 : 3 * sizeof(glm::vec4)) +
                         extras.vertices.size() * sizeof(glsl::StoredLoose) +
                         extras.triangles.size() * sizeof(glm::uvec4)});
}

std::vector<std::span<const MeshPatch>> BatchMaker::divide(std::uint64_t max_bytes) const {
    std::vector<std::span<const MeshPatch>> batches;
    for (std::span rest(plan_.parts); !rest.empty(); rest = rest.subspan(batches.back().size())) {
        std::size_t count = 0;
        for (std::uint64_t bytes = 2 * sizeof(JobHeader); count < rest.size();) {
            // A trimmed face's triangles may use the vertices of any of its pieces.
            std::size_t end = count;
            do {
                bytes += bytes_needed(rest[end++]);
            } while (end < rest.size() && plan_.extras_of(rest[end].piece).continues_face);
            if (bytes > max_bytes && count > 0) {
                break;
            }
            count = end;
        }
        const std::uint64_t device_bytes = engine_.capabilities().device_binding_bytes;
        if (vertex_count(rest.first(count)) * layout_.most_bytes() > device_bytes) {
            fail(ErrorCode::limit_exceeded,
                 "one piece of patch {}, or its trimmed face, does not fit this device's storage "
                 "bindings; choose a coarser mesh or fewer attributes",
                 rest[0].patch + 1);
        }
        batches.push_back(rest.first(count));
    }
    return batches;
}

BatchSize BatchMaker::size_of(std::span<const MeshPatch> parts) const {
    return {parts.front().piece, static_cast<std::uint32_t>(parts.size()), vertex_count(parts),
            triangle_count(parts), layout_};
}

DeviceBatch BatchMaker::make(std::span<const MeshPatch> parts, const OutputBuffers& given) {
    const MeshPatch& first = parts.front();
    const auto count = static_cast<std::uint32_t>(parts.size());
    std::uint32_t columns = 0;
    for (const MeshPatch& part : parts) {
        columns += plan_.layouts[part.piece].inner.y - 1;
    }
    const TaskShape shape(engine_.capabilities(),
                          layout_.tangents && kinds_.vertex_variant().exact_degree == 0, columns);

    BatchSize size = size_of(parts);
    std::vector<std::uint32_t> ids(count);
    std::vector<glsl::StoredPlan> plans(count);
    TaskList tasks(shape);
    for (std::uint32_t i = 0; i < count; ++i) {
        const PatchLayout& layout = plan_.layouts[parts[i].piece];
        plans[i] = {i,
                    layout.omitted,
                    parts[i].first_vertex - first.first_vertex,
                    parts[i].first_triangle - first.first_triangle,
                    glm::vec4(layout.sides[0], layout.sides[1], layout.sides[2], layout.sides[3]),
                    layout.inner};
        ids[i] = ids_[parts[i].patch];
        const Patch& patch = set_.patches()[parts[i].piece];
        size.doubtful_runs += packs_small_ && is_small_patch(set_, patch, layout)
                                  ? tasks.add_small(i, layout, patch.degree_u)
                                  : tasks.add(i, layout, bin_of(set_, patch));
    }

    BatchInput input;
    const std::uint32_t patches_at =
        input.append<StoredPatch>(packer_.pack(input, first.piece, ids));
    for (glsl::StoredPlan& plan : plans) {
        plan.patch_at += patches_at;
    }
    shape.describe(input.header.job);
    input.header.job.vertex_capacity = size.vertex_count;
    input.header.job.plans_at = input.append<glsl::StoredPlan>(plans);
    tasks.append_to(input);
    Schedule schedule = make_schedule(engine_, input.header.job, {kinds_, layout_});
    for (const std::uint32_t degree : {2U, 3U}) {
        if (tasks.has_small(degree)) {
            schedule_small_patches(engine_, degree, layout_, schedule);
        }
    }
    if (!plan_.extras.empty()) {
        size.doubtful_runs += append_extras(plan_, parts, set_.origin(), input);
        schedule_extras(engine_, set_.is_rational(), layout_, schedule);
    }
    return {engine_, input, size, std::move(schedule), given};
}

}  // namespace patchloom::gpu
