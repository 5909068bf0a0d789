// A point of an edge, in a shader that may meet cells. Whichever cell asks, it reads the same words.

// Where a net's entries start, its degrees, and whether weights follow them. A curve is a net of one row.
struct Net {
    uint first_word;
    uvec2 degrees;
    bool weighted;
};

Net net_of(uint patch_at) {
    uint degrees = stored_patches[patch_at].degrees;
    return Net(stored_patches[patch_at].net_at, uvec2(degrees & 255, degrees >> 8), (stored_patches[patch_at].flags & patch_is_weighted) != 0);
}

// Homogeneous, and from the net's first point. Precise, as a curve's points are.
vec4 net_sum(Net net, ControlPoint anchor, vec4 uv) {
    uint to_weights = rational && net.weighted ? (net.degrees.x + 1) * (net.degrees.y + 1) : 0;
    uint word = net.first_word;
    precise vec4 sum = vec4(0);
    precise float row_share = 1;
    [[dont_unroll]] for (uint j = 0; j <= net.degrees.y; ++j) {
        precise vec4 row = vec4(0);
        precise float share = 1;
        [[dont_unroll]] for (uint i = 0; i <= net.degrees.x; ++i, ++word) {
            float weight = to_weights != 0 ? uintBitsToFloat(words[word + to_weights]) : 1;
            row = row * uv.x + share * weight * vec4(difference(entry_point(word, 0), anchor), 1);
            share = share * uv.y * (float(net.degrees.x - i) / float(i + 1));
        }
        sum = sum * uv.z + row_share * row;
        row_share = row_share * uv.w * (float(net.degrees.y - j) / float(j + 1));
    }
    return sum;
}

// `curve` is the one that the record lists for that side. A cell's may be only the chord of its path.
vec3 position_on_edge(uint side, Net curve, vec2 st) {
    uint path = is_cell() ? words[4 * (record.cell + cell_paths) + side] : 0;
    bool has_path = path != 0;
    path += record.cell;
    bool is_spline = has_path && quads[path].x != 0;
    vec4 uv = vec4(st, 1, 0);
    if (has_path && !is_spline) {
        uint owner = quads[path].y;
        vec4 ends = floats_at(path + 1);
        precise vec2 place = ends.xy + (ends.zw - ends.xy) * st.t;
        uv = net_parameters(stored_links[owner + 2].cell_at, place);
        curve = net_of(owner);
    }
    ControlPoint anchor = entry_point(curve.first_word, 0);
    return projected_from(anchor, is_spline ? spline_sum(path, st) : net_sum(curve, anchor, uv));
}
