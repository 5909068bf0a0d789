// What a cell of a trimmed face has beyond its StoredPatch, whose net is that of the patch that it
// lies in, and whose edges are only the chords of its own. Both GLSL and C++, as job.glsl is.
//
// All of it is in quads of words. Places are counted from the cell's first quad or the spline's, and
// 0 means none.
//
//     a cell      corners 0 and 1 | corners 2 and 3 | arcs | its sides' pcurves | its sides' paths
//     a spline    how many spans, 0, the arc of each | spans | their terms
//     a span      where it starts, 1 / its width, the place of its terms, its degree
//     a term      C(n,i) wᵢ (Pᵢ − the spline's start, 1)
//     an arc      the two numbers that arc_parameter() takes; zero for anything else
//
// A pcurve is a spline in the patch's square, and runs with rising u or v; the quad before it has its
// chord. A path runs with its edge, in space. It is a spline, or else a straight line in the square of
// one of the cells that share it:
//
//     a line      0, that cell's address | where it starts, where it ends

const uint cell_corners = 0;
const uint cell_arcs = 2;  // Along u, and along v.
const uint cell_pcurves = 3;
const uint cell_paths = 4;
const uint cell_quads = 5;
