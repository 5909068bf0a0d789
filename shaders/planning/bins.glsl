// Sorts tasks by their patches' bins. A workgroup adds up its claims first, so that it makes one atomic
// addition to the frame's count for each range. The order within a range changes nothing in the mesh.

shared uint claims[2 * bin_count];

// All of the workgroup must call it.
void clear_claims() {
    if (gl_LocalInvocationID.x < claims.length()) {
        claims[gl_LocalInvocationID.x] = 0;
    }
    barrier();
}

// Of a patch's inner tasks and its ring tasks, counted from first_bin_range.
uvec2 ranges_of(uint patch_at) {
    return (stored_patches[patch_at].flags >> patch_bin_shift & 15) + uvec2(0, bin_count);
}

// Returns their places among the workgroup's.
uvec2 claim_tasks(uint patch_at, uvec2 counts) {
    uvec2 ranges = ranges_of(patch_at);
    return uvec2(atomicAdd(claims[ranges.x], counts.x), atomicAdd(claims[ranges.y], counts.y));
}
