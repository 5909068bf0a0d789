// One whole vertex of the plan's patch, for shaders that make a vertex at a time. On the boundary it
// is placed by its edge's own curve, as edge_positions.comp does.
#include "edge.glsl"
#include "patch_point.glsl"
#ifdef DISPLACED
#include "displacement.glsl"
#else
#include "patchloom/limit_normal.glsl"
#endif

// The pair (1 − t, t) at step k. Steps are 1 / rate long, but for the middle ones, which take up
// what is left; so vertices slide as a fractional rate changes, and are born on their neighbours.
vec2 spaced(float k, float segments, float rate) {
    precise float near = min(min(k, segments - k) / rate, 0.5);
    precise float far = 1 - near;
    return 2 * k < segments ? vec2(far, near) : vec2(near, far);
}

struct Spot {
    vec2 u;
    vec2 v;
    uint side;  // 4 inside the patch. Otherwise the rest say where on the side.
    uint k;     // Counted the way that the side runs.
    uint segments;
    float rate;
};

Spot inner_spot(vec2 u, vec2 v) {
    return Spot(u, v, 4, 0, 1, 1);
}

Spot side_spot(uint side, uint k, uint segments, float rate) {
    vec4 uv = side_parameters(side, spaced(k, segments, rate));
    return Spot(uv.xy, uv.zw, side, k, segments, rate);
}

struct PatchVertex {
    vec3 position;  // Both in the world.
    vec3 normal;
};

PatchVertex vertex_at(Spot spot) {
    vec3 on_edge = vec3(0);
    bool at_corner = spot.k == 0 || spot.k == spot.segments;
    vec2 along_edge = vec2(1, 0);
    if (spot.side < 4) {
        uint k = load_edge(spot.side) ? spot.segments - spot.k : spot.k;
        along_edge = spaced(k, spot.segments, spot.rate);
        on_edge = at_corner ? curve_point(k == 0 ? 0 : curve.degree).high : curve_position(along_edge);
    }
#ifdef DISPLACED
    PatchVertex own;
    displace(spot.u, spot.v, own.position, own.normal);
    if (spot.side < 4) {
        at_corner = at_corner || (record.poles >> spot.side & 1) != 0;
        uint corner = (spot.side + uint(spot.k == spot.segments)) % 4;
        precise vec3 moved = on_edge + seam_offset(at_corner ? 4 + corner : spot.side, at_corner ? vec2(1, 0) : along_edge);
        on_edge = moved;
    }
#else
    ColumnPoint own = patch_point(spot.u, spot.v);
    if (own.doubtful) {
        own.normal = limit_normal(record.degrees, record.weighted, spot.u, spot.v);
    }
#endif
    return PatchVertex(placed_position(spot.side < 4 ? on_edge : own.position), placed_normal(own.normal));
}
