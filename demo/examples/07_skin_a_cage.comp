#version 450
// Linear blend skinning, with two bones that meet at a knuckle on the x axis.
layout(local_size_x = 64) in;

struct ControlPoint {
    vec4 high;  // x, y, z and the weight.
    vec4 low;  // What a float leaves over. It may be zero.
};

layout(binding = 0) readonly buffer Rest { vec4 rest[]; };  // With the second bone's share.
layout(binding = 1) writeonly buffer Posed { ControlPoint posed[]; };
layout(push_constant) uniform Bones { mat4 bones[2]; };

void main() {
    uint point = gl_GlobalInvocationID.x;
    if (point < rest.length()) {
        vec4 place = vec4(rest[point].xyz, 1);
        posed[point] = ControlPoint(mix(bones[0] * place, bones[1] * place, rest[point].w), vec4(0));
    }
}
