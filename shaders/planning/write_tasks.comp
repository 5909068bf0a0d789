#version 450
// Lists each plan's tasks in its bin, so that the passes after this are evenly loaded. The tiles of the
// other pipelines keep the plans' order, which is the order that they are drawn in.
#include "item_plan.glsl"
#include "bins.glsl"

void main() {
    uint number = frame.plans.first + invocation_number();
    bool has_plan = number < frame.plans.end;
    load_plan(min(number, frame.plans.end - 1));
    clear_claims();
    uvec2 next = has_plan ? claim_tasks(plan.record, plan_counts().zw) : uvec2(0);
    barrier();
    uint lane = gl_LocalInvocationID.x;
    if (lane < claims.length() && claims[lane] > 0) {
        claims[lane] = atomicAdd(frame.next_task_in_range[lane], claims[lane]);
    }
    barrier();
    if (!has_plan) {
        return;
    }
    uvec2 ranges = ranges_of(plan.record);
    next += job.tasks_at + uvec2(claims[ranges.x], claims[ranges.y]);
    if (job.pipeline != compute_pipeline) {
        next.x = job.tasks_at + items[stored_plans[job.plans_at + number].item].first_tile;
    }
    uvec2 grid = task_grid();
    for (uint part = 0; part < grid.y; ++part) {
        for (uint index = 0; index < grid.x; ++index) {
            pairs[next.x++] = uvec2(plan.number, part << 16 | index);
        }
    }
    for (uint side = 0; side < 4 && job.pipeline == compute_pipeline; ++side) {
        uint count = side_task_count(side_rate(side));
        for (uint index = 0; index < count; ++index) {
            pairs[next.y++] = uvec2(plan.number, (ring_mark | side) << 16 | index);
        }
    }
}
