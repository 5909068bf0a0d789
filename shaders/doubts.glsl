// Runs of vertices whose normals floats could not settle. They wait for a kernel of their own, so
// that its slow arithmetic costs the fast kernels neither time nor registers.

layout(binding = 3, std430) buffer Doubts {
    uint groups_x;  // These three are the indirect dispatch of limit_normals.comp.
    uint groups_y;
    uint groups_z;
    uint count;
    DoubtfulRun runs[];
} doubts;

void report_doubts(DoubtfulRun run) {
    if (run.marks != 0) {
        uint slot = atomicAdd(doubts.count, 1);
        doubts.runs[slot] = run;
        uint group = slot / gl_WorkGroupSize.x;
        atomicMax(doubts.groups_x, min(group + 1, job.max_groups));
        atomicMax(doubts.groups_y, group / job.max_groups + 1);
        atomicMax(doubts.groups_z, findMSB(run.marks) + 1);
    }
}
