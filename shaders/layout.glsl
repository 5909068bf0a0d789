// A patch's rates, and the numbering of its vertices, drawn in engine/src/mesh/patch_layout.hpp.

const uint omit_whole_patch = 0x1F;

struct Plan {
    uint number;
    uint record;
    uint instance;
    uint omitted;
    uint first_vertex;
    uint first_triangle;
    uvec4 sides;
    uvec2 inner;
} plan;

// Stored as floats, since tessellation shaders can use the fractions.
vec4 stored_sides(uint number) {
    return uintBitsToFloat(quads[job.plans_at + 3 * number + 1]);
}

vec2 stored_inner(uint number) {
    return uintBitsToFloat(pairs[2 * (job.plans_at + 3 * number + 2)]);
}

void load_plan(uint number) {
    uvec4 quad = quads[job.plans_at + 3 * number];
    plan = Plan(number, quad.x, quad.y >> 8, quad.y & 255, quad.z, quad.w,
                uvec4(ceil(stored_sides(number))), uvec2(ceil(stored_inner(number))));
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

uint triangles_before_side(uint side) {
    uvec4 own = plan.sides * (uvec4(~plan.omitted) >> uvec4(0, 1, 2, 3) & 1);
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

// The patch's own (u,v) is steps / rates.
void locate(uint vertex, out uvec2 steps, out uvec2 rates) {
    if (vertex < side_start(4)) {
        uint side = uint(vertex >= side_start(1)) + uint(vertex >= side_start(2)) + uint(vertex >= side_start(3));
        rates = uvec2(side_rate(side));
        steps = from_side(side, vertex - side_start(side), 0, rates);
    } else {
        vertex -= side_start(4);
        uint width = max(plan.inner.x - 1, 1);
        rates = plan.inner;
        steps = uvec2(vertex % width, vertex / width) + 1;
    }
}

// The pair (1 − t, t) at step k of a rate, given 1 / rate.
vec2 parameter(uint k, uint rate, float step) {
    precise vec2 st = vec2(rate - k, k) * step;
    return st;
}
