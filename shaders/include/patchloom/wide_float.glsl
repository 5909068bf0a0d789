// About 46 bits from pairs of floats, since Vulkan promises neither doubles nor a fused fma.
// Dekker, "A floating-point technique for extending the available precision", 1971.
#ifndef PATCHLOOM_WIDE_FLOAT_GLSL
#define PATCHLOOM_WIDE_FLOAT_GLSL

struct Wide {
    vec4 high;
    vec4 low;
};

Wide wide(vec4 value) {
    return Wide(value, vec4(0));
}

Wide exact_sum(vec4 a, vec4 b) {
    precise vec4 sum = a + b;
    precise vec4 from_b = sum - a;
    precise vec4 error = (a - (sum - from_b)) + (b - from_b);
    return Wide(sum, error);
}

// The upper 12 bits, so that products of halves are exact.
vec4 upper_half(vec4 value) {
    return uintBitsToFloat(floatBitsToUint(value) & 0xFFFFF000u);
}

Wide exact_product(vec4 a, vec4 b) {
    vec4 a1 = upper_half(a);
    vec4 b1 = upper_half(b);
    precise vec4 a2 = a - a1;
    precise vec4 b2 = b - b1;
    precise vec4 product = a * b;
    precise vec4 error = ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2;
    return Wide(product, error);
}

Wide plus(Wide a, Wide b) {
    Wide sum = exact_sum(a.high, b.high);
    precise vec4 low = sum.low + (a.low + b.low);
    return exact_sum(sum.high, low);
}

Wide minus(Wide a, Wide b) {
    return plus(a, Wide(-b.high, -b.low));
}

Wide times(Wide a, Wide b) {
    Wide product = exact_product(a.high, b.high);
    precise vec4 low = product.low + (a.high * b.low + a.low * b.high);
    return exact_sum(product.high, low);
}

// Exactly, by a power of two that brings `size` between ½ and 1.
Wide rescaled(Wide a, float size) {
    int exponent;
    frexp(size, exponent);
    float scale = ldexp(1.0, -exponent);
    return Wide(a.high * scale, a.low * scale);
}

#endif
