// A point of an edge. Every step is `precise`, so that the result depends on the inputs alone, and
// the patches on an edge get the same bits from whichever kernel serves them.
#ifndef PATCHLOOM_CURVE_GLSL
#define PATCHLOOM_CURVE_GLSL

#include "bernstein.glsl"
#include "control_point.glsl"

// The includer defines these.
ControlPoint curve_point(int i);
float curve_weight(int i);

struct Curve {
    int degree;
    ControlPoint anchor;
    vec4 terms[MAX_DEGREE + 1];  // C(n,i) wᵢ (Pᵢ − anchor, 1)
} curve;

vec4 curve_term(int i, float binomial, ControlPoint anchor) {
    precise vec4 term = binomial * curve_weight(i) * vec4(difference(curve_point(i), anchor), 1);
    return term;
}

void add_curve_term(inout vec4 sum, inout float power, vec4 term, vec2 st) {
    precise float next_power = power * st.t;
    precise vec4 next_sum = sum * st.s + next_power * term;
    power = next_power;
    sum = next_sum;
}

vec3 curve_position_from(ControlPoint anchor, vec4 sum) {
    return projected_from(anchor, sum);
}

void load_curve(int degree) {
    curve.degree = degree;
    curve.anchor = curve_point(0);
    curve.terms[0] = vec4(0, 0, 0, curve_weight(0));
    float binomial = 1;
    FOR_TERMS(i, 1, degree) {
        binomial = next_binomial(binomial, degree, i - 1);
        curve.terms[i] = curve_term(i, binomial, curve.anchor);
    }
}

// Of the curve that was loaded.
vec3 curve_position(vec2 st) {
    vec4 sum = curve.terms[0];
    float power = 1;
    FOR_TERMS(i, 1, DEGREE(curve.degree)) {
        add_curve_term(sum, power, curve.terms[i], st);
    }
    return curve_position_from(curve.anchor, sum);
}

// The same steps with no array, for a shader that wants one point.
vec3 single_curve_position(int degree, vec2 st) {
    ControlPoint anchor = curve_point(0);
    vec4 sum = vec4(0, 0, 0, curve_weight(0));
    float binomial = 1;
    float power = 1;
    UNROLL for (int i = 1; i <= degree; ++i) {
        binomial = next_binomial(binomial, degree, i - 1);
        add_curve_term(sum, power, curve_term(i, binomial, anchor), st);
    }
    return curve_position_from(anchor, sum);
}

#endif
