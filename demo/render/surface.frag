#version 450
// With LABELS at 2, each mode of look.hpp. At 0, only the plain glaze and the wires, and at 1 those in the
// colour that is the mesh's first id.
#include "seen.glsl"
#include "glaze.glsl"
#include "srgb.glsl"

const int open_lines = -3, edge_lines = -2, wires = -1, shaded = 0, patches = 1, normals = 2, isolines = 3, zebra = 4, curvature = 5, error = 6;
layout(constant_id = 0) const int mode = shaded;

// Which parts it draws, and how. painter.cpp numbers them alike.
const int whole = 0, opaque = 1, sheer = 2, cap = 3;
layout(constant_id = 1) const int coat = whole;
layout(constant_id = 2) const int is_cut = 0;
layout(constant_id = 3) const int line_width = 1;

// As in part_marks.hpp.
const uint sheet_mark = 1u << 31, transparent_mark = 1u << 30, selected_mark = 1u << 29, many_colours_mark = 1u << 28;

layout(location = 0) out vec4 colour;

// The side that the normals point to is warm, so a surface that faces inward shows at a glance.
const vec3 front_colour = vec3(0.88, 0.33, 0.11);
const vec3 back_colour = vec3(0.16, 0.38, 0.52);

// A speck's two faces coincide, and either may win. It is a few samples wide and its normals are rounded,
// so a back face whose normal turns this fast is not shown as one.
float normal_turn = length(fwidth(world_normal));
bool shows_front = gl_FrontFacing || normal_turn > 0.1;

#if LABELS
layout(location = 3) flat in uvec2 id;

vec3 coloured(vec3 srgb) {
    return max(linear(srgb), 0.03) * (shows_front || coat == cap ? 1 : 0.5);
}
#else
const uvec2 id = uvec2(0);
#endif

uint part_number = id.y & many_colours_mark - 1;

vec3 marked(vec3 base) {
    base = coat == cap && (id.y & many_colours_mark) != 0 ? vec3(0.45, 0.47, 0.5) : base;
    return (id.y & selected_mark) != 0 ? mix(base, vec3(0.05, 0.42, 1), 0.7) : base;
}

#if LABELS == 2
#include "model.glsl"
#include "true_surface.glsl"

layout(location = 2) in vec2 surface_uv;

vec3 heat(float value) {
    float place = 4 * clamp((value - model.low) / (model.high - model.low), 0, 1);
    uint below = min(uint(place), 3);
    return linear(mix(model.scale_colours[below].rgb, model.scale_colours[below + 1].rgb, place - below));
}

// From 1 on a line to 0 beside it, given the distance and how much that changes in a sample.
vec2 on_line(vec2 apart, vec2 per_sample, float width) {
    return clamp(width * model.line_width + 0.5 - apart / max(per_sample, 1e-9), 0, 1);
}

float pixels_per_length() {
    mat4 rows = transpose(camera.view_projection);
    return model.size.y / 2 * length(rows[1].xyz / camera.scale) / dot(rows[3], vec4(world_position, 1));
}

vec3 inspected(vec3 base, vec3 normal, vec3 to_eye) {
    load_part(part_number);
    uint number = patch_under(id.x, surface_uv);
    uint at = record_at(number);
    uvec4 record = quads[at];
    record.w |= part.colour;
    vec4 domain = uintBitsToFloat(quads[at + 1]);
    base = marked(record.w > 255 ? coloured(unpackUnorm4x8(record.w).yzw) : base);
    if (coat == cap) {
        return glazed(base, normal, to_eye);
    }
    // A pixel's centre may lie a little beyond its triangle.
    vec2 unclamped = (surface_uv - domain.xy) / (domain.zw - domain.xy);
    vec2 uv = clamp(unclamped, 0, 1);
    // Of the input itself: helper invocations may load nothing from a buffer.
    mat2 slopes = transpose(mat2(dFdx(surface_uv), dFdy(surface_uv)));
    vec2 per_sample = vec2(length(slopes[0]), length(slopes[1])) / abs(domain.zw - domain.xy);

    vec3 result;
    if (mode == patches) {
        // Steps of the golden angle keep neighbours' hues apart.
        vec3 hue = 0.5 + 0.5 * cos(6.2832 * (float((number + 7 * part_number) * 2654435769u) / 4294967296.0 + vec3(0, 0.33, 0.67)));
        result = glazed(mix(vec3(0.1), vec3(0.9), hue * hue), normal, to_eye);
    } else if (mode == normals) {
        result = linear(0.5 + 0.5 * world_normal);
    } else if (mode == isolines) {
        // Quarters fade out where they would crowd.
        vec2 lines = max(on_line(abs(uv - round(uv)), per_sample, 0.8),
                         0.6 * on_line(abs(uv - round(4 * uv) / 4), per_sample, 0.4) * (1 - smoothstep(0.03, 0.08, per_sample)));
        result = mix(glazed(base, normal, to_eye), vec3(0.02, 0.012, 0.01), max(lines.x, lines.y));
    } else if (mode == zebra) {
        float phase = 26 * asin(clamp(reflect(-to_eye, normal).y, -1, 1));
        result = matt(mix(vec3(0.012), vec3(0.95), clamp(0.5 + sin(phase) / max(fwidth(phase), 1e-6), 0, 1)), normal);
    } else if (mode == curvature) {
        result = matt(heat(mean_curvature(record, uv, world_position) * camera.scale), normal);
    } else if (mode == error) {
        float apart = distance_to_surface(record, clamp(unclamped, -0.2, 1.2), world_position);
        result = matt(heat(model.in_pixels != 0 ? apart * pixels_per_length() : apart / camera.scale), normal);
    } else {
        result = glazed(base, normal, to_eye);
    }
    vec4 open = vec4(uvec4(record.w * model.open_edges) >> uvec4(3, 0, 1, 2) & 1) *
                vec4(on_line(uv, per_sample, 3), on_line(1 - uv, per_sample, 3));
    return mix(result, vec3(0.1, 1, 0.3), max(max(open.x, open.y), max(open.z, open.w)));
}
#elif LABELS == 1
vec3 inspected(vec3 base, vec3 normal, vec3 to_eye) {
    return glazed(marked(id.x != 0 ? coloured(unpackUnorm4x8(id.x).xyz) : base), normal, to_eye);
}
#else
#define inspected glazed
#endif

float opacity() {
    float own = LABELS == 1 && id.x != 0 ? max(unpackUnorm4x8(id.x).w, 0.1) : 1;
    return (id.y & transparent_mark) != 0 ? min(own, 0.16) : own;
}

// Hatched as in a drawing, and neighbouring parts each their own way.
vec3 capped() {
    vec3 normal = mat3(camera.to_eye) * section_plane().xyz;
    float across = (gl_FragCoord.x + ((part_number & 1) == 0 ? 1 : -1) * gl_FragCoord.y) / line_width;
    float period = 9 + 4 * (part_number / 2 % 2);
    float line = clamp(1.3 - abs(mod(across, period) - period / 2), 0, 1);
    return inspected(front_colour, normalize(normal + vec3(0, 0, 1)), vec3(0.6, -0.6, 0.53)) * (1 - 0.7 * line);
}

void main() {
    vec3 normal = seen_normal();
    normal = gl_FrontFacing ? normal : shows_front ? vec3(normal.xy, abs(normal.z)) : -normal;
    vec3 to_eye = toward_eye();
    bool is_sheer = opacity() < 0.99;
    if (mode == wires) {
        // Lighter where the surface turns away, or the crowded wires would blacken the outline.
        colour = vec4(mix(vec3(0.12, 0.07, 0.05), vec3(0.02, 0.012, 0.01), min(2 * abs(dot(normal, to_eye)), 1)), 1);
    } else if (mode == edge_lines) {
        colour = is_sheer ? vec4(0.3, 0.33, 0.38, 0.2) : vec4(0.006, 0.006, 0.008, 0.8);
    } else if (mode == open_lines) {
        colour = vec4(0.1, 1, 0.3, 1);
    } else if (coat == cap) {
        colour = vec4(capped(), 1);
    } else {
        colour = vec4(inspected(shows_front ? front_colour : back_colour, normal, to_eye), coat == sheer ? opacity() : 1);
    }
    if ((is_cut != 0 && dot(section_plane(), vec4(world_position, 1)) > 0) || (coat != whole && is_sheer != (coat == sheer)) ||
        (coat == cap && (id.y & sheet_mark) != 0)) {
        discard;
    }
}
