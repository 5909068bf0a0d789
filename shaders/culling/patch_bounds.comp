#version 450
// Each patch's box and its bending. The bound from the net is that of
// engine/src/mesh/derivative_bounds.cpp, and bending.glsl tightens it. A cell's are the host's work.
// A workgroup takes a stale cluster.
#include "stale_clusters.glsl"
#include "../record.glsl"
#include "../whole_net.glsl"
#include "bending.glsl"
#include "normal_cone.glsl"

ControlPoint anchor;
vec3 centre;
float per_size;

vec4 jet_point(int i, int j) {
    return net_weight(i, j) * vec4((difference(net_point(i, j), anchor) - centre) * per_size, 1);
}

float size_of(vec4 difference, float radius) {
    return length(difference.xyz) + radius * abs(difference.w);
}

// Rounded up.
uint halves(vec2 values) {
    return packHalf2x16(vec2(at_most(1.001 * values.x, 6e4), at_most(1.001 * values.y, 6e4)));
}

// A displacement shows any sliding, and uneven weights hide bends between samples. Then all of the
// net's bound counts.
Bending bending_within(vec3 bound, float least_weight) {
    Bending bending = Bending(bound, bound.xz, vec2(0), vec2(1));
    if (job.amplitude > 0 || least_weight < 0.3 || max(record.degrees.x, record.degrees.y) > highest_sampled_degree) {
        return bending;
    }
    vec3 rising = jet_point(record.degrees.x, record.degrees.y).xyz - jet_point(0, 0).xyz;
    vec3 falling = jet_point(record.degrees.x, 0).xyz - jet_point(0, record.degrees.y).xyz;
    if (!bend_gently((rising + falling) / 2, (rising - falling) / 2, bound, bending)) {
        bending = bend_by_samples();
    }
    return Bending(min(bending.normal, bound), min(bending.sides, bound.xz), bending.sag, bending.least_rates);
}

void main() {
    StaleCluster cluster = stale_cluster(group_number());
    if (gl_LocalInvocationID.x >= cluster.patch_count) {
        return;
    }
    load_record(cluster.first_patch_at + steps_per_patch * gl_LocalInvocationID.x);
    uint flags = stored_patches[record.number].flags;
    if ((flags & patch_is_cell) != 0) {
        return;
    }
    anchor = net_point(0, 0);
    vec3 low = vec3(0);
    vec3 high = vec3(0);
    float least_weight = 1;
    for (int j = 0; j <= record.degrees.y; ++j) {
        for (int i = 0; i <= record.degrees.x; ++i) {
            vec3 offset = difference(net_point(i, j), anchor);
            low = min(low, offset);
            high = max(high, offset);
            least_weight = min(least_weight, net_weight(i, j));
        }
    }
    centre = (low + high) / 2;
    float size = max(largest_coordinate(high - centre), 1e-36);
    per_size = 1 / size;
    float radius = length((high - centre) * per_size);

    vec3 bound = vec3(0);
    vec2 speeds = vec2(0);
    for (int j = 0; j <= record.degrees.y; ++j) {
        vec4 along = vec4(0);
        vec4 left = vec4(0);
        vec4 left_down = vec4(0);
        for (int i = 0; i <= record.degrees.x; ++i) {
            vec4 here = jet_point(i, j);
            vec4 above = jet_point(i, max(j - 1, 0));
            vec4 down = here - above;
            vec3 sizes = vec3(size_of(here - left - along, radius), size_of(down - left_down, radius),
                              size_of(down - above + jet_point(i, max(j - 2, 0)), radius));
            bound = max(bound, mix(vec3(0), sizes, bvec3(i >= 2, i >= 1, j >= 2)));
            speeds = max(speeds, vec2(i >= 1 ? size_of(here - left, radius) : 0, size_of(down, radius)));
            along = here - left;
            left = here;
            left_down = down;
        }
    }
    vec2 n = vec2(record.degrees);
    bound *= vec3(n.x * (n.x - 1), n.x * n.y, n.y * (n.y - 1)) / least_weight;

    speeds *= n / least_weight;
    if (job.amplitude > 0) {
        // A wave of height A and length λ curves by A (2π / λ)².
        vec2 phases = min(speeds * (6.2832 * size / job.wavelength), 1e6);
        bound += min(job.amplitude * per_size, 1e6) * phases.xxy * phases.xyy;
        pairs[(stored_links[record.number + 2].seams_at + seam_speeds) / 2] = floatBitsToUint(speeds * size);
    }
    Bending bending = bending_within(bound, least_weight);

    vec3 rates = sqrt(bending.normal / 8) * sqrt(size);
    Bounds found = Bounds(offset_from(anchor, centre), rates.x, high - centre + 2 * job.amplitude, rates.z, vec3(0), 1);
    if ((argument & with_cones) != 0 && (flags & patch_may_face_away) != 0) {
        find_normal_cone(found);
    }
    if (!is_finite(vec4(found.centre, rates.x)) || !is_finite(vec4(found.half_size, rates.y + rates.z))) {
        found = nothing_bounded;
    } else if ((flags & patch_has_area) == 0) {
        found.cone_sine = no_area;
    }
    bounds[record.number + 1] = found;

    // 2hk ≤ ρh² + k²/ρ shares the twist out, and each direction then gets half of the distance.
    float rho = sqrt((bound.x + bound.y + 1e-12) / (bound.z + bound.y + 1e-12));
    float share = size / max(largest_coordinate(found.half_size), 1e-36);
    uint links = record.number + 2;
    stored_links[links].twist_rate = rates.y;
    stored_links[links].edge_rates = halves(sqrt(share * bending.sides / 8));
    stored_links[links].hull_rates = halves(sqrt(share * (bound.xz + bound.y * vec2(rho, 1 / rho)) / 4));
    stored_links[links].sags = halves(min(bending.sag, most_sag));
    stored_links[links].least_rates = packHalf2x16(bending.least_rates);
}
