#version 450
// What the depth alone shows: silhouettes, and ambient occlusion by the estimator of McGuire et al.,
// "The Alchemy screen-space ambient obscurance algorithm", 2011. The picture is multiplied by the result.

layout(constant_id = 0) const int features = 3;  // Bit 0 for silhouettes, and bit 1 for occlusion.

layout(set = 0, binding = 0) uniform sampler2DMS depths;
layout(push_constant) uniform Lens {
    mat4 to_eye;  // From clip space.
    vec2 size;
    int line_width;
} lens;

layout(location = 0) out vec4 shade;

float depth_at(ivec2 pixel, int which) {
    return texelFetch(depths, clamp(pixel, ivec2(0), ivec2(lens.size) - 1), which).x;
}

vec3 seen_at(ivec2 pixel, float depth) {
    vec4 point = lens.to_eye * vec4(2 * (pixel + 0.5) / lens.size - 1, depth, 1);
    return point.xyz / point.w;
}

// A plane's depth is affine in the picture, so one neighbour foretells the other. A silhouette is where
// that one lies many pixels' widths beyond both that and this.
float silhouette(ivec2 pixel, int which, float pixel_width) {
    float depth = depth_at(pixel, which);
    for (int axis = 0; axis < 2 && depth < 1; ++axis) {
        ivec2 step = lens.line_width * ivec2(1 - axis, axis);
        vec2 beside = vec2(depth_at(pixel - step, which), depth_at(pixel + step, which));
        float far = max(beside.x, beside.y);
        float expected = clamp(2 * depth - min(beside.x, beside.y), depth, 1);
        if (far > expected && (far == 1 || seen_at(pixel, expected).z - seen_at(pixel, far).z > 8 * lens.line_width * pixel_width)) {
            return 1;
        }
    }
    return 0;
}

// Toward whichever neighbour is more likely on the same surface.
vec3 tangent_at(ivec2 pixel, ivec2 step, vec3 point) {
    vec3 on = seen_at(pixel + step, depth_at(pixel + step, 0)) - point;
    vec3 back = point - seen_at(pixel - step, depth_at(pixel - step, 0));
    return abs(on.z) < abs(back.z) ? on : back;
}

float occlusion(ivec2 pixel, vec3 point, float pixel_width) {
    // With fewer, the grain shows in a picture that is not supersampled.
    const int taps = 20;
    float reach = 0.045 * lens.size.y;
    vec3 normal = normalize(cross(tangent_at(pixel, ivec2(0, lens.line_width), point), tangent_at(pixel, ivec2(lens.line_width, 0), point)));
    // Neighbours turn the spiral by different angles, and so fill each other's gaps.
    float turn = 6.2832 * fract(dot(vec2(pixel), vec2(0.7549, 0.5698)));
    vec2 way = vec2(cos(turn), sin(turn));
    float sum = 0;
    for (int k = 0; k < taps; ++k) {
        way = mat2(-0.7374, 0.6755, -0.6755, -0.7374) * way;  // By the golden angle.
        ivec2 other = pixel + ivec2(way * (2 + reach * (k + 0.5) / taps));
        vec3 apart = (seen_at(other, depth_at(other, 0)) - point) / (reach * pixel_width);
        float square = dot(apart, apart);
        sum += max(dot(apart, normal) * inversesqrt(square + 1e-4) - 0.12, 0) * max(1 - square / 6, 0);
    }
    return min(2.2 * sum / taps, 0.8);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 own = vec4(depth_at(pixel, 0), depth_at(pixel, 1), depth_at(pixel, 2), depth_at(pixel, 3));
    float nearest = min(min(own.x, own.y), min(own.z, own.w));
    float light = 1;
    if (nearest < 1) {
        vec3 point = seen_at(pixel, nearest);
        float pixel_width = distance(seen_at(pixel + ivec2(1, 0), nearest), point);
        for (int which = 0; which < 4 && (features & 1) != 0; ++which) {
            light -= 0.23 * silhouette(pixel, which, pixel_width);
        }
        if ((features & 2) != 0 && own.x < 1) {
            light *= 1 - occlusion(pixel, seen_at(pixel, own.x), pixel_width);
        }
    }
    shade = vec4(vec3(light), 1);
}
