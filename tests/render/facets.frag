#version 450
// A colour that changes quickly with each triangle's own plane, so that another diagonal shows.
layout(location = 0) in vec3 world_position;
layout(location = 1) in vec3 world_normal;

layout(location = 0) out vec4 colour;

void main() {
    vec3 facet = normalize(cross(dFdx(world_position), dFdy(world_position)));
    colour = vec4(0.6 + 0.4 * sin(60 * facet + world_normal), 1);
}
