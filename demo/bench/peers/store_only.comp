#version 450
// Writes what the real kernels write, and computes nothing. An invocation walks down a column.

layout(local_size_x = 64) in;

layout(push_constant) uniform Job {
    uint side;  // Vertices along each side of a patch.
    uint patch_count;
} job;

layout(binding = 0, std430) writeonly buffer Vertices { float floats[]; };

void main() {
    uint patch_number = gl_GlobalInvocationID.x / job.side;
    if (patch_number >= job.patch_count) {
        return;
    }
    uint normals_at = 3 * job.patch_count * job.side * job.side;
    uint at = 3 * (patch_number * job.side * job.side + gl_GlobalInvocationID.x % job.side);
    for (uint row = 0; row < job.side; ++row, at += 3 * job.side) {
        floats[at] = 1;
        floats[at + 1] = 2;
        floats[at + 2] = 3;
        floats[normals_at + at] = 0;
        floats[normals_at + at + 1] = 0;
        floats[normals_at + at + 2] = 1;
    }
}
