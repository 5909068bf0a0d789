#version 450
// Reads all that the stage before it writes, so that the compiler can drop none of that.
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
layout(location = 3) flat in uvec2 id;
#if TANGENTS
layout(location = 4) in vec4 tangent;
#else
const vec4 tangent = vec4(0);
#endif

layout(location = 0) out vec4 colour;

void main() {
    colour = vec4(position + normal, 0) + vec4(uv, id) + tangent;
}
