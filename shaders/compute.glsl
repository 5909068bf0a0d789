#include "job.glsl"

layout(local_size_x = 64) in;

// A range of tasks, or for planning a round.
layout(push_constant) uniform Constants { uint argument; };

// No run takes more steps than this. It keeps tasks short, lets one word mark a run's doubtful
// normals, and stays far below the 65,535 iterations after which lavapipe ends a shader's loops.
const uint run_length = 32;

// A long dispatch is folded into rows.
uint group_number() {
    return gl_WorkGroupID.y * job.max_groups + gl_WorkGroupID.x;
}

uint invocation_number() {
    return group_number() * gl_WorkGroupSize.x + gl_LocalInvocationID.x;
}

uint divide_up(uint count, uint size) {
    return (count + size - 1) / size;
}
