// A task is one invocation's share of a patch: a run along a side, or some columns of the inner grid.
// engine/src/gpu/tasks.hpp is the host's copy.
#ifndef PLANNING
#include "compute.glsl"
#endif
#include "layout.glsl"
#include "record.glsl"

struct Task {
    uint part;  // A side, with ring_mark; or a band of rows.
    uint index;
} task;

// False for the spare invocations of the last group.
bool take_task() {
    uint number = header.ranges[argument].first + invocation_number();
    uint end = header.ranges[argument].end;
    if (number >= end) {
        return false;
    }
    uvec2 stored = pairs[job.tasks_at + number];
    task = Task(stored.y >> 16, stored.y & 0xFFFF);
    load_plan(stored.x);
    load_record(plan.record);
    return true;
}

// How many tasks interleave their vertices along a side.
uint side_lanes(uint rate) {
    return min(job.side_lanes, divide_up(rate, 2));
}

uint side_task_count(uint rate) {
    return divide_up(rate, side_lanes(rate) * run_length) * side_lanes(rate);
}

// Steps first, first + stride, … up to but not including end.
struct SideRun {
    uint side;
    uint rate;
    uint first;
    uint stride;
    uint end;
};

SideRun side_run() {
    uint side = task.part & 3;
    uint rate = side_rate(side);
    uint lanes = software ? 1 : side_lanes(rate);
    uint start = task.index / lanes * lanes * run_length;
    return SideRun(side, rate, start + task.index % lanes, lanes, min(start + lanes * run_length, rate));
}

// On a GPU a task walks down a column, while its neighbours write the neighbouring vertices. A
// software driver's caches favour a task that writes consecutive vertices, so there the patch is
// transposed.
uvec2 turned(uvec2 pair) {
    return software ? pair.yx : pair;
}

// Of tasks across the grid, and of bands down it.
uvec2 inner_task_counts() {
    uvec2 size = turned(plan.inner - 1);
    return uvec2(divide_up(size.x, job.columns_per_task), divide_up(size.y, run_length));
}

// Grid points of the transposed patch, if it is.
struct Block {
    uvec2 first;
    uvec2 end;
};

Block inner_block() {
    uvec2 size = uvec2(software ? job.columns_per_task : 1, run_length);
    uvec2 first = 1 + uvec2(task.index, task.part) * size;
    return Block(first, min(first + size, turned(plan.inner)));
}

const uint no_vertex = ~0u;

// At that step of a task that has one column at most.
uint task_vertex(uint step) {
    if ((task.part & ring_mark) != 0) {
        SideRun run = side_run();
        uint k = run.first + step * run.stride;
        return k < run.end ? side_start(run.side) + k : no_vertex;
    }
    Block block = inner_block();
    return block.first.y + step < block.end.y ? inner_vertex(turned(block.first + uvec2(0, step))) : no_vertex;
}
