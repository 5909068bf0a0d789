// Bernstein polynomials are summed in Horner's way, which needs no array of basis values:
//
//     sum = sum·s + C(n,i) tⁱ Pᵢ      for i from 0 to n, with s = 1 − t
//
// Parameters travel as the pair st = (s, t), so that both ends of a span are equally precise.
// Points are homogeneous: dividing by w cancels the rounding of s + t.
// Farin, "Curves and Surfaces for CAGD", section 5.9.
#ifndef PATCHLOOM_BERNSTEIN_GLSL
#define PATCHLOOM_BERNSTEIN_GLSL

#extension GL_EXT_control_flow_attributes : require

// Define FIXED_DEGREE for a kernel of one degree, whose loops then unroll.
#ifdef FIXED_DEGREE
#define MAX_DEGREE FIXED_DEGREE
#define DEGREE(stored) FIXED_DEGREE
#define UNROLL [[unroll]]
#else
#define MAX_DEGREE 25
#define DEGREE(stored) int(stored)
#define UNROLL [[dont_unroll]]
#endif

// C(n, i+1) from C(n, i).
float next_binomial(float binomial, int n, int i) {
    return roundEven(binomial * float(n - i) / float(i + 1));
}

#endif
