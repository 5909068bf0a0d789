// What the host and every shader agree on. This file is both GLSL and C++, so each layout is
// declared once; members are ordered and padded so that std430 and C++ place them alike.
//
// Binding 0 holds the points, and binding 1:
//
//     header | nets and edge curves | patches | plans | tasks | loose vertices | listed triangles
//
// Vulkan guarantees only four storage buffers, so these arrays are views of one binding. An address,
// named `_at`, is counted from the start of the binding in elements of the array that it indexes.

struct View {
    mat4 view_projection;
    mat4 cut_for;
    vec2 viewport;
    float pixels;
    float nearest_w;
    float tolerance;
    uint level;
    uint cull;
    uint padding;
    vec4 parameters;
};

// As gpu::Pipeline numbers them.
const uint compute_pipeline = 0;
const uint tessellation_pipeline = 1;
const uint mesh_pipeline = 2;

struct Job {
    uint vertex_capacity;
    uint side_lanes;
    uint columns_per_task;
    uint max_groups;
    uint pipeline;
    uint fractional;
    uint plans_at;
    uint tasks_at;
    uint placements_at;
    uint uvs_at;  // This and the next two are in pairs of the output's words, or 0 if not wanted.
    uint ids_at;
    uint tangents_at;
    float amplitude;
    float wavelength;
    uint compact_normals;  // For shaders that are not specialised.
};

// An indirect dispatch over some of an array. A long one is folded into rows.
struct Range {
    uvec3 groups;
    uint first;
    uint end;
    uint padding[3];
};

const uint all_inner_tasks = 0;
const uint all_ring_tasks = 1;
const uint all_tasks = 2;
const uint all_steps = 3;  // all_tasks, once for each step of a run.
const uint all_tile_borders = 4;  // all_ring_tasks, or none if no patch is cut in tiles.
const uint all_loose_vertices = 5;
const uint all_listed_triangles = 6;
const uint first_small_range = 7;  // Whole patches: biquadratic ones, then bicubic ones.
const uint first_bin_range = 9;  // The inner tasks of each bin, then the ring tasks of each.

// Each has kernels of its own. engine/src/gpu/bins.hpp says which patches go in which.
const uint bin_count = 13;
const uint cell_bin = 12;

struct JobHeader {
    View view;
    Job job;
    uint padding;
    Range ranges[first_bin_range + 2 * bin_count];
};

// StoredPatch::flags has four bits for collapsed sides, four for reversed ones, and these.
const uint patch_is_weighted = 0x100;
const uint patch_has_area = 0x200;
const uint patch_is_cell = 0x400;  // Of a trimmed face; see cells.glsl.
const uint patch_is_fan = 0x800;  // A cell whose side 0 is curved, and whose side 2 is an apex.
const uint patch_may_face_away = 0x1000;  // Its set is closed, and a cone can bound its normals.
const uint patch_is_lens = 0x2000;  // A flat fan whose apex is the end of side 0.
const uint patch_has_texture = 0x4000;  // The two quads before its net hold its corners' coordinates.
const uint patch_bin_shift = 16;
const uint patch_outline_shift = 20;  // A bit for each side that lies on an edge of the model.
const uint patch_net_poles_shift = 28;  // Of a cell: the collapsed sides of its patch.

// Beside an edge's degree.
const uint edge_is_weighted = 0x100;

struct StoredPatch {
    uint net_at;  // In words. The addresses of its points, and then any weights.
    uint degrees;  // u, then v, a byte each.
    uint flags;
    uint id;
    uvec4 edges_at;  // In words: the degree of a side's edge, and then the same.
    vec4 domain;  // The (u,v) of the first control point, then of the last.
};

// After the eight words of a patch's seams: the most that it moves with u and with v.
const uint seam_speeds = 8;
const uint seam_words = 10;

// A live patch is three things of one size in a row: itself, its bounds and this.
struct StoredLinks {
    uvec4 next_sides;  // 4 × the address of a patch + a side. Those on an edge form a ring.
    uint seams_at;  // In words, for a displacement.
    uint number;  // In its PatchSet.
    uint cell_at;  // In quads.
    float twist_rate;  // As Bounds::rate_u is, for the mixed derivative.

    // Each is two halves, for u and v. The first two are in units of the root of the box's half size.
    uint edge_rates;  // That keep its sides within 1 of their chords.
    uint hull_rates;  // That keep each point within 1 of its place on the mesh, sliding included.
    uint sags;  // How far a line along u bows in v, and one along v in u.
    uint least_rates;  // Below which a line or a normal turns too far in one segment.
};

// How one patch, or one tile of it, is cut, and where its mesh goes.
struct StoredPlan {
    uint patch_at;
    uint placement_and_omitted;  // The low byte has the sides that get no triangles.
    uint first_vertex;
    uint first_triangle;
    vec4 sides;  // Rates are floats, since tessellation shaders can use the fractions.
    vec2 inner;
    uint tile;  // A byte each: its column and row, and log₂ of how many of each there are.
    uint item;
};

const uint material_of_patch = 0xFFFFFFFFu;

// Where an instance puts its prototype, measured from the view's origin.
struct StoredPlacement {
    vec3 x;
    uint prototype;
    vec3 y;
    uint id;
    vec3 z;
    uint material;  // Or material_of_patch.
    vec3 translation;
    uint first_cluster;  // Counted through all the instances that the view cuts.
};

// A vertex of a trimmed face that lies on no grid.
struct StoredLoose {
    uint plan;
    uint vertex;  // Within the patch.
    uint on_edge;
    uint padding;
    vec4 uv;  // (1 − u, u, 1 − v, v)
    vec4 position;
};
