// A point of an edge. Every step is `precise`, so that the result depends on the inputs alone.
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

void load_curve(int degree) {
    curve.degree = degree;
    curve.anchor = curve_point(0);
    curve.terms[0] = vec4(0, 0, 0, curve_weight(0));
    float binomial = 1;
    UNROLL for (int i = 1; i <= degree; ++i) {
        binomial = next_binomial(binomial, degree, i - 1);
        precise vec4 term = binomial * curve_weight(i) * vec4(difference(curve_point(i), curve.anchor), 1);
        curve.terms[i] = term;
    }
}

vec3 curve_position(vec2 st) {
    precise vec4 sum = curve.terms[0];
    precise float power = 1;
    UNROLL for (int i = 1; i <= DEGREE(curve.degree); ++i) {
        power *= st.t;
        sum = sum * st.s + power * curve.terms[i];
    }
    precise vec3 offset = sum.xyz * (1 / sum.w);
    return offset_from(curve.anchor, offset);
}

#endif
