// The normal where Su × Sv is small or vanishes, by the rule in
// engine/src/patch/singular_normals.hpp. Slow, and meant for few vertices.
#ifndef PATCHLOOM_LIMIT_NORMAL_GLSL
#define PATCHLOOM_LIMIT_NORMAL_GLSL

#extension GL_EXT_control_flow_attributes : require

#include "control_point.glsl"
#include "wide_float.glsl"

// The includer defines these, with i along u.
ControlPoint net_point(int i, int j);
float net_weight(int i, int j);

const float significant_share = 1.0 / 131072;
const float usable_share = 1.0 / 4294967296.0;
const int limit_tries = 11;

struct WideParameter {
    Wide s;
    Wide t;
};

// The sum of bernstein.glsl, a term at a time.
struct HornerSum {
    Wide sum;
    float magnitude;
    Wide power;
    uint binomial;
};

HornerSum empty_sum() {
    return HornerSum(wide(vec4(0)), 0, wide(vec4(1)), 1u);
}

void add_term(inout HornerSum horner, Wide term, float magnitude, WideParameter at, int n, int i) {
    Wide weight = times(horner.power, wide(vec4(horner.binomial)));
    horner.sum = plus(times(horner.sum, at.s), times(weight, term));
    horner.magnitude = horner.magnitude * at.s.high.x + weight.high.x * magnitude;
    horner.power = times(horner.power, at.t);
    horner.binomial = horner.binomial * uint(n - i) / uint(i + 1);
}

Wide wide_point(ivec2 at) {
    ControlPoint point = net_point(at.x, at.y);
    return Wide(vec4(point.high, 0), vec4(point.low, 0));
}

// Where a try looks, and what stays the same between tries.
struct Place {
    ivec2 degrees;
    bool weighted;
    bvec2 far_corner;
    float size;  // About the net's.
    WideParameter u;
    WideParameter v;
};

struct WideSum {
    Wide terms;  // With the sum of their weights in w.
    float magnitude;
};

// Over the net less one line along `direction`, starting at `first`: of each point less the one
// before it, or if weighted less the corner.
WideSum wide_sum(Place place, ivec2 direction, ivec2 first) {
    ivec2 last = place.degrees - direction;
    HornerSum rows = empty_sum();
    [[dont_unroll]] for (int j = 0; j <= last.y; ++j) {
        HornerSum row = empty_sum();
        [[dont_unroll]] for (int i = 0; i <= last.x; ++i) {
            ivec2 at = first + ivec2(i, j);
            Wide term = minus(wide_point(at), wide_point(place.weighted ? place.degrees * ivec2(place.far_corner) : ivec2(i, j)));
            term = rescaled(term, place.size);
            if (rational) {
                term.high.w = 1;
                term = times(term, wide(vec4(net_weight(at.x, at.y))));
            }
            add_term(row, term, length(term.high.xyz), place.u, last.x, i);
        }
        add_term(rows, row.sum, row.magnitude, place.v, last.y, j);
    }
    return WideSum(rows.sum, rows.magnitude);
}

Wide weight_of(WideSum sum) {
    return Wide(sum.terms.high.wwww, sum.terms.low.wwww);
}

// A partial, up to a positive factor, with its magnitude in w. One loop makes both ends of a weighted
// one, since a second copy of the sum would cost a GPU half its waves.
Wide wide_partial(Place place, ivec2 direction) {
    WideSum partial = WideSum(wide(vec4(0)), 0);
    [[dont_unroll]] for (int end = 1; end >= (rational && place.weighted ? 0 : 1); --end) {
        WideSum sum = wide_sum(place, direction, end * direction);
        partial = end == 1 ? sum
                           : WideSum(minus(times(partial.terms, weight_of(sum)), times(sum.terms, weight_of(partial))),
                                     partial.magnitude * sum.terms.high.w + sum.magnitude * partial.terms.high.w);
    }
    return Wide(vec4(partial.terms.high.xyz, partial.magnitude), vec4(partial.terms.low.xyz, 0));
}

WideParameter stepped_inward(vec2 st, float step) {
    vec4 shift = vec4((st.t <= st.s ? step : -step) * (st.s + st.t));
    return WideParameter(exact_sum(vec4(st.s), -shift), exact_sum(vec4(st.t), shift));
}

// Each pair (s, t) need only be proportional to (1 − u, u), with a sum near 1. So the caller can
// give a fraction such as ⅓ exactly.
vec3 limit_normal(ivec2 degrees, bool weighted, vec2 u, vec2 v) {
    float size = 1e-36;
    for (int j = 0; j <= degrees.y; ++j) {
        for (int i = 0; i <= degrees.x; ++i) {
            size = max(size, largest_coordinate(difference(net_point(i, j), net_point(0, 0))));
        }
    }

    vec3 best = vec3(0, 0, 1);
    bool has_best = false;
    for (int attempt = 0; attempt < limit_tries; ++attempt) {
        float step = attempt == 0 ? 0 : ldexp(1.0, 2 * attempt - 22);
        Place place = Place(degrees, weighted, bvec2(u.t > u.s, v.t > v.s), size,
                            stepped_inward(u, step), stepped_inward(v, step * (1 - step)));
        Wide su = wide(vec4(0));
        Wide sv = su;
        [[dont_unroll]] for (int axis = 0; axis < 2; ++axis) {
            su = sv;
            sv = wide_partial(place, ivec2(1 - axis, axis));
        }
        if (min(su.high.w, sv.high.w) < 1e-33) {
            continue;
        }
        su = rescaled(su, su.high.w);
        sv = rescaled(sv, sv.high.w);
        Wide turned = minus(times(su, Wide(sv.high.yzxw, sv.low.yzxw)),
                            times(Wide(su.high.yzxw, su.low.yzxw), sv));
        vec3 normal = turned.high.yzx / (su.high.w * sv.high.w);
        float share = length(normal);
        if (share >= (has_best ? significant_share : usable_share)) {
            best = normal / share;
            has_best = true;
        }
        if (share >= significant_share) {
            break;
        }
    }
    return best;
}

#endif
