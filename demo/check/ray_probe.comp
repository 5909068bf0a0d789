#version 460
// Traces a list of rays, and writes what each one hit beside it.
#include "patchloom/scene_hit.glsl"

layout(local_size_x = 64) in;

// As demo::ProbeRay.
struct ProbeRay {
    vec3 from;
    float distance;
    vec3 way;
    uint is_front;
    vec3 position;
    uint instance_id;
    vec3 normal;
    uint patch_number;
    vec2 uv;
    uint material;
    uint padding;
};

layout(set = 1, binding = 0, std430) buffer Rays { ProbeRay rays[]; };
layout(push_constant) uniform Constants { uint ray_count; };

void main() {
    if (gl_GlobalInvocationID.x >= ray_count) {
        return;
    }
    ProbeRay ray = rays[gl_GlobalInvocationID.x];
    rayQueryEXT query;
    rayQueryInitializeEXT(query, scene_structure, gl_RayFlagsOpaqueEXT, 0xFF, ray.from, 0, ray.way, 1e30);
    rayQueryProceedEXT(query);
    if (rayQueryGetIntersectionTypeEXT(query, true) != gl_RayQueryCommittedIntersectionNoneEXT) {
        SceneHit hit = scene_hit(query);
        rays[gl_GlobalInvocationID.x] = ProbeRay(ray.from, rayQueryGetIntersectionTEXT(query, true), ray.way,
                                                 uint(rayQueryGetIntersectionFrontFaceEXT(query, true)), hit.position,
                                                 hit.instance_id, hit.normal, hit.patch_number, hit.uv, hit.material, 0);
    }
}
