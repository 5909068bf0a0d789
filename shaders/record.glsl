// A patch's topology, and its control points.
#include "cells/cell_map.glsl"

struct PatchRecord {
    uint number;
    uint net;  // The word where its entries start.
    ivec2 degrees;
    uint poles;  // Bit k: side k is collapsed.
    uint reversed_sides;
    bool weighted;
    uint id;
    uint cell;  // In quads, or 0 for a whole patch.
} record;

bool is_cell() {
    return live && may_have_cells && record.cell != 0;
}

// `number` is the patch's address.
void load_record(uint number) {
    uint degrees = stored_patches[number].degrees;
    uint flags = stored_patches[number].flags;
    record = PatchRecord(number, stored_patches[number].net_at, ivec2(degrees & 255, degrees >> 8), flags & 15,
                         flags >> 4 & 15, (flags & patch_is_weighted) != 0, stored_patches[number].id,
                         live && may_have_cells ? stored_links[number + 2].cell_at : 0);
}

// The word that holds the degree of a side's edge. The edge's entries follow it.
uint edge_word(uint side) {
    return stored_patches[record.number].edges_at[side];
}

vec4 record_domain() {
    return stored_patches[record.number].domain;
}

ControlPoint entry_point(uint first_word, uint entry) {
    return points[words[first_word + entry]];
}

float net_entry_weight(uint entry) {
    uint count = (record.degrees.x + 1) * (record.degrees.y + 1);
    return rational && record.weighted ? uintBitsToFloat(words[record.net + count + entry]) : 1;
}

// From the record's own pairs (1 − u, u) and (1 − v, v) to those of its net.
void enter_net(inout vec2 u, inout vec2 v) {
    if (is_cell()) {
        vec4 uv = cell_parameters(record.cell, u, v);
        u = uv.xy;
        v = uv.zw;
    }
}

// Bit k: side k of its net is collapsed.
uint net_poles() {
    return is_cell() ? stored_patches[record.number].flags >> patch_net_poles_shift : record.poles;
}

// From the pairs of its net. Exact at the far side too, so that neighbours agree.
vec2 surface_uv(vec2 u, vec2 v) {
    if ((stored_patches[record.number].flags & patch_has_texture) != 0) {
        vec4 ends = floats_at(record.net / 4 - 2) * v.s + floats_at(record.net / 4 - 1) * v.t;
        return ends.xy * u.s + ends.zw * u.t;
    }
    vec4 domain = record_domain();
    precise vec2 uv = domain.xy + (domain.zw - domain.xy) * vec2(u.t, v.t);
    return mix(uv, domain.zw, equal(vec2(u.s, v.s), vec2(0)));
}
