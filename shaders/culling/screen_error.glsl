// How a distance in the loaded instance's own space counts against the error that the view allows.

// The most pixels that a unit step can span at w = 1, anywhere in a window of the picture: the largest
// singular value of the projection's Jacobian, which is greatest at a corner.
float magnification(mat4 to_clip, vec2 low, vec2 high) {
    mat3 rows = transpose(mat3(to_clip[0].xyw, to_clip[1].xyw, to_clip[2].xyw));
    float size = max(largest_coordinate(abs(rows[0]) + abs(rows[1]) + abs(rows[2])), 1e-36);
    rows *= 1 / size;
    float largest = 0;
    for (int corner = 0; corner < 4; ++corner) {
        vec3 a = view.viewport.x / 2 * (rows[0] - ((corner & 1) == 0 ? low.x : high.x) * rows[2]);
        vec3 b = view.viewport.y / 2 * (rows[1] - ((corner & 2) == 0 ? low.y : high.y) * rows[2]);
        float mean = (dot(a, a) + dot(b, b)) / 2;
        largest = max(largest, mean + length(vec2(dot(a, a) - mean, dot(a, b))));
    }
    return size * sqrt(largest);
}

// At least the largest singular value, and just that if the columns are square to each other.
float stretch(mat3 m) {
    float size = max(largest_coordinate(abs(m[0]) + abs(m[1]) + abs(m[2])), 1e-36);
    m *= 1 / size;
    m = transpose(m) * m;
    return size * sqrt(largest_coordinate(abs(m[0]) + abs(m[1]) + abs(m[2])));
}

// How many times the error allowed a unit step is, within that window and at w = 1.
float errors_per_unit(mat4 to_clip, vec2 low, vec2 high) {
    return view.tolerance > 0 ? stretch(mat3(instance.transform)) / view.tolerance
                              : magnification(to_clip, low, high) / view.pixels;
}

// What to divide that by for a box. Whatever is in the picture has w at least |x|, |y| and the near
// plane's. So a box that passes beside the eye, or behind it, needs no more than its visible part could.
float least_depth(ClipBox box) {
    vec2 aside = abs(box.centre.xy) - box.spread.xy;
    float least_w = max(max(box.centre.w - box.spread.w, view.nearest_w), max(max(aside.x, aside.y), 1e-30));
    return view.tolerance > 0 ? 1 : least_w;
}

// The part of the picture that a box may cover, as its low and high corners.
vec4 window_of(ClipBox box) {
    vec2 w = box.centre.w + vec2(-1, 1) * box.spread.w;
    vec4 window = vec4(box.centre.xy - box.spread.xy, box.centre.xy + box.spread.xy);
    window = w.x > 0 ? vec4(min(window.xy / w.x, window.xy / w.y), max(window.zw / w.x, window.zw / w.y)) : vec4(-1, -1, 1, 1);
    return clamp(window, -1, 1);
}
