#version 450
// The tessellator only counts: a boundary vertex is rounded to its number along the edge, and placed
// by the edge's own curve, as in the compute passes.
#include "../job.glsl"
#include "../instance.glsl"
#include "../layout.glsl"
#include "../record.glsl"
#include "../edge.glsl"
#include "../whole_net.glsl"
#include "patchloom/column.glsl"
#include "patchloom/limit_normal.glsl"
#include "tiles.glsl"

// Vulkan's default domain has its origin at the upper left, where cw is anticlockwise in (u,v).
layout(quads, equal_spacing, cw) in;

layout(location = 0) in uvec2 tile_task[];

layout(location = 0) out vec3 position;
layout(location = 1) out vec3 normal;
#ifdef WITH_UV
layout(location = 2) out vec2 uv;
#endif

// The pair (1 − t, t) at step k. Steps are 1 / rate long, but for the middle ones, which take up
// what is left; so vertices slide as a fractional rate changes, and are born on their neighbours.
vec2 spaced(float k, float segments, float rate) {
    precise float near = min(min(k, segments - k) / rate, 0.5);
    precise float far = 1 - near;
    return 2 * k < segments ? vec2(far, near) : vec2(near, far);
}

vec3 edge_position(uint side, uint k, uint segments, float rate) {
    bool backward = load_edge(side) != side >= 2;
    k = backward ? segments - k : k;
    vec3 corner = curve_point(k == 0 ? 0 : curve.degree).high;
    return k == 0 || k == segments ? corner : curve_position(spaced(k, segments, rate));
}

void main() {
    load_plan(tile_task[0].x);
    load_record(plan.record);
    load_instance(plan.instance);
    uvec2 tile = uvec2(tile_task[0].y & 0xFFFF, tile_task[0].y >> 16);
    vec2 at = vec2(instance.mirrored ? 1 - gl_TessCoord.x : gl_TessCoord.x, gl_TessCoord.y);

    vec2 inner = vec2(segment_counts(plan.inner.xyxy).xy);
    precise vec2 steps = (vec2(tile) + at) / vec2(tile_counts()) * inner;
    vec2 u = spaced(steps.x, inner.x, stored_inner(plan.number).x);
    vec2 v = spaced(steps.y, inner.y, stored_inner(plan.number).y);

    TileSides sides = tile_sides(tile);
    uvec4 on = uvec4(sides.outer) & uvec4(equal(at.xyxy, vec4(0, 0, 1, 1)));
    bool on_boundary = on != uvec4(0);
    vec3 own_position = vec3(0);
    if (on_boundary) {
        uint which = on.x != 0 ? 0 : on.y != 0 ? 1 : on.z != 0 ? 2 : 3;
        uint side = (which + 3) % 4;
        bool along_u = (which & 1) != 0;
        uint k = sides.first[which] + uint(round((along_u ? at.x : at.y) * sides.count[which]));
        uint segments = segment_counts(plan.sides)[side];
        float rate = stored_sides(plan.number)[side];
        own_position = edge_position(side, k, segments, rate);
        vec2 across = which < 2 ? vec2(1, 0) : vec2(0, 1);
        u = along_u ? spaced(k, segments, rate) : across;
        v = along_u ? across : spaced(k, segments, rate);
    }

    reduce_column(DEGREE(record.degrees.x), DEGREE(record.degrees.y), u);
    ColumnPoint point = column_point(v);
    if (point.doubtful) {
        point.normal = limit_normal(record.degrees, record.weighted, u, v);
    }
    vec3 p = placed_position(on_boundary ? own_position : point.position);
    mat4 m = header.view.view_projection;
    precise vec4 clip = m[0] * p.x + m[1] * p.y + m[2] * p.z + m[3];
    gl_Position = clip;
    position = p;
    normal = placed_normal(point.normal);
#ifdef WITH_UV
    uv = surface_uv(vec2(u.t, v.t), equal(vec2(u.s, v.s), vec2(0)));
#endif
}
