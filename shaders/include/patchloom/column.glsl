// A patch at one u, reduced to three curves in v: the surface, Su and Sv. Reducing costs
// O(degree²), once; each point down the column then costs O(degree).
#ifndef PATCHLOOM_COLUMN_GLSL
#define PATCHLOOM_COLUMN_GLSL

#include "bernstein.glsl"
#include "control_point.glsl"

// The includer defines this, with i along u.
ControlPoint net_point(int i, int j);

// Below this |Su × Sv|², with each scaled to the largest it could be, rounding could turn the
// normal by 0.05°.
const float doubtful_below = 1.0 / 262144;

// Each control point is multiplied by its binomial.
struct Column {
    int degree;
    ControlPoint anchor;
    vec4 surface[MAX_DEGREE + 1];
    vec3 su[MAX_DEGREE + 1];
    vec3 sv[MAX_DEGREE];
};

void reduce_column(int n, int m, vec2 st, out Column column) {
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

struct ColumnPoint {
    vec3 position;
    vec3 normal;
    bool doubtful;  // The normal is finite, but should be replaced by limit_normal's.
};

ColumnPoint column_point(Column column, vec2 st) {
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
    vec3 normal = cross(su, sv);
    float square = dot(normal, normal);
    return ColumnPoint(offset_from(column.anchor, surface.xyz * (1 / surface.w)),
                       normal * inversesqrt(max(square, doubtful_below)), square < doubtful_below);
}

#endif
