// How the record's patch bends, as engine/src/mesh/bending.hpp finds it on the host. Only the part of a
// second derivative that lies along the normal takes a triangle off the surface. The rest slides it
// along, and counts only on the patch's sides and where it could fold a triangle over.
#include "patchloom/jet.glsl"

// Triples are for uu, uv and vv, and pairs for lines along u and along v.
struct Bending {
    vec3 normal;
    vec2 sides;  // Across the curves of its sides.
    vec2 sag;  // How far a line along u bows in v, and one along v in u.
    vec2 least_rates;
};

// Above this, the samples would pass a software driver's limit on loops.
const int highest_sampled_degree = 7;

// These two are as in engine/src/mesh/cells/cell_bounds.cpp.
const float widest_turn = 1.7;
const float most_sag = 512;

// From the net alone, if the tangents stay near the chords `cu` and `cv`. `whole` bounds the second
// derivatives. Most patches of a dense model pass, so it pays for no samples.
bool bend_gently(vec3 cu, vec3 cv, vec3 whole, out Bending bending) {
    vec2 lengths = vec2(length(cu), length(cv));
    vec3 area = cross(cu, cv);
    if (record.weighted || dot(whole.xz + whole.y, lengths.yx) >= 0.4 * length(area)) {
        return false;
    }
    vec3 facing = normalize(area);
    mat3 frame = mat3(cross(facing, cu) / lengths.x, cross(facing, cv) / lengths.y, facing);
    mat3 most = mat3(0);
    for (int j = 0; j <= record.degrees.y; ++j) {
        for (int i = 0; i <= record.degrees.x; ++i) {
            ivec2 back = max(ivec2(i, j) - 1, 0);
            vec3 along = jet_point(i, j).xyz - jet_point(back.x, j).xyz;
            vec3 down = jet_point(i, j).xyz - jet_point(i, back.y).xyz;
            vec3 uu = i < 2 ? vec3(0) : along - jet_point(i - 1, j).xyz + jet_point(i - 2, j).xyz;
            vec3 uv = along - jet_point(i, back.y).xyz + jet_point(back.x, back.y).xyz;
            vec3 vv = j < 2 ? vec3(0) : down - jet_point(i, j - 1).xyz + jet_point(i, j - 2).xyz;
            most = mat3(max(most[0], abs(uu * frame)), max(most[1], abs(uv * frame)), max(most[2], abs(vv * frame)));
        }
    }
    vec2 n = vec2(record.degrees);
    vec3 factors = vec3(n.x * (n.x - 1), n.x * n.y, n.y * (n.y - 1));
    vec3 heights = factors * vec3(most[0].z, most[1].z, most[2].z);
    // A tangent is within half its derivatives of its mean, which here keeps over half of the area.
    float tilt = dot(heights.xz + heights.y, lengths.yx) / length(area);
    bending = Bending(heights + tilt * whole, whole.xz, 1.5 * factors.xz * vec2(most[0].x, most[2].y) * lengths / length(area), vec2(1));
    return true;
}

// Where the samples cannot follow the normal, as near a cusp, the whole derivatives count.
Bending bend_by_samples() {
    ivec2 intervals = 2 * record.degrees + 2;
    vec2 step = 1 / vec2(intervals);
    vec2 coarseness = vec2(record.degrees) * step;
    float margin = 1.03 + 0.25 * dot(coarseness, coarseness);
    vec4 off_poles = vec4(uvec4(record.poles) >> uvec4(3, 0, 1, 2) & 1) / 128;
    vec2 may_vanish = max(off_poles.xy, off_poles.zw);
    Bending bending = Bending(vec3(0), vec2(0), vec2(0), vec2(1));
    vec2 widest = vec2(0);
    vec2 deepest = vec2(0);
    [[dont_unroll]] for (int k = 0; k < (intervals.x + 1) * (intervals.y + 1); ++k) {
        ivec2 at = ivec2(k % (intervals.x + 1), k / (intervals.x + 1));
        Jet jet = jet_at(record.degrees, clamp(vec2(at) * step, off_poles.xy, 1 - off_poles.zw));
        vec2 speeds = max(vec2(length(jet.su), length(jet.sv)), 1e-12);
        vec3 area = cross(jet.su, jet.sv);
        float per_area = 1 / max(length(area), 1e-12);
        vec3 normal = area * per_area;
        mat2x3 changes = per_area * mat2x3(cross(jet.suu, jet.sv) + cross(jet.su, jet.suv), cross(jet.suv, jet.sv) + cross(jet.su, jet.svv));
        vec2 growth = normal * changes;
        mat2x3 turns = changes - outerProduct(normal, growth);
        vec2 turn = vec2(length(turns[0]), length(turns[1]));
        bool is_lost = per_area * speeds.x * speeds.y > 1e3 || any(greaterThan(turn * step, vec2(0.9))) ||
                       any(greaterThan(mix(abs(growth) * step, vec2(0), greaterThan(may_vanish, vec2(0))), vec2(1.2)));

        mat3 second = mat3(jet.suu, jet.suv, jet.svv);
        vec3 whole = vec3(length(jet.suu), length(jet.suv), length(jet.svv));
        // The normal turns a little more between samples; and a line that curves within the surface
        // leaves it at third order as it does.
        vec3 leaving = abs(normal * second) + whole * dot(turn * step, turn * step) / 16;
        leaving.xz = max(leaving.xz, 0.15 * abs(vec2(dot(jet.suu, turns[0]), dot(jet.svv, turns[1]))));
        bending.normal = max(bending.normal, margin * (is_lost ? whole : min(leaving, whole)));

        vec2 veer = vec2(length(cross(jet.suu, jet.su)), length(cross(jet.svv, jet.sv))) / speeds;
        bvec2 is_on_side = bvec2(at.y % intervals.y == 0, at.x % intervals.x == 0);
        bending.sides = max(bending.sides, mix(vec2(0), margin * (is_lost ? whole.xz : veer), is_on_side));
        if (!is_lost) {
            vec2 widths = 1 / (per_area * speeds);
            vec2 bows = abs(vec2(dot(jet.suu, cross(normal, jet.su)), dot(jet.svv, cross(normal, jet.sv)))) / speeds;
            bending.sag = max(bending.sag, bows / widths);
            widest = max(widest, widths);
            deepest = max(deepest, bows);
            bending.least_rates = max(bending.least_rates, max(turn, veer / speeds) / widest_turn);
        }
    }
    // Toward a pole the width goes to nothing, and so does what could fold there.
    bending.sag = min(bending.sag, 4 * deepest / max(widest, 1e-12));
    bending.least_rates = min(bending.least_rates, vec2(intervals) / 2);
    return bending;
}
