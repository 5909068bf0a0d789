#version 450
// The instances of the top-level structure, as layouts/rays.glsl lists them.
#include "../scene.glsl"
#include "../layouts/rays.glsl"
#include "../culling/instances.glsl"

layout(binding = ray_instances_binding, std430) writeonly buffer RayInstances { RayInstance ray_instances[]; };
layout(binding = rung_addresses_binding, std430) readonly buffer Addresses { uvec2 addresses[]; };

const uint every_ray = 0xFF000000u;

void main() {
    uint number = invocation_number();
    if (number > culling.instance_count) {
        return;
    }
    RayInstance made = RayInstance(vec4[](vec4(1, 0, 0, 0), vec4(0, 1, 0, 0), vec4(0, 0, 1, 0)), every_ray, 0,
                                   number == 0 ? addresses[0] : uvec2(0));
    uint chosen = number > 0 ? choices[lists.choices_at + number - 1].state_and_draw : never_drawn;
    if ((chosen & 7) == in_first_pass) {
        // A structure's triangles face as they do before they are placed, so a mirror needs no others.
        uint rung = chosen >> 4;
        StoredPlacement placed = placement_of(number - 1);
        mat3x4 rows = transpose(mat4x3(placed.x, placed.y, placed.z, placed.translation));
        made = RayInstance(vec4[](rows[0], rows[1], rows[2]), rung | every_ray, 0, addresses[1 + rung]);
    }
    ray_instances[number] = made;
}
