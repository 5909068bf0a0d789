// From a cell's unit square to its patch's, as engine/src/mesh/cells/cell_map.hpp does.
// layouts/cells.glsl draws what it reads.
#include "../layouts/cells.glsl"

vec4 floats_at(uint quad) {
    return uintBitsToFloat(quads[quad]);
}

// From a share of an arc's angle to the parameter of its rational quadratic, which goes as the tangent of
// half the angle from its middle. A driver's own tangent may be wrong in the fourth digit, so the host
// gives a polynomial for that arc. The ends do not move.
vec2 arc_parameter(vec2 st, vec2 arc) {
    precise float middle = st.t - st.s;
    precise float shift = st.s * st.t * middle * (arc.x + arc.y * middle * middle);
    precise vec2 moved = st + vec2(shift, -shift);
    return moved;
}

// Homogeneous, and from its start. Precise, since the cells on both sides of an edge must get the same bits.
vec4 spline_sum(uint spline, vec2 st) {
    uint count = quads[spline].x;
    uint low = 0;
    [[dont_unroll]] for (int bit = findMSB(count - 1); bit >= 0; --bit) {
        uint middle = min(low | 1u << bit, count - 1);
        low = floats_at(spline + 1 + middle).x <= st.t ? middle : low;
    }
    uvec4 span = quads[spline + 1 + low];
    precise float t = (st.t - uintBitsToFloat(span.x)) * uintBitsToFloat(span.y);
    precise float s = 1 - t;
    st = arc_parameter(vec2(s, t), floats_at(spline).zw);
    precise vec4 sum = floats_at(spline + span.z);
    precise float power = 1;
    [[dont_unroll]] for (uint i = 1; i <= span.w; ++i) {
        power = power * st.t;
        sum = sum * st.s + power * floats_at(spline + span.z + i);
    }
    return sum;
}

// Both pairs, from a place in a cell's patch that runs evenly with the angles.
vec4 net_parameters(uint cell, vec2 place) {
    vec4 arcs = floats_at(cell + cell_arcs);
    place = clamp(place, 0, 1);
    precise vec2 rest = 1 - place;
    return vec4(arc_parameter(vec2(rest.x, place.x), arcs.xy), arc_parameter(vec2(rest.y, place.y), arcs.zw));
}

// The Coons blend of the cell's sides.
vec4 cell_parameters(uint cell, vec2 u, vec2 v) {
    vec4 near = floats_at(cell + cell_corners);
    vec4 far = floats_at(cell + cell_corners + 1);
    vec2 low = near.xy + (near.zw - near.xy) * u.t;
    vec2 place = low + (far.zw + (far.xy - far.zw) * u.t - low) * v.t;
    [[dont_unroll]] for (uint side = 0; side < 4; ++side) {
        uint pcurve = words[4 * (cell + cell_pcurves) + side];
        vec2 along = (side & 1) == 0 ? u : v;
        vec2 across = (side & 1) == 0 ? v : u;
        float weight = side == 0 || side == 3 ? across.s : across.t;
        if (pcurve != 0 && weight > 0) {
            vec4 sum = spline_sum(cell + pcurve, along);
            place += weight * (sum.xy / sum.w - along.t * floats_at(cell + pcurve - 1).xy);
        }
    }
    return net_parameters(cell, place);
}
