// A prefix sum in three levels. An invocation adds up a run of a list, its workgroup scans the runs,
// and one more workgroup then scans the workgroups. Hillis and Steele, "Data parallel algorithms", 1986.

#extension GL_EXT_control_flow_attributes : require

const Totals nothing = Totals(uvec4(0), vec2(0), 0, 0);

// Counts stop short of overflow. A sum that large is only ever used to choose a scale.
Totals plus(Totals a, Totals b) {
    return Totals(min(a.counts + b.counts, 0x7FFFFFFFu), a.growth + b.growth, a.plans + b.plans, a.patches + b.patches);
}

shared Totals running_sums[gl_WorkGroupSize.x];

bool is_last_invocation() {
    return gl_LocalInvocationID.x == gl_WorkGroupSize.x - 1;
}

// The sum over the invocations before this one. All of the workgroup must call it, as they must the
// two after it.
Totals scan_workgroup(Totals own) {
    uint lane = gl_LocalInvocationID.x;
    running_sums[lane] = own;
    barrier();
    [[dont_unroll]] for (uint reach = 1; reach < gl_WorkGroupSize.x; reach *= 2) {
        own = plus(lane >= reach ? running_sums[lane - reach] : nothing, own);
        barrier();
        running_sums[lane] = own;
        barrier();
    }
    return lane > 0 ? running_sums[lane - 1] : nothing;
}

// For the pass that counts.
void store_run_totals(Totals own) {
    Totals before = scan_workgroup(own);
    totals[lists.totals_at + invocation_number()] = before;
    if (is_last_invocation()) {
        totals[lists.group_totals_at + group_number()] = plus(before, own);
    }
}

// For the one workgroup that runs next. Its last invocation gets the sum of all.
Totals scan_totals(uint runs) {
    uint groups = divide_up(runs, gl_WorkGroupSize.x);
    uvec2 own = lists.group_totals_at + min((gl_LocalInvocationID.x + uvec2(0, 1)) * divide_up(groups, gl_WorkGroupSize.x), groups);
    Totals slice = nothing;
    for (uint k = own.x; k < own.y; ++k) {
        slice = plus(slice, totals[k]);
    }
    Totals before = scan_workgroup(slice);
    for (uint k = own.x; k < own.y; ++k) {
        Totals group = totals[k];
        totals[k] = before;
        before = plus(before, group);
    }
    return before;
}

// For the pass after that: the sum of the runs before this invocation's.
Totals totals_before() {
    return plus(totals[lists.group_totals_at + group_number()], totals[lists.totals_at + invocation_number()]);
}

bool workgroup_is_past(uint runs) {
    return group_number() * gl_WorkGroupSize.x >= runs;
}
