// Glazed ceramic in a studio whose lights move with the camera. Colours are linear.

const vec3 key = normalize(vec3(-0.55, 0.70, 0.60));
const vec3 fill = normalize(vec3(0.85, 0.05, 0.45));
const vec3 rim = normalize(vec3(0.45, 0.45, -0.80));

float diffuse(vec3 normal, vec3 light) {
    const float wrap = 0.15;
    float lit = max((dot(normal, light) + wrap) / (1 + wrap), 0);
    return lit * (0.35 + 0.65 * lit);  // Steeper than Lambert's, to show more of the shape.
}

float soft_box(vec3 direction, vec3 light, float width) {
    return smoothstep(1 - width, 1 - width / 5, dot(direction, light));
}

vec3 glazed(vec3 base, vec3 normal, vec3 to_eye) {
    vec3 mirrored = reflect(-to_eye, normal);

    vec3 light = mix(vec3(0.05, 0.04, 0.04), vec3(0.17, 0.19, 0.24), 0.5 + 0.5 * normal.y) +
                 vec3(1.00, 0.96, 0.90) * diffuse(normal, key) +
                 vec3(0.16, 0.19, 0.26) * diffuse(normal, fill) +
                 vec3(0.40, 0.44, 0.55) * diffuse(normal, rim);
    float room = 0.35 * smoothstep(-0.4, 0.8, mirrored.y) + 11 * soft_box(mirrored, key, 0.06) +
                 2.5 * soft_box(mirrored, fill, 0.04) + 1.5 * soft_box(mirrored, rim, 0.15);
    float fresnel = 0.04 + 0.5 * pow(clamp(1 - dot(normal, to_eye), 0, 1), 5);

    return 1 - exp(-1.35 * (base * light + fresnel * room));
}

// Shows the shape, and still lets the colour be read against a legend.
vec3 matt(vec3 base, vec3 normal) {
    return base * (0.5 + 0.3 * max(normal.z, 0) + 0.25 * diffuse(normal, key));
}
