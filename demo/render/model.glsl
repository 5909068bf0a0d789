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
    uint parts_at;
    vec4 scale_colours[5];
    vec4 dot_colours[4];
} model;
layout(set = 1, binding = 0, std430) readonly buffer Words { uint words[]; };
layout(set = 1, binding = 0, std430) readonly buffer Quads { uvec4 quads[]; };

struct Part {
    mat3x4 rows;  // Of its placement.
    uint first_record;
    uint colour;  // In the three high bytes, if all its patches have the same.
} part;

void load_part(uint number) {
    uint at = model.parts_at / 4 + 4 * number;
    part = Part(mat3x4(uintBitsToFloat(quads[at]), uintBitsToFloat(quads[at + 1]), uintBitsToFloat(quads[at + 2])),
                quads[at + 3].x, quads[at + 3].y);
}

// Where the loaded part puts it.
vec3 model_point(uint index) {
    return vec4(uintBitsToFloat(quads[model.points_at / 4 + index].xyz), 1) * part.rows;
}

// In quads. A record is: its net, its degrees, its colour and open sides; its domain; its face's grid.
uint record_at(uint number) {
    return model.records_at / 4 + 3 * (part.first_record + number);
}

// The patch of the same face that holds this (u,v).
uint patch_under(uint number, vec2 uv) {
    uvec3 grid = quads[record_at(number) + 2].xyz;
    uvec2 found = uvec2(0);
    for (int bit = findMSB(max(grid.y, grid.z) - 1); bit >= 0; --bit) {
        uvec2 next = min(found | 1u << bit, grid.yz - 1);
        vec4 across = uintBitsToFloat(quads[record_at(grid.x + next.x) + 1]);
        vec4 down = uintBitsToFloat(quads[record_at(grid.x + next.y * grid.y) + 1]);
        found = mix(found, next, lessThanEqual(vec2(min(across.x, across.z), down.y), uv));
    }
    return grid.x + found.y * grid.y + found.x;
}
