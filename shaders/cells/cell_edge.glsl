// A point of a cell's edge that is not straight. Whichever cell asks, it reads the same words.

// `at` is a patch's address. Precise, as a curve's points are.
vec3 position_on_net(uint at, vec2 u, vec2 v) {
    uint net = stored_patches[at].net_at;
    int n = int(stored_patches[at].degrees & 255);
    int m = int(stored_patches[at].degrees >> 8);
    uint weights = rational && (stored_patches[at].flags & patch_is_weighted) != 0 ? net + (n + 1) * (m + 1) : 0;
    ControlPoint anchor = entry_point(net, 0);
    precise vec4 sum = vec4(0);
    precise float row_share = 1;
    [[dont_unroll]] for (int j = 0; j <= m; ++j) {
        precise vec4 row = vec4(0);
        precise float share = 1;
        [[dont_unroll]] for (int i = 0; i <= n; ++i) {
            uint entry = j * (n + 1) + i;
            float weight = weights != 0 ? uintBitsToFloat(words[weights + entry]) : 1;
            row = row * u.s + share * weight * vec4(difference(entry_point(net, entry), anchor), 1);
            share = share * u.t * (float(n - i) / float(i + 1));
        }
        sum = sum * v.s + row_share * row;
        row_share = row_share * v.t * (float(m - j) / float(j + 1));
    }
    return projected_from(anchor, sum);
}

// Of a side of the record, or 0 if its edge is the curve that the record lists.
uint path_of(uint side) {
    uint path = is_cell() ? words[4 * (record.cell + cell_paths) + side] : 0;
    return path != 0 ? record.cell + path : 0;
}

vec3 path_position(uint path, ControlPoint start, vec2 st) {
    if (quads[path].x != 0) {
        return projected_from(start, spline_sum(path, st));
    }
    uint owner = quads[path].y;
    vec4 ends = floats_at(path + 1);
    precise vec2 place = ends.xy + (ends.zw - ends.xy) * st.t;
    vec4 uv = net_parameters(stored_links[owner + 2].cell_at, place);
    return position_on_net(owner, uv.xy, uv.zw);
}
