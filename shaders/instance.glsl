// Where an instance puts its patches.

struct Instance {
    mat4x3 transform;
    mat3 for_normals;
    bool mirrored;
    bool flattened;  // Its transform is singular, which hides it.
} instance;

struct PatchVertex {
    vec3 position;  // Both in the world.
    vec3 normal;
    vec4 on_net;  // (1 − u, u, 1 − v, v)
    vec3 along_u;  // Of the net.
};

void set_instance(mat4x3 transform) {
    instance.transform = transform;
    mat3 m = mat3(instance.transform);
    m *= 1 / max(largest_coordinate(max(abs(m[0]), max(abs(m[1]), abs(m[2])))), 1e-36);
    mat3 cofactors = mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
    // Every shader must agree on this.
    precise float volume = m[0].x * (m[1].y * m[2].z - m[1].z * m[2].y) + m[0].y * (m[1].z * m[2].x - m[1].x * m[2].z) +
                           m[0].z * (m[1].x * m[2].y - m[1].y * m[2].x);
    instance.mirrored = volume < 0;
    instance.flattened = volume == 0;
    instance.for_normals = instance.mirrored ? -cofactors : cofactors;
}

mat4x3 stored_transform(uint number) {
    uint at = job.placements_at + number;
    return mat4x3(stored_placements[at].x, stored_placements[at].y, stored_placements[at].z, stored_placements[at].translation);
}

void load_instance(uint number) {
    if (live) {
        set_instance(stored_transform(number));
    }
}

// As engine/include/patchloom/gpu/output.hpp describes them.
uvec2 placed_ids(uint number, uint patch_id) {
    if (!live) {
        return uvec2(patch_id, 0);
    }
    uint material = stored_placements[job.placements_at + number].material;
    return uvec2(material == material_of_patch ? patch_id : material, stored_placements[job.placements_at + number].id);
}

// Precise, so that neighbours still get the same bits.
vec3 placed_position(vec3 p) {
    mat4x3 m = instance.transform;
    precise vec3 placed = m[0] * p.x + m[1] * p.y + m[2] * p.z + m[3];
    return live ? placed : p;
}

vec3 placed_normal(vec3 normal) {
    vec3 placed = instance.for_normals * normal;
    return live ? placed * inversesqrt(max(dot(placed, placed), 1e-36)) : normal;
}
