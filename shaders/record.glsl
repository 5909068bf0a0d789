// A patch's topology, and its control points.

struct PatchRecord {
    uint number;
    uint net;  // The word where its entries start.
    ivec2 degrees;
    uint poles;  // Bit k: side k is collapsed.
    uint reversed_sides;
    bool weighted;
    bool has_area;
    uint id;
} record;

void load_record(uint number) {
    uvec4 quad = quads[job.records_at + 3 * number];
    record = PatchRecord(number, quad.x, ivec2(quad.y & 255, quad.y >> 8), quad.z & 15, quad.z >> 4 & 15,
                         (quad.z & 0x100) != 0, (quad.z & 0x200) != 0, quad.w);
}

// The word that holds the degree of a side's edge. The edge's entries follow it.
uint edge_word(uint side) {
    return words[4 * (job.records_at + 3 * record.number + 1) + side];
}

// The (u,v) of the first control point, then of the last.
vec4 record_domain() {
    return uintBitsToFloat(quads[job.records_at + 3 * record.number + 2]);
}

// An entry is a point's index, and if any patch is rational its weight too.
ControlPoint entry_point(uint first_word, uint entry) {
    return points[words[first_word + (rational ? 2 * entry : entry)]];
}

float entry_weight(uint first_word, uint entry) {
    return rational ? uintBitsToFloat(words[first_word + 2 * entry + 1]) : 1;
}

// Exact at the far side too, so that neighbours agree.
vec2 surface_uv(vec2 own, bvec2 at_end) {
    vec4 domain = record_domain();
    precise vec2 uv = domain.xy + (domain.zw - domain.xy) * own;
    return mix(uv, domain.zw, at_end);
}
