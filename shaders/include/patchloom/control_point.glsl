#ifndef PATCHLOOM_CONTROL_POINT_GLSL
#define PATCHLOOM_CONTROL_POINT_GLSL

// Whether control points have weights. If not, none is ever asked for.
#ifdef PATCHLOOM_UNSPECIALISED
const bool rational = true;
#else
layout(constant_id = 1) const bool rational = false;
#endif

// A double, as the nearest float and what that left over.
struct ControlPoint {
    vec3 high;
    vec3 low;
};

// As precise as if taken in double, so that a small or thin patch keeps its normals wherever it lies.
vec3 difference(ControlPoint to, ControlPoint from) {
    precise vec3 result = (to.high - from.high) + (to.low - from.low);
    return result;
}

vec3 offset_from(ControlPoint anchor, vec3 offset) {
    precise vec3 result = anchor.high + (anchor.low + offset);
    return result;
}

// Of a homogeneous offset.
vec3 projected_from(ControlPoint anchor, vec4 sum) {
    precise vec3 offset = sum.xyz * (1 / sum.w);
    return offset_from(anchor, offset);
}

float largest_coordinate(vec3 v) {
    return max(max(abs(v.x), abs(v.y)), abs(v.z));
}

// At any scale; zero stays zero.
vec3 unit(vec3 v) {
    v *= 1 / max(largest_coordinate(v), 1e-36);
    return v * inversesqrt(max(dot(v, v), 1e-12));
}

#endif
