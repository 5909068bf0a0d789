#include "job.glsl"
#include "layouts/tasks.glsl"

layout(local_size_x = 64) in;

// A range of tasks, or what a planning pass says.
layout(push_constant) uniform Constants { uint argument; };

// A long dispatch is folded into rows.
uint group_number() {
    return gl_WorkGroupID.y * job.max_groups + gl_WorkGroupID.x;
}

uint invocation_number() {
    return group_number() * gl_WorkGroupSize.x + gl_LocalInvocationID.x;
}
