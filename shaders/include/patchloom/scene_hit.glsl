// For a shader of any stage, and version 460, that traces rays through a live scene:
//
//     rayQueryEXT query;
//     rayQueryInitializeEXT(query, scene_structure, gl_RayFlagsOpaqueEXT, 0xFF, from, 0, way, 1e30);
//     rayQueryProceedEXT(query);
//     if (rayQueryGetIntersectionTypeEXT(query, true) != gl_RayQueryCommittedIntersectionNoneEXT) {
//         SceneHit hit = scene_hit(query);
//     }
//
// Bind RayScene::set as set 0, or define PATCHLOOM_SET first. It takes no specialisation constant.
#ifndef PATCHLOOM_SCENE_HIT_GLSL
#define PATCHLOOM_SCENE_HIT_GLSL

#extension GL_EXT_ray_query : require
#define PATCHLOOM_UNSPECIALISED
#include "../../job.glsl"
#include "../../instance.glsl"
#include "../../layout.glsl"
#include "../../layouts/rays.glsl"
#include "../../layouts/scene.glsl"
#include "../../record.glsl"
#include "../../patch_point.glsl"
#include "../../stitching.glsl"
#include "../../rays/mesh_arrays.glsl"

layout(set = PATCHLOOM_SET, binding = structure_binding) uniform accelerationStructureEXT scene_structure;

const uint no_patch = 0xFFFFFFFFu;

// In the world, from View::origin.
struct SceneHit {
    uint instance_id;  // SceneInstance::id
    uint material;     // The first id of output.hpp.

    // In its PatchSet; of a trimmed face, the face's first. A hit on a shared mesh has no_patch, and the
    // rest from that mesh: with material and (u,v) only if the scene has them.
    uint patch_number;

    vec2 uv;        // On the patch's surface, as a mesh has it.
    vec3 position;  // Of the surface itself there, and so a little off the triangle.
    vec3 normal;    // Unit, outward and exact. With a displacement, both are the triangle's blend.
};

// The last that starts at or before it.
uint plan_with(uint triangle) {
    uint count = hit_frame.plans.end;
    uint low = 0;
    for (int bit = findMSB(count); bit >= 0; --bit) {
        uint middle = min(low | 1u << bit, count - 1);
        low = stored_plans[job.plans_at + middle].first_triangle <= triangle ? middle : low;
    }
    return low;
}

vec2 own_uv_of(uint vertex) {
    uvec2 steps, rates;
    locate(vertex, steps, rates);
    return vec2(steps) / vec2(rates);
}

SceneHit cut_hit(uint triangle, vec3 weights) {
    load_plan(plan_with(triangle));
    load_record(plan.record);
    load_instance(plan.instance);
    uvec3 corners = plan_triangle(triangle - plan.first_triangle);
    corners = instance.mirrored ? corners.xzy : corners;
    vec2 own = clamp(mat3x2(own_uv_of(corners.x), own_uv_of(corners.y), own_uv_of(corners.z)) * weights, 0, 1);
    vec2 u = vec2(1 - own.x, own.x);
    vec2 v = vec2(1 - own.y, own.y);
    enter_net(u, v);
    uvec2 ids = placed_ids(plan.instance, record.id);
    SceneHit hit = SceneHit(ids.y, ids.x, stored_links[record.number + 2].number, surface_uv(u, v), vec3(0), vec3(0));
    if (job.amplitude > 0) {
        for (uint k = 0; k < 3; ++k) {
            hit.position += weights[k] * cut_position(plan.first_vertex + corners[k]);
            hit.normal += weights[k] * cut_normal(plan.first_vertex + corners[k]);
        }
        hit.normal = unit(hit.normal);
    } else {
        ColumnPoint point = regular_point(u, v, 4);
        hit.position = placed_position(point.position);
        hit.normal = placed_normal(point.normal);
    }
    return hit;
}

SceneHit rung_hit(uint number, uint triangle, vec3 weights) {
    RayInstance placed = hit_instances[number];
    Rung rung = hit_rungs[hit_frame.lists.rungs_at + (placed.rung_and_mask & 0xFFFFFF)];
    StoredPlacement given = hit_scene_instances[number - 1].placed;
    SceneHit hit = SceneHit(given.id, given.material, no_patch, vec2(0), vec3(0), vec3(0));
    for (uint k = 0; k < 3; ++k) {
        uint vertex = rung.first_vertex + rung_indices[rung.first_index + 3 * triangle + k];
        hit.position += weights[k] * rung_position(vertex);
        hit.normal += weights[k] * rung_normal(vertex);
        hit.uv += job.uvs_at != 0 ? weights[k] * rung_uvs[vertex] : vec2(0);
        hit.material = hit.material == material_of_patch && job.ids_at != 0 ? rung_ids[vertex].x : hit.material;
    }
    set_instance(transpose(mat3x4(placed.rows[0], placed.rows[1], placed.rows[2])));
    hit.position = placed_position(hit.position);
    hit.normal = placed_normal(hit.normal);
    return hit;
}

// In a hit shader: gl_InstanceID, gl_PrimitiveID and the hit attribute.
SceneHit scene_hit(uint instance_index, uint primitive, vec2 barycentrics) {
    vec3 weights = vec3(1 - barycentrics.x - barycentrics.y, barycentrics);
    return instance_index == 0 ? cut_hit(primitive, weights) : rung_hit(instance_index, primitive, weights);
}

// Of the committed intersection.
SceneHit scene_hit(rayQueryEXT query) {
    return scene_hit(rayQueryGetIntersectionInstanceIdEXT(query, true), rayQueryGetIntersectionPrimitiveIndexEXT(query, true),
                     rayQueryGetIntersectionBarycentricsEXT(query, true));
}

#endif
