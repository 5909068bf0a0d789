// One whole vertex of the plan's patch, for shaders that make a vertex at a time. On the boundary it
// is placed by its edge's own curve, as side_vertices.comp does. Beside cells it rounds differently,
// which is safe, since no edge of a shader that meets cells is ever that kernel's too.
#include "edge.glsl"
#include "patch_point.glsl"
#include "spot.glsl"
#include "cells/cell_edge.glsl"
#ifdef DISPLACED
#include "displacement.glsl"
#endif

PatchVertex vertex_at(Spot spot) {
    vec3 on_edge = vec3(0);
    bool at_corner = spot.k == 0 || spot.k == spot.segments;
    vec2 along_edge = vec2(1, 0);
    if (spot.side < 4) {
        uint k = open_edge(spot.side) ? spot.segments - spot.k : spot.k;
        along_edge = spaced(k, spot.segments, spot.rate);
        on_edge = at_corner ? curve_point(k == 0 ? 0 : edge_record.degree).high
                  : live && may_have_cells
                      ? position_on_edge(spot.side, Net(edge_record.first_word, uvec2(edge_record.degree, 0), edge_record.weighted), along_edge)
                      : single_curve_position(edge_record.degree, along_edge);
    }
#ifdef DISPLACED
    ColumnPoint own = displaced_point(spot.u, spot.v);
    if (spot.side < 4) {
        at_corner = at_corner || (record.poles >> spot.side & 1) != 0;
        uint corner = (spot.side + uint(spot.k == spot.segments)) % 4;
        precise vec3 moved = on_edge + seam_offset(at_corner ? 4 + corner : spot.side, at_corner ? vec2(1, 0) : along_edge);
        on_edge = moved;
    }
    enter_net(spot.u, spot.v);
#else
    enter_net(spot.u, spot.v);
    ColumnPoint own = regular_point(spot.u, spot.v, 4);
#endif
    return PatchVertex(placed_position(spot.side < 4 ? on_edge : own.position), placed_normal(own.normal), vec4(spot.u, spot.v),
                       own.along_u);
}
