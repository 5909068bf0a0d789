#version 450

layout(location = 0) in vec2 place;

layout(location = 0) out vec4 colour;

void main() {
    colour = vec4(mix(vec3(0.030, 0.037, 0.052), vec3(0.009, 0.011, 0.016), 0.5 + 0.5 * place.y), 1);
}
