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

// Each control point is multiplied by its binomial. It is global because GLSL copies arguments, and
// a software driver takes half a minute to compile the copying of these arrays.
struct Column {
    int degree;
    ControlPoint anchor;
    vec4 surface[MAX_DEGREE + 1];
    vec3 su[MAX_DEGREE + 1];
    vec3 sv[MAX_DEGREE];

    // With weights, Su runs between the two points that de Casteljau's last step would blend.
    vec4 su_from[MAX_DEGREE + 1];
    vec4 su_to[MAX_DEGREE + 1];
    float per_size;
} column;

void reduce_rational_column(int n, int m, vec2 st) {
    column.degree = m;
    column.anchor = net_point(0, 0);
    float size = 1e-36;
    float row_binomial = 1;
    UNROLL for (int j = 0; j <= m; ++j) {
        vec4 from = vec4(0);
        vec4 to = vec4(0);
        vec4 previous = net_weight(0, j) * vec4(difference(net_point(0, j), column.anchor), 1);
        size = max(size, largest_coordinate(difference(net_point(0, j), column.anchor)));
        float binomial = 1;
        float power = row_binomial;
        UNROLL for (int i = 0; i < n; ++i) {
            vec3 offset = difference(net_point(i + 1, j), column.anchor);
            vec4 next = net_weight(i + 1, j) * vec4(offset, 1);
            from = from * st.s + binomial * power * previous;
            to = to * st.s + binomial * power * next;
            size = max(size, largest_coordinate(offset));
            binomial = next_binomial(binomial, n - 1, i);
            power *= st.t;
            previous = next;
        }
        column.su_from[j] = from;
        column.su_to[j] = to;
        column.surface[j] = st.s * from + st.t * to;
        row_binomial = next_binomial(row_binomial, m, j);
    }
    column.per_size = 1 / size;
}

void reduce_polynomial_column(int n, int m, vec2 st) {
    column.degree = m;
    column.anchor = net_point(0, 0);
    float largest_u = 1e-36;
    float largest_v = 1e-36;
    float row_binomial = 1;
    UNROLL for (int j = 0; j <= m; ++j) {
        vec4 surface = vec4(0);
        vec3 su = vec3(0);
        vec3 sv = vec3(0);
        float binomial = 1;
        float power = 1;
        float lower_weight = 0;  // C(n−1, i−1) tⁱ⁻¹
        ControlPoint previous = net_point(0, j);
        UNROLL for (int i = 0; i <= n; ++i) {
            ControlPoint point = net_point(i, j);
            vec3 along = difference(point, previous);
            vec3 down = difference(net_point(i, min(j + 1, m)), point);
            float weight = binomial * power;
            surface = surface * st.s + weight * vec4(difference(point, column.anchor), 1);
            su = su * st.s + lower_weight * along;
            sv = sv * st.s + weight * down;
            largest_u = max(largest_u, largest_coordinate(along));
            largest_v = max(largest_v, largest_coordinate(down));

            lower_weight = weight * (float(n - i) / float(n));
            binomial = next_binomial(binomial, n, i);
            power *= st.t;
            previous = point;
        }
        column.surface[j] = row_binomial * surface;
        column.su[j] = row_binomial * su;
        if (j < m) {
            column.sv[j] = row_binomial * (float(m - j) / float(m)) * sv;
        }
        row_binomial = next_binomial(row_binomial, m, j);
    }
    UNROLL for (int j = 0; j <= m; ++j) {
        column.su[j] *= 1 / largest_u;
        if (j < m) {
            column.sv[j] *= 1 / largest_v;
        }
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

ColumnPoint finished_point(vec4 surface, vec3 su, vec3 sv, float least_square) {
    vec3 normal = cross(su, sv);
    float square = dot(normal, normal);
    return ColumnPoint(offset_from(column.anchor, projected(surface)),
                       normal * inversesqrt(max(square, least_square)), square < least_square,
                       projected(surface), su);
}

ColumnPoint rational_column_point(vec2 st) {
    int m = DEGREE(column.degree);
    vec4 su_from = column.su_from[0];
    vec4 su_to = column.su_to[0];
    vec4 sv_from = vec4(0);
    vec4 sv_to = vec4(0);
    float power = 1;
    UNROLL for (int j = 1; j <= m; ++j) {
        sv_from = sv_from * st.s + power * float(m + 1 - j) * column.surface[j - 1];
        sv_to = sv_to * st.s + power * float(j) * column.surface[j];
        power *= st.t;
        su_from = su_from * st.s + power * column.su_from[j];
        su_to = su_to * st.s + power * column.su_to[j];
    }
    vec3 su = (projected(su_to) - projected(su_from)) * column.per_size;
    vec3 sv = (projected(sv_to) - projected(sv_from)) * column.per_size;
    // Each partial is out by the rounding of a point, however short it is.
    return finished_point(st.s * sv_from + st.t * sv_to, su, sv,
                          doubtful_below * (dot(su, su) + dot(sv, sv)) + 1e-30);
}

ColumnPoint polynomial_column_point(vec2 st) {
    vec4 surface = column.surface[0];
    vec3 su = column.su[0];
    vec3 sv = vec3(0);
    float power = 1;
    UNROLL for (int j = 1; j <= DEGREE(column.degree); ++j) {
        sv = sv * st.s + power * column.sv[j - 1];
        power *= st.t;
        surface = surface * st.s + power * column.surface[j];
        su = su * st.s + power * column.su[j];
    }
    return finished_point(surface, su, sv, doubtful_below);
}

ColumnPoint column_point(vec2 st) {
    return rational ? rational_column_point(st) : polynomial_column_point(st);
}

#endif
