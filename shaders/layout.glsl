// A patch's rates, and the numbering of its vertices, drawn in engine/src/mesh/patch_layout.hpp.

const uint omit_whole_patch = 0x1F;
const uint omit_last_of_side_0 = 0x20;  // In a lens, that triangle's apex is one of its own ends.

struct Plan {
    uint number;
    uint record;
    uint instance;
    uint omitted;
    uint first_vertex;
    uint first_triangle;
    uvec4 sides;
    uvec2 inner;
    uvec2 tile;  // Its column and row, if it is one of a grid of tiles that the patch is cut in.
    uvec2 tiles;
} plan;

vec4 stored_sides(uint number) {
    return stored_plans[job.plans_at + number].sides;
}

vec2 stored_inner(uint number) {
    return stored_plans[job.plans_at + number].inner;
}

void set_tile(uint stored) {
    uvec4 bytes = uvec4(stored) >> uvec4(0, 8, 16, 24) & 255;
    plan.tile = bytes.xy;
    plan.tiles = uvec2(1) << bytes.zw;
}

void load_plan(uint number) {
    uint at = job.plans_at + number;
    uint placement_and_omitted = stored_plans[at].placement_and_omitted;
    plan.number = number;
    plan.record = stored_plans[at].patch_at;
    plan.instance = placement_and_omitted >> 8;
    plan.omitted = placement_and_omitted & 255;
    plan.first_vertex = stored_plans[at].first_vertex;
    plan.first_triangle = stored_plans[at].first_triangle;
    plan.sides = uvec4(ceil(stored_sides(number)));
    plan.inner = uvec2(ceil(stored_inner(number)));
    set_tile(live ? stored_plans[at].tile : 0);
}

// Which of the plan's sides lie on the patch's own.
bvec4 outer_sides() {
    return equal(uvec4(plan.tile.y, plan.tile + 1, plan.tile.x), uvec4(0, plan.tiles, 0));
}

uint outer_side_bits() {
    uvec4 outer = uvec4(outer_sides()) << uvec4(0, 1, 2, 3);
    return outer.x | outer.y | outer.z | outer.w;
}

bool is_outer_side(uint side) {
    return (outer_side_bits() >> side & 1) != 0;
}

uint tiles_along(uint side) {
    return (side & 1) == 0 ? plan.tiles.x : plan.tiles.y;
}

// Counted the way that the side runs.
uint tiles_before(uint side) {
    uint rising = (side & 1) == 0 ? plan.tile.x : plan.tile.y;
    return side < 2 ? rising : tiles_along(side) - 1 - rising;
}

// Fractional spacing keeps an even number of segments, of which the middle two are short.
uvec4 segment_counts(uvec4 rates) {
    return job.fractional != 0 ? (rates + 1) & ~1u : rates;
}

// Of the first `count` members.
uint sum_before(uvec4 values, uint count) {
    uvec4 kept = mix(uvec4(0), values, lessThan(uvec4(0, 1, 2, 3), uvec4(count)));
    return kept.x + kept.y + kept.z + kept.w;
}

// Indexing a vector by a variable would put it in memory.
uint side_rate(uint side) {
    uvec2 half_of_them = side < 2 ? plan.sides.xy : plan.sides.zw;
    return (side & 1) == 0 ? half_of_them.x : half_of_them.y;
}

uint side_start(uint side) {
    return sum_before(plan.sides, side);
}

bool has_grid() {
    return min(plan.inner.x, plan.inner.y) > 1;
}

uint inner_vertex(uvec2 point) {
    return side_start(4) + (point.y - 1) * (plan.inner.x - 1) + (point.x - 1);
}

uint vertex_count() {
    return side_start(4) + (plan.inner.x - 1) * (plan.inner.y - 1);
}

// Those that stand on the segments of each side.
uvec4 outer_triangle_counts() {
    uvec4 counts = plan.sides * (uvec4(~plan.omitted) >> uvec4(0, 1, 2, 3) & 1);
    return counts - uvec4((plan.omitted & omit_last_of_side_0) != 0, 0, 0, 0);
}

uint triangles_before_side(uint side) {
    uvec4 own = outer_triangle_counts();
    return sum_before(has_grid() ? own + plan.inner.xyxy - 2 : own, side);
}

uint triangle_count() {
    return triangles_before_side(4) + (has_grid() ? 2 * (plan.inner.x - 2) * (plan.inner.y - 2) : 0);
}

// `last` is the far corner of the grid, or of a net.
uvec2 from_side(uint side, uint along, uint inward, uvec2 last) {
    uvec2 turned = (side & 1) == 0 ? uvec2(along, inward) : uvec2(last.x - inward, along);
    return side < 2 ? turned : last - turned;
}

// From the plan's own (u,v) to the patch's, each as steps / rates.
void leave_tile(inout uvec2 steps, inout uvec2 rates) {
    steps += plan.tile * rates;
    rates *= plan.tiles;
}

// Of a vertex of the ring.
uint side_of(uint vertex) {
    return uint(vertex >= side_start(1)) + uint(vertex >= side_start(2)) + uint(vertex >= side_start(3));
}

// Of any other.
uvec2 grid_point_of(uint vertex) {
    uint number = vertex - side_start(4);
    uint width = max(plan.inner.x - 1, 1);
    return uvec2(number % width, number / width) + 1;
}

// The patch's own (u,v) is steps / rates.
void locate(uint vertex, out uvec2 steps, out uvec2 rates) {
    if (vertex < side_start(4)) {
        uint side = side_of(vertex);
        rates = uvec2(side_rate(side));
        steps = from_side(side, vertex - side_start(side), 0, rates);
    } else {
        rates = plan.inner;
        steps = grid_point_of(vertex);
    }
    leave_tile(steps, rates);
}

// The pair (1 − t, t) at step k of a rate, given 1 / rate.
vec2 parameter(uint k, uint rate, float step) {
    precise vec2 st = vec2(rate - k, k) * step;
    return st;
}
