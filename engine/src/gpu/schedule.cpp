#include "gpu/schedule.hpp"

#include <algorithm>

#include "core/parallel.hpp"

namespace patchloom::gpu {
namespace {

// Eight neighbours write 96 bytes in a row, which is three of a GPU's memory sectors.
constexpr std::uint32_t hardware_side_lanes = 8;

constexpr std::uint32_t divide_up(std::uint32_t count, std::uint32_t size) {
    return (count + size - 1) / size;
}

/// Enough to make the loading of the net a small part of a task, if that leaves every core busy.
std::uint32_t software_columns_per_task(std::uint32_t columns) {
    return std::min(columns / (2 * group_size * thread_count(0)) + 1, 16U);
}

/// How each item's work is shared out.
struct Shape {
    std::uint32_t tasks_per_item = 0;
    std::uint32_t lanes = 1;
};

}  // namespace

Schedule make_schedule(Engine& engine, const Plan& plan, const BatchInput& input,
                       std::uint32_t vertex_count) {
    const std::uint32_t level = plan.layout.level;
    const bool software = engine.capabilities().software_shape;
    const JobConstants common{.level = level,
                              .step = 1.0F / static_cast<float>(level),
                              .vertex_count = vertex_count,
                              .max_groups = engine.capabilities().max_groups};
    const auto add = [&](std::vector<Pass>& passes, Kernel kernel, DegreeClass degrees,
                         ItemRange items, Shape shape) {
        JobConstants job = common;
        job.end_task = items.count * shape.tasks_per_item;
        job.first_item = items.first;
        job.tasks_per_item = shape.tasks_per_item;
        job.lanes = shape.lanes;
        if (job.end_task > 0) {
            passes.push_back({engine.pipeline(kernel, degrees), job});
        }
    };

    const std::uint32_t side_lanes =
        software ? 1 : std::min(hardware_side_lanes, divide_up(level, 2));
    const Shape one_side{divide_up(level, side_lanes * run_length) * side_lanes, side_lanes};
    const Shape four_sides{side_count * one_side.tasks_per_item, side_lanes};
    const std::uint32_t width = plan.layout.inner_width();
    const std::uint32_t bands = divide_up(width, run_length);

    Schedule schedule;
    ItemRange all_records;
    for (const DegreeClass degrees : degree_classes) {
        const auto i = static_cast<std::size_t>(degrees);
        const bool keeps_net = software && degrees != DegreeClass::general;
        const std::uint32_t lanes =
            keeps_net ? divide_up(width,
                                  software_columns_per_task(input.records[i].count * bands * width))
                      : width;
        add(schedule.vertices, Kernel::inner_vertices, degrees, input.records[i],
            {bands * lanes, lanes});
        add(schedule.vertices, Kernel::side_normals, degrees, input.records[i], four_sides);
        add(schedule.vertices, Kernel::edge_positions, degrees, input.sides[i], one_side);
        all_records.count += input.records[i].count;
    }
    schedule.limit_normals = {engine.pipeline(Kernel::limit_normals), common};
    schedule.max_doubtful_runs =
        std::uint64_t{all_records.count} * (four_sides.tasks_per_item + bands * width);

    const std::uint32_t cells = std::max(width, 1U) - 1;
    add(schedule.triangles, Kernel::side_triangles, DegreeClass::general, all_records, four_sides);
    add(schedule.triangles, Kernel::inner_triangles, DegreeClass::general, all_records,
        {divide_up(cells, run_length) * cells});
    if (plan.uvs) {
        add(schedule.uvs, Kernel::uvs, DegreeClass::general, all_records,
            {plan.layout.vertex_count()});
    }
    return schedule;
}

}  // namespace patchloom::gpu
