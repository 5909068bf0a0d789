// The curve of a side's edge, in the edge's own direction.
#include "patchloom/curve.glsl"

struct EdgeRecord {
    uint first_word;
    int degree;
    bool weighted;
} edge_record;

ControlPoint curve_point(int i) {
    return entry_point(edge_record.first_word, i);
}

float curve_weight(int i) {
    return rational && edge_record.weighted ? uintBitsToFloat(words[edge_record.first_word + edge_record.degree + 1 + i]) : 1;
}

// Returns whether the side runs against it.
bool open_edge(uint side) {
    uint at = edge_word(side);
    uint word = words[at];
    edge_record = EdgeRecord(at + 1, DEGREE(word & 255), (word & edge_is_weighted) != 0);
    return (record.reversed_sides >> side & 1) != 0;
}
