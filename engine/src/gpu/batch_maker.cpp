#include "gpu/batch_maker.hpp"

#include <algorithm>

#include "core/failure.hpp"
#include "gpu/tasks.hpp"

namespace patchloom::gpu {
namespace {

using TasksByClass = std::array<std::vector<Task>, degree_classes.size()>;

/// Inner tasks by class, then ring tasks by class.
std::vector<ClassRanges> append_tasks(const TasksByClass& inner, const TasksByClass& ring,
                                      BatchInput& input) {
    Header& header = input.header;
    std::vector<Task> tasks;
    const auto set_range = [&](std::uint32_t range, std::size_t first) {
        header.ranges[range] =
            range_of(static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(tasks.size()),
                     header.job.max_groups);
    };
    std::uint32_t next_range = first_class_range;
    for (const TasksByClass* kind : {&inner, &ring}) {
        const std::size_t first = tasks.size();
        for (const std::vector<Task>& of_class : *kind) {
            tasks.insert(tasks.end(), of_class.begin(), of_class.end());
            set_range(next_range++, tasks.size() - of_class.size());
        }
        set_range(kind == &inner ? all_inner_tasks : all_ring_tasks, first);
    }
    set_range(all_tasks, 0);
    header.job.tasks_at = input.append<Task>(tasks) / 2;

    std::vector<ClassRanges> classes;
    constexpr auto class_count = static_cast<std::uint32_t>(degree_classes.size());
    for (std::uint32_t i = 0; i < class_count; ++i) {
        if (!ring[i].empty()) {
            classes.push_back(
                {degree_classes[i], first_class_range + i, first_class_range + class_count + i});
        }
    }
    return classes;
}

}  // namespace

BatchMaker::BatchMaker(Engine& engine, const PatchSet& whole, const Planned& planned,
                       const OutputOptions& output)
    : engine_(engine),
      plan_(*planned.plan),
      set_(planned.pieces.set()),
      layout_{plan_.uvs, output.ids, output.tangents},
      ids_(patch_ids(whole, output.materials)),
      edges_{class_of_edges(set_), set_.is_rational()},
      packer_(set_) {}

/// The most that a part adds to any one buffer.
std::uint64_t BatchMaker::bytes_needed(const MeshPatch& part) const {
    const Patch& patch = set_.patches()[part.piece];
    std::uint64_t points = set_.net(patch).size();
    for (const Side& side : patch.sides) {
        points += set_.edges()[side.edge].degree + 1;
    }
    // A vertex takes more than its triangles or its doubts do, and has at most one task.

    return std::max({part.vertex_count * layout_.bytes(), points * sizeof(ControlPoint),
                     (points + side_count + part.vertex_count) * sizeof(Task) +
                         sizeof(PatchRecord) + sizeof(PlanRecord)});
}

std::vector<std::span<const MeshPatch>> BatchMaker::divide(std::uint64_t max_bytes) const {
    std::vector<std::span<const MeshPatch>> batches;
    for (std::span rest(plan_.parts); !rest.empty(); rest = rest.subspan(batches.back().size())) {
        std::size_t count = 1;
        for (std::uint64_t bytes = 2 * sizeof(Header) + bytes_needed(rest[0]); count < rest.size();
             ++count) {
            bytes += bytes_needed(rest[count]);
            if (bytes > max_bytes) {
                break;
            }
        }
        if (rest[0].vertex_count * layout_.bytes() > engine_.capabilities().device_binding_bytes) {
            fail(ErrorCode::limit_exceeded,
                 "one piece of patch {} does not fit this device's storage bindings; choose a "
                 "coarser mesh or fewer attributes",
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
    const auto class_of = [&](const MeshPatch& part) {
        return degree_class(set_.patches()[part.piece].degree_u,
                            set_.patches()[part.piece].degree_v);
    };
    bool any_general = false;
    std::uint32_t columns = 0;
    for (const MeshPatch& part : parts) {
        any_general |= class_of(part) == DegreeClass::general;
        columns += plan_.layouts[part.piece].inner.y - 1;
    }
    const TaskShape shape(engine_.capabilities(), any_general, columns);

    BatchSize size = size_of(parts);
    std::vector<std::uint32_t> ids(count);
    std::vector<PlanRecord> plans(count);
    TasksByClass inner;
    TasksByClass ring;
    for (std::uint32_t i = 0; i < count; ++i) {
        const PatchLayout& layout = plan_.layouts[parts[i].piece];
        plans[i] = {i,
                    layout.omitted,
                    parts[i].first_vertex - first.first_vertex,
                    parts[i].first_triangle - first.first_triangle,
                    glm::vec4(layout.sides[0], layout.sides[1], layout.sides[2], layout.sides[3]),
                    layout.inner};
        ids[i] = ids_[parts[i].patch];
        const auto kind = static_cast<std::size_t>(class_of(parts[i]));
        size.doubtful_runs += shape.append(i, layout, inner[kind], ring[kind]);
    }

    BatchInput input = packer_.pack(first.piece, ids);
    shape.describe(input.header.job);
    input.header.job.vertex_capacity = size.vertex_count;
    input.header.job.plans_at = input.append<PlanRecord>(plans) / words_per_quad;
    const std::vector<ClassRanges> classes = append_tasks(inner, ring, input);
    return {engine_, input, size, make_schedule(engine_, edges_, classes, layout_), given};
}

}  // namespace patchloom::gpu
