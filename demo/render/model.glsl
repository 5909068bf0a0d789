// model_buffer.cpp is the host's copy. Colours are sRGB.
layout(set = 1, binding = 0, std430) readonly buffer Header {
    uint records_at;
    uint points_at;
    uint lines_at;
    uint dots_at;
    vec2 size;
    float line_width;
    uint open_edges;
    float low;
    float high;
    uint in_pixels;
    vec4 scale_colours[5];
    vec4 dot_colours[4];
} model;
layout(set = 1, binding = 0, std430) readonly buffer Words { uint words[]; };
layout(set = 1, binding = 0, std430) readonly buffer Quads { uvec4 quads[]; };

vec3 model_point(uint index) {
    return uintBitsToFloat(quads[model.points_at / 4 + index].xyz);
}

vec3 linear(vec3 colour) {
    return mix(pow((colour + 0.055) / 1.055, vec3(2.4)), colour / 12.92, lessThan(colour, vec3(0.04045)));
}
