#version 450
// Writes what the real kernels write, in the order that suits the device, and computes nothing.
#include "../../../shaders/triples.glsl"

layout(local_size_x = 64) in;

layout(push_constant) uniform Job {
    uint side;  // Vertices along each side of a patch.
    uint patch_count;
    uint between_tasks;
    uint within_task;
} job;

void main() {
    uint side = job.side;
    uint stride = job.within_task;
    uint patch_number = gl_GlobalInvocationID.x / side;
    uint position = patch_number * side * side + gl_GlobalInvocationID.x % side * job.between_tasks;
    uint normal = position + job.patch_count * side * side;
    if (patch_number < job.patch_count) {
        for (uint k = 0; k < side; ++k, position += stride, normal += stride) {
            write_triple(position, uvec3(1, 2, 3));
            write_triple(normal, uvec3(4, 5, 6));
        }
    }
}
