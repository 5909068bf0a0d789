// What a hit reads beside the job's tables: the view's frame, the instances, and both kinds of mesh.
#include "patchloom/compact_normal.glsl"

#define READ_FROM(number) layout(set = PATCHLOOM_SET, binding = number, std430) readonly buffer
READ_FROM(1) HitRungs { Rung hit_rungs[]; };
READ_FROM(2) HitFrame { Frame hit_frame; };
READ_FROM(3) HitSceneInstances { SceneInstance hit_scene_instances[]; };
READ_FROM(cut_vertices_binding) CutVertices { uint cut_words[]; };
READ_FROM(ray_instances_binding) HitInstances { RayInstance hit_instances[]; };
READ_FROM(first_rung_binding) RungPositions { uint rung_position_words[]; };
READ_FROM(first_rung_binding + 1) RungNormals { uint rung_normal_words[]; };
READ_FROM(first_rung_binding + 2) RungUvs { vec2 rung_uvs[]; };
READ_FROM(first_rung_binding + 3) RungIds { uvec2 rung_ids[]; };
READ_FROM(first_rung_binding + 4) RungIndices { uint rung_indices[]; };
#undef READ_FROM

#define TRIPLE_AT(array, index) uintBitsToFloat(uvec3(array[3 * (index)], array[3 * (index) + 1], array[3 * (index) + 2]))

vec3 cut_position(uint vertex) {
    return TRIPLE_AT(cut_words, vertex);
}

vec3 cut_normal(uint vertex) {
    return job.compact_normals != 0 ? unfolded_normal(unpackSnorm2x16(cut_words[3 * job.vertex_capacity + vertex]))
                                    : TRIPLE_AT(cut_words, job.vertex_capacity + vertex);
}

vec3 rung_position(uint vertex) {
    return TRIPLE_AT(rung_position_words, vertex);
}

vec3 rung_normal(uint vertex) {
    return job.compact_normals != 0 ? unfolded_normal(unpackSnorm2x16(rung_normal_words[vertex]))
                                    : TRIPLE_AT(rung_normal_words, vertex);
}

#undef TRIPLE_AT
