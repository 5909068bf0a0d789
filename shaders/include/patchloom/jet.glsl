// A point of a patch with its first and second derivatives, at any degree and with no array.
#ifndef PATCHLOOM_JET_GLSL
#define PATCHLOOM_JET_GLSL

#extension GL_EXT_control_flow_attributes : require

// The includer defines this, as (w P, w) with i along u.
vec4 jet_point(int i, int j);

struct Jet {
    vec3 s, su, sv, suu, suv, svv;
};

// Horner's sum of Bernstein terms, with its first and second derivatives in the three columns.
void add_jet_term(inout mat3x4 sum, vec4 term, vec3 power, float t) {
    sum = mat3x4(sum[0] * (1 - t), sum[1] * (1 - t) - sum[0], sum[2] * (1 - t) - 2 * sum[1]) + outerProduct(term, power);
}

// From C(n,i) tⁱ and its derivatives to those for i + 1.
vec3 next_jet_power(vec3 power, float t, int n, int i) {
    return (power * t + vec3(0, power.x, 2 * power.y)) * (float(n - i) / float(i + 1));
}

Jet jet_at(ivec2 degrees, vec2 uv) {
    mat3x4 plain = mat3x4(0), by_u = mat3x4(0), by_uu = mat3x4(0);
    vec3 power_v = vec3(1, 0, 0);
    [[dont_unroll]] for (int j = 0; j <= degrees.y; ++j) {
        mat3x4 row = mat3x4(0);
        vec3 power_u = vec3(1, 0, 0);
        [[dont_unroll]] for (int i = 0; i <= degrees.x; ++i) {
            add_jet_term(row, jet_point(i, j), power_u, uv.x);
            power_u = next_jet_power(power_u, uv.x, degrees.x, i);
        }
        add_jet_term(plain, row[0], power_v, uv.y);
        add_jet_term(by_u, row[1], power_v, uv.y);
        add_jet_term(by_uu, row[2], power_v, uv.y);
        power_v = next_jet_power(power_v, uv.y, degrees.y, j);
    }
    // The quotient rule.
    float w = plain[0].w;
    vec3 s = plain[0].xyz / w;
    vec3 su = (by_u[0].xyz - by_u[0].w * s) / w;
    vec3 sv = (plain[1].xyz - plain[1].w * s) / w;
    return Jet(s, su, sv, (by_uu[0].xyz - by_uu[0].w * s - 2 * by_u[0].w * su) / w,
               (by_u[1].xyz - by_u[1].w * s - by_u[0].w * sv - plain[1].w * su) / w,
               (plain[2].xyz - plain[2].w * s - 2 * plain[1].w * sv) / w);
}

#endif
