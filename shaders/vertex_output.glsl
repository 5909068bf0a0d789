// Positions, then normals, then (u,v), each tightly packed.
layout(binding = 2, std430) writeonly buffer Vertices { float floats[]; };

void write_vec3(uint at, vec3 value) {
    floats[at] = value.x;
    floats[at + 1] = value.y;
    floats[at + 2] = value.z;
}

void write_position(uint vertex, vec3 position) {
    write_vec3(3 * vertex, position);
}

void write_normal(uint vertex, vec3 normal) {
    write_vec3(job.normals_at + 3 * vertex, normal);
}

void write_uv(uint vertex, vec2 uv) {
    floats[job.uvs_at + 2 * vertex] = uv.x;
    floats[job.uvs_at + 2 * vertex + 1] = uv.y;
}
