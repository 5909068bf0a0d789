// The curve of a side's edge, in the edge's own direction.
#include "patchloom/curve.glsl"

struct EdgeRecord {
    uint first_word;
    int degree;
    bool weighted;
} edge;

ControlPoint curve_point(int i) {
    return entry_point(edge.first_word, i);
}

float curve_weight(int i) {
    return rational && edge.weighted ? uintBitsToFloat(words[edge.first_word + edge.degree + 1 + i]) : 1;
}

// Returns whether the side runs against it.
bool open_edge(uint side) {
    uint at = edge_word(side);
    uint word = words[at];
    edge = EdgeRecord(at + 1, DEGREE(word & 255), (word & edge_is_weighted) != 0);
    return (record.reversed_sides >> side & 1) != 0;
}
