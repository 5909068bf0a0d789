// A place on the plan's patch, for shaders that make a vertex at a time.

// The pairs for u and v, given the pair along a side.
vec4 side_parameters(uint side, vec2 along) {
    vec2 rising = side < 2 ? along : along.yx;
    vec2 across = side == 0 || side == 3 ? vec2(1, 0) : vec2(0, 1);
    return (side & 1) == 0 ? vec4(rising, across) : vec4(across, rising);
}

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

// One that is inside the patch, from the plan's own pairs to the patch's. Exact at a tile's borders, so the
// tiles there agree to the bit.
Spot in_patch(Spot spot) {
    uvec2 after = plan.tiles - 1 - plan.tile;
    vec2 share = ldexp(vec2(1), -findMSB(plan.tiles));
    precise vec4 uv = (vec4(after.x, plan.tile.x, after.y, plan.tile.y) + vec4(spot.u, spot.v)) * share.xxyy;
    return spot.side < 4 ? spot : Spot(uv.xy, uv.zw, 4, 0, 1, 1);
}

Spot inner_spot(vec2 u, vec2 v) {
    return in_patch(Spot(u, v, 4, 0, 1, 1));
}

uint side_segments(uint side) {
    uvec4 counts = segment_counts(plan.sides);
    uvec2 pair = side < 2 ? counts.xy : counts.zw;
    return (side & 1) == 0 ? pair.x : pair.y;
}

// At step k of one of the plan's sides, for in_patch.
Spot plan_side_spot(uint side, uint k) {
    // A tile's corner belongs to the patch's edge if it lies on one.
    uint outer = outer_side_bits();
    uint before = (side + 3) % 4;
    uint after = (side + 1) % 4;
    bool steps_back = k == 0 && (~outer >> side & outer >> before & 1) != 0;
    bool steps_on = k == side_segments(side) && (~outer >> side & outer >> after & 1) != 0;
    side = steps_back ? before : steps_on ? after : side;
    uint segments = side_segments(side);
    k = steps_back ? segments : steps_on ? 0 : k;
    float rate = stored_plans[job.plans_at + plan.number].sides[side];

    // Between tiles it is counted rising, whichever of the two asks.
    bool is_outer = (outer >> side & 1) != 0;
    bool is_turned = !is_outer && side >= 2;
    uint tiles = is_outer ? tiles_along(side) : 1;
    k = is_outer ? k + tiles_before(side) * segments : is_turned ? segments - k : k;
    vec2 along = spaced(k, segments * tiles, rate * tiles);
    vec4 uv = side_parameters(side, is_turned ? along.yx : along);
    return Spot(uv.xy, uv.zw, is_outer ? side : 4, k, segments * tiles, rate * tiles);
}

Spot side_spot(uint side, uint k) {
    return in_patch(plan_side_spot(side, k));
}

Spot grid_spot(uvec2 at) {
    return inner_spot(spaced(at.x, plan.inner.x, plan.inner.x), spaced(at.y, plan.inner.y, plan.inner.y));
}

// Of a vertex as layout.glsl numbers them.
Spot spot_of(uint vertex) {
    uint side = side_of(vertex);
    return vertex < side_start(4) ? side_spot(side, vertex - side_start(side)) : grid_spot(grid_point_of(vertex));
}
