#version 450
// One triangle that covers the picture, in the plane of the section.

layout(push_constant) uniform Plane {
    vec3 depth;  // Its depth is the product of this and (x, y, 1) in clip space.
} plane;

void main() {
    vec2 place = vec2(gl_VertexIndex == 1 ? 3 : -1, gl_VertexIndex == 2 ? 3 : -1);
    gl_Position = vec4(place, dot(plane.depth, vec3(place, 1)), 1);
}
