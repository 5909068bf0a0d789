// Moves the surface along its normal by the caller's function. A boundary vertex asks every patch that
// shares it, in one order and through the same code, so all of them move it alike whatever their
// normals and (u,v) are.

struct Site {
    vec3 position;
    vec3 normal;
    vec2 uv;
    uint id;
    vec4 parameters;
};

// The caller's text defines this.
float height(Site site);

float clamped_height(ColumnPoint point, vec2 u, vec2 v) {
    vec2 uv = surface_uv(u, v);
    float wanted = height(Site(point.position, point.normal, uv, record.id, header.view.parameters));
    // As an integer, so that a NaN cannot get through.
    uint bits = floatBitsToUint(wanted);
    return uintBitsToFloat(min(bits & 0x7FFFFFFF, floatBitsToUint(job.amplitude)) | (bits & 0x80000000));
}

// Of one of the patch's four edges, or after those its corners; engine/src/gpu/live/seams.hpp has the
// lists. A crease is mitred, up to twice the height.
vec3 seam_offset(uint seam, vec2 along_edge) {
    uint own = record.number;
    uint list = words[stored_links[own + 2].seams_at + seam];
    uint count = words[list];
    vec4 mean = vec4(0);
    [[dont_unroll]] for (uint k = 1; k <= count; ++k) {
        uint entry = words[list + k];
        load_record(entry >> 3);
        vec4 at = side_parameters(entry >> 1 & 3, (entry & 1) != 0 ? along_edge.yx : along_edge);
        enter_net(at.xy, at.zw);
        ColumnPoint point = regular_point(at.xy, at.zw);
        mean += vec4(point.normal, clamped_height(point, at.xy, at.zw)) / count;
    }
    load_record(own);
    return mean.w * mean.xyz / max(dot(mean.xyz, mean.xyz), 0.25);
}

// The normal comes from differences. Only their change is used, so their own error cancels.
ColumnPoint displaced_point(vec2 u, vec2 v) {
    vec2 speeds = uintBitsToFloat(pairs[(stored_links[record.number + 2].seams_at + seam_speeds) / 2]);
    vec2 step = clamp(job.wavelength / (256 * max(speeds, 1e-36)), 1.0 / 4096, 1.0 / 8);
    vec4 off_poles = vec4(uvec4(record.poles) >> uvec4(3, 0, 1, 2) & 1) / 64;
    vec2 middle = clamp(vec2(u.t, v.t), off_poles.xy, 1 - off_poles.zw);

    mat2x3 plain = mat2x3(0);
    mat2x3 lifts = mat2x3(0);
    ColumnPoint point;
    [[dont_unroll]] for (int k = 0; k < 5; ++k) {
        vec2 way = vec2(float(k == 0) - float(k == 1), float(k == 2) - float(k == 3));
        vec2 at = clamp(middle + way * step, off_poles.xy / 2, 1 - off_poles.zw / 2);
        vec4 uv = k < 4 ? vec4(1 - at.x, at.x, 1 - at.y, at.y) : vec4(u, v);
        enter_net(uv.xy, uv.zw);
        point = regular_point(uv.xy, uv.zw);
        vec3 lift = clamped_height(point, uv.xy, uv.zw) * point.normal;
        plain += outerProduct(point.offset, way);
        lifts += outerProduct(lift, way);
        point.position += lift;
    }
    vec3 before = unit(cross(unit(plain[0]), unit(plain[1])));
    vec3 after = unit(cross(unit(plain[0] + lifts[0]), unit(plain[1] + lifts[1])));
    point.normal = unit(point.normal + after - before);
    return point;
}
