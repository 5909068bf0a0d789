#version 460
// Shadows and reflections from rays. The vertex shader's `in_light` is the place that they start from.
#define PATCHLOOM_SET 1
#include "patchloom/scene_hit.glsl"

layout(location = 0) in vec3 surface_normal;
layout(location = 1) in vec3 just_outside;
layout(location = 2) flat in uvec2 colour_and_id;

layout(location = 0) out vec4 colour;
layout(location = 1) out uint id;

const vec3 toward_sun = normalize(vec3(-5, -4, 7));
const vec3 eye = 11 * vec3(0, -1, 0.35);
const vec3 sky = vec3(0.25, 0.35, 0.5);

vec3 lit(uint material, vec3 from, vec3 normal) {
    rayQueryEXT shadow;
    rayQueryInitializeEXT(shadow, scene_structure, gl_RayFlagsOpaqueEXT | gl_RayFlagsTerminateOnFirstHitEXT, 0xFF, from, 0,
                          toward_sun, 1e3);
    rayQueryProceedEXT(shadow);
    bool is_sunlit = rayQueryGetIntersectionTypeEXT(shadow, true) == gl_RayQueryCommittedIntersectionNoneEXT;
    float light = 0.16 + 0.08 * normal.z + (is_sunlit ? 0.85 * max(dot(normal, toward_sun), 0) : 0);
    return pow(unpackUnorm4x8(material).rgb, vec3(2.2)) * light;
}

vec3 seen_along(vec3 from, vec3 way) {
    rayQueryEXT query;
    rayQueryInitializeEXT(query, scene_structure, gl_RayFlagsOpaqueEXT, 0xFF, from, 0, way, 1e3);
    rayQueryProceedEXT(query);
    if (rayQueryGetIntersectionTypeEXT(query, true) == gl_RayQueryCommittedIntersectionNoneEXT) {
        return sky;
    }
    SceneHit hit = scene_hit(query);
    return lit(hit.material, hit.position + 0.08 * hit.normal, hit.normal);
}

void main() {
    vec3 normal = normalize(surface_normal);
    vec3 mirrored = seen_along(just_outside, reflect(normalize(just_outside - eye), normal));
    colour = vec4(mix(lit(colour_and_id.x, just_outside, normal), mirrored, 0.15), 1);
    id = colour_and_id.y;
}
