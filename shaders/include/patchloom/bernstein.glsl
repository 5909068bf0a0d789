// Bernstein polynomials are summed in Horner's way, which needs no array of basis values:
//
//     sum = sum·s + C(n,i) tⁱ Pᵢ      for i from 0 to n, with s = 1 − t
//
// Parameters travel as the pair st = (s, t), so that both ends of a span are equally precise.
// Dividing by the sum of the basis, or of the weights, cancels the rounding of s + t.
// Farin, "Curves and Surfaces for CAGD", section 5.9.
#ifndef PATCHLOOM_BERNSTEIN_GLSL
#define PATCHLOOM_BERNSTEIN_GLSL

#extension GL_EXT_control_flow_attributes : require

// Define FIXED_DEGREE for a shader of one degree. The engine's own kernels define BINNED instead, and
// are specialised when their pipelines are made.
//
// Only the driver may unroll a loop: glslc -O drops `precise` from the copies that it makes. So no loop
// has both a hint to unroll and a count that glslc can see.
#if defined(FIXED_DEGREE)
#define MAX_DEGREE FIXED_DEGREE
#define DEGREE(stored) FIXED_DEGREE
#define UNROLL
#define LAST_TERM(degree) FIXED_DEGREE
#elif defined(BINNED)
layout(constant_id = 100) const int exact_degree = 0;  // Or 0, if the bin's patches differ.
layout(constant_id = 101) const int highest_degree = 9;
#define MAX_DEGREE highest_degree
#define DEGREE(stored) (exact_degree > 0 ? exact_degree : int(stored))
#define UNROLL [[unroll]]
#define LAST_TERM(degree) highest_degree
#else
#define MAX_DEGREE 25
#define DEGREE(stored) int(stored)
#define UNROLL [[dont_unroll]]
#define LAST_TERM(degree) (degree)
#endif

// For a loop that indexes an array. With a constant count it unrolls, and the array stays in registers.
#define FOR_TERMS(i, first, degree) UNROLL for (int i = first; i <= LAST_TERM(degree); ++i) if (i <= (degree))

// C(n, i+1) from C(n, i).
float next_binomial(float binomial, int n, int i) {
    return roundEven(binomial * float(n - i) / float(i + 1));
}

#endif
