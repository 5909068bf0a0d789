// A patch at one u, reduced to three curves in v: the surface, Su and Sv. Reducing costs
// O(degree²), once; each point down the column then costs O(degree).
#ifndef PATCHLOOM_COLUMN_GLSL
#define PATCHLOOM_COLUMN_GLSL

#include "bernstein.glsl"
#include "control_point.glsl"

// The includer defines these, with i along u. No weight is above 1.
ControlPoint net_point(int i, int j);
float net_weight(int i, int j);

// Below this |Su × Sv|², with each scaled to the largest it could be, rounding could turn the
// normal by 0.05°.
const float doubtful_below = 1.0 / 262144;

// What one control point adds to a column. With weights it is `offset` and `weight`; without, its
// offset and its differences from the point before it in u and to the point after it in v.
struct NetTerm {
    vec3 offset;  // From the net's first point.
    float weight;
    vec3 along;
    vec3 down;
};

// On a software driver, whose loads are slow and whose registers are memory, a task that reduces many
// columns keeps its terms: call keep_net() first.
#ifdef MAY_KEEP_NET
layout(constant_id = 102) const bool keeps_net = false;
#else
const bool keeps_net = false;
#endif
const int kept_row = keeps_net ? MAX_DEGREE + 1 : 1;
NetTerm kept_terms[kept_row * kept_row];

// Each control point is multiplied by its binomial. It is global because GLSL copies arguments, and
// a software driver takes half a minute to compile the copying of these arrays.
struct Column {
    int degree;
    ControlPoint anchor;
    vec2 sizes;  // The largest coordinate of any term: of Su and Sv, or with weights of an offset.
    float excess;  // Of the basis over 1, from the rounding of s + t.
    vec3 surface[MAX_DEGREE + 1];
    vec3 su[MAX_DEGREE + 1];
    vec3 sv[MAX_DEGREE + 1];

    // With weights, Su runs from the surface to the farther of the two points that de Casteljau's last
    // step would blend, and its scale is negative if that one lies before it.
    vec4 weighted[MAX_DEGREE + 1];
    vec4 su_end[MAX_DEGREE + 1];
    float su_scale;
} column;

// Above degree 5 a third curve would take a GPU past 128 registers, so the surface is summed from Sv.
const bool stores_surface = keeps_net || MAX_DEGREE <= 5;

// s + t − 1, without rounding.
float excess_of(vec2 st) {
    precise float excess = (max(st.s, st.t) - 1) + min(st.s, st.t);
    return excess;
}

NetTerm read_term(int i, int j, int m, inout ControlPoint previous) {
    ControlPoint point = net_point(i, j);
    NetTerm term = NetTerm(difference(point, column.anchor), 1, vec3(0), vec3(0));
    if (rational) {
        term.weight = net_weight(i, j);
        column.sizes = max(column.sizes, largest_coordinate(term.offset));
    } else {
        term.along = i == 0 ? vec3(0) : difference(point, previous);
        term.down = difference(net_point(i, min(j + 1, m)), point);
        column.sizes = max(column.sizes, vec2(largest_coordinate(term.along), largest_coordinate(term.down)));
    }
    previous = point;
    return term;
}

void start_net() {
    column.anchor = net_point(0, 0);
    column.sizes = vec2(1e-36);
}

void keep_net(int n, int m) {
    if (keeps_net) {
        start_net();
        FOR_TERMS(j, 0, m) {
            ControlPoint previous = column.anchor;
            UNROLL for (int i = 0; i <= n; ++i) {
                kept_terms[j * kept_row + i] = read_term(i, j, m, previous);
            }
        }
    }
}

NetTerm net_term(int i, int j, int m, inout ControlPoint previous) {
    return keeps_net ? kept_terms[j * kept_row + i] : read_term(i, j, m, previous);
}

void start_column(int m) {
    column.degree = m;
    if (!keeps_net) {
        start_net();
    }
}

void reduce_rational_column(int n, int m, vec2 st) {
    start_column(m);
    float row_binomial = 1;
    FOR_TERMS(j, 0, m) {
        ControlPoint unused = column.anchor;
        vec4 from = vec4(0);
        vec4 to = vec4(0);
        float weight = row_binomial;  // Times C(n−1, i) tⁱ, which is 0 for the last point.
        float lower_weight = 0;
        UNROLL for (int i = 0; i <= n; ++i) {
            NetTerm term = net_term(i, j, m, unused);
            vec4 point = term.weight * vec4(term.offset, 1);
            from = i == n ? from : from * st.s + weight * point;
            to = to * st.s + lower_weight * point;
            lower_weight = weight;
            weight *= st.t * (float(n - 1 - i) / float(i + 1));
        }
        column.weighted[j] = st.s * from + st.t * to;
        column.su_end[j] = st.t > st.s ? from : to;
        row_binomial = next_binomial(row_binomial, m, j);
    }
    column.su_scale = (st.t > st.s ? -1 : 1) / column.sizes.x;
}

void reduce_polynomial_column(int n, int m, vec2 st) {
    start_column(m);
    column.excess = n * excess_of(st);
    float row_binomial = 1;
    FOR_TERMS(j, 0, m) {
        vec3 surface = vec3(0);
        vec3 su = vec3(0);
        vec3 sv = vec3(0);
        float binomial = 1;
        float power = 1;
        float lower_weight = 0;  // C(n−1, i−1) tⁱ⁻¹
        ControlPoint previous = column.anchor;
        UNROLL for (int i = 0; i <= n; ++i) {
            NetTerm term = net_term(i, j, m, previous);
            float weight = binomial * power;
            surface = surface * st.s + weight * term.offset;
            su = su * st.s + lower_weight * term.along;
            sv = sv * st.s + weight * term.down;

            lower_weight = weight * (float(n - i) / float(n));
            binomial = next_binomial(binomial, n, i);
            power *= st.t;
        }
        if (stores_surface || j == 0) {
            column.surface[j] = row_binomial * surface;
        }
        column.su[j] = row_binomial * su;
        column.sv[j] = row_binomial * (float(m - j) / float(m)) * sv;
        row_binomial = next_binomial(row_binomial, m, j);
    }
    FOR_TERMS(j, 0, m) {
        column.su[j] *= 1 / column.sizes.x;
        column.sv[j] *= 1 / column.sizes.y;
    }
}

void reduce_column(int n, int m, vec2 st) {
    if (rational) {
        reduce_rational_column(n, m, st);
    } else {
        reduce_polynomial_column(n, m, st);
    }
}

struct ColumnPoint {
    vec3 position;
    vec3 normal;
    bool doubtful;  // The normal is finite, but should be replaced by limit_normal's.
    vec3 offset;    // From the net's first point, which keeps more detail.
    vec3 along_u;   // Su, times something positive.
};

vec3 projected(vec4 point) {
    return point.xyz * (1 / point.w);
}

ColumnPoint finished_point(ControlPoint anchor, vec3 offset, vec3 su, vec3 sv, float least_square) {
    vec3 normal = cross(su, sv);
    float square = dot(normal, normal);
    return ColumnPoint(offset_from(anchor, offset), normal * inversesqrt(max(square, least_square)),
                       square < least_square, offset, su);
}

// For partials that are each out by the rounding of 1, however short they are.
float least_square_of(vec3 su, vec3 sv) {
    return doubtful_below * (dot(su, su) + dot(sv, sv)) + 1e-30;
}

ColumnPoint rational_column_point(vec2 st) {
    int m = DEGREE(column.degree);
    vec4 su_end = column.su_end[0];
    vec4 sv_from = vec4(0);
    vec4 sv_to = vec4(0);
    float power = 1;
    FOR_TERMS(j, 1, m) {
        sv_from = sv_from * st.s + power * (float(m) + (1 - j)) * column.weighted[j - 1];
        sv_to = sv_to * st.s + power * float(j) * column.weighted[j];
        power *= st.t;
        su_end = su_end * st.s + power * column.su_end[j];
    }
    vec3 offset = projected(st.s * sv_from + st.t * sv_to);
    vec3 su = (projected(su_end) - offset) * column.su_scale;
    vec3 sv = (projected(sv_to) - projected(sv_from)) * abs(column.su_scale);
    // Above degree 5, the anchor's last half of a unit in the last place would cost a GPU two waves.
    ControlPoint anchor = ControlPoint(column.anchor.high, stores_surface ? column.anchor.low : vec3(0));
    return finished_point(anchor, offset, su, sv, least_square_of(su, sv));
}

ColumnPoint polynomial_column_point(vec2 st) {
    int m = DEGREE(column.degree);
    vec3 surface = column.surface[0];
    vec3 term = surface;
    vec3 su = column.su[0];
    vec3 sv = vec3(0);
    float power = 1;
    FOR_TERMS(j, 1, m) {
        sv = sv * st.s + power * column.sv[j - 1];
        power *= st.t;
        term = stores_surface ? column.surface[j] : ((float(m) + (1 - j)) * term + m * column.sizes.y * column.sv[j - 1]) / j;
        surface = surface * st.s + power * term;
        su = su * st.s + power * column.su[j];
    }
    // To first order, this divides by the sum of the basis.
    return finished_point(column.anchor, surface * (1 - (column.excess + m * excess_of(st))), su, sv, doubtful_below);
}

ColumnPoint column_point(vec2 st) {
    return rational ? rational_column_point(st) : polynomial_column_point(st);
}

#endif
