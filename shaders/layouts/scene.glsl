// What the passes that cull and plan a live scene agree on with the host. Both GLSL and C++, as
// job.glsl is.
//
//     binding 0  points; or, for place_shared.comp, the placements that instanced draws read
//     binding 1  header | prototypes, rungs, and each prototype's block | placements | plans | tasks
//     binding 2  Frame | the lists that one pass leaves for the next
//     binding 3  instances
//
// A prototype's block, in steps of 48 bytes, and then its nets, edge curves and cells:
//
//     its Bounds | each cluster's Bounds | for each patch: StoredPatch, Bounds, StoredLinks

const uint cluster_size = 64;
const uint steps_per_patch = 3;

const float no_area = 2;  // As a cone_sine: the patch is a point or a curve.

// Of a patch, a cluster or a prototype.
struct Bounds {
    vec3 centre;
    float rate_u;  // A line along u is within 1 of the surface at this rate; within d, at this over √d.
    vec3 half_size;  // Negative if a point is not finite.
    float rate_v;
    vec3 cone_axis;
    float cone_sine;  // Of the greatest angle from the axis to a normal. 1 if none is known.
};

// A cluster whose bounds must be found. A list of them starts with one whose patch_count is how
// many follow.
struct StaleCluster {
    uint bounds_at;
    uint first_patch_at;
    uint patch_count;
    uint cluster_count;  // Of the prototype, if this is its first cluster; else 0.
};

// In the push constant, beside the address of such a list.
const uint with_cones = 0x80000000u;

struct Prototype {
    uint bounds_at;
    uint cluster_count;
    uint patch_count;
    uint finest_level;  // That its ladder may have.
    uint made_levels;  // Bit k: level k is made.
    float radius;  // Level k aims to be within radius / 2ᵏ of the surface.
    uvec2 padding;
};

// A ladder has three flat specks and a tetrahedron, and then one or two rungs for each level from 1. The
// finest serves a prototype 512 pixels across, at half a pixel. Nearer than that, cutting patches
// pays, since they are culled and refined one by one.
const uint speck_count = 4;
const uint level_count = 9;
const uint rungs_per_level = 2;
const uint rungs_per_ladder = speck_count + rungs_per_level * level_count;

struct Rung {
    vec3 facing;  // The normal of a flat speck, or zero.
    float error;
    uint triangle_count;  // 0 until it is made.
    uint first_index;  // Its triangles are followed by their mirror images.
    uint first_vertex;
    uint padding;
};

struct SceneInstance {
    StoredPlacement placed;  // From the world's origin.
    vec3 translation_low;  // What its float left over.
    uint is_shown;
};

// When an instance or a patch is drawn.
const uint never_drawn = 0;
const uint in_first_pass = 1;
const uint deferred = 2;  // Last frame's depth hides it, so it waits for this frame's.
const uint in_second_pass = 3;

// What a view does with an instance.
struct Choice {
    uint state_and_draw;  // Two bits say when, one if it is cut, and the rest its size class or draw.
    uint detail;  // Its place in that draw; or if it is cut, the bits of the error that it may have.
};

struct ClusterEntry {
    uint placement;
    uint cluster;  // Or ~0, if it is culled.
};

// One instance of a patch, or of a tile of it.
struct Item {
    vec4 sides;  // The rates that it needs, before any coarsening.
    vec2 inner;
    uint first_tile;  // In the list that tessellation or task shaders read.
    uint padding;
    uint placement;
    uint patch_at;
    uint tile;  // As in StoredPlan.
    uint state;
};

// What a run of a list adds up to. prefix_sum.glsl turns it into the sum of those before it.
struct Totals {
    uvec4 counts;
    vec2 growth;  // At a scale s there are at most growth.x s² + growth.y s + 5 × plans vertices.
    uint plans;
    uint patches;
};

const uint instances_per_run = 32;

// There is room for one tile for this many vertices. A tile near the eye has hundreds of times more,
// but most are out of view.
const uint vertices_per_tile = 32;

// As VkDrawIndexedIndirectCommand, or in its first words the command for other pipelines.
struct DrawCommand {
    uint words[5];
};

// A level of the depth pyramid is a quarter as wide as the one below. With this base a texel is 8
// pixels wide at 1920, and the whole takes 273 KiB.
const uint pyramid_width = 256;
const uint pyramid_levels = 4;
const uint pyramid_texels = 256 * 256 + 64 * 64 + 16 * 16 + 4 * 4;

struct Culling {
    mat4 depth_camera;  // That the pyramid was drawn from.
    vec4 eye;  // Homogeneous.
    vec4 depth_viewport;  // x, y, width and height in the depth image.
    vec3 origin_high;
    uint back_faces;
    vec3 origin_low;
    uint shares;  // The finest level that an instance may take a rung for; 0 if none may.
    vec2 depth_range;
    float depth_sign;  // Makes a farther depth the greater.
    float depth_step;  // Of the image's format.
    uint has_pyramid;
    uint pass;  // in_first_pass or in_second_pass.
    uint instance_count;
    uint draw_count;
};

// Where the lists are, and how long they may grow.
struct Lists {
    uint plain_instances;  // Each is a mat4 of prototype 0, and its id is its number.
    uint prototypes_at;
    uint rungs_at;  // 0 if there are no ladders.
    uint item_capacity;
    uint tile_capacity;
    uint run_capacity;
    uint draw_capacity;
    uint choices_at;
    uint clusters_at;
    uint items_at;
    uint totals_at;
    uint group_totals_at;
    uint draw_sizes_at;  // In words, for each rung: plain and mirrored.
    uint requested_at;  // In words, for each prototype: a bit for each level.
    uint used_draws_at;  // In words.
    uint commands_at;  // Of the first pass, and then of the second.
    uint pyramid_at;  // In words.
    uint padding[3];
};

const uint request_capacity = 2048;
const uint size_classes = 32;

// Cleared for each frame, and copied to the host after it.
struct Outcome {
    float scale;  // Of every rate; below 1 if the mesh would not fit.
    uint excess;  // The bits of a float: the most that a rung or a capped rate multiplied the error.
    uint wanted_vertices;
    uint wanted_items;
    uint visible_patches;
    uint vertices;
    uint triangles;
    uint cut_instances;
    uint shared_instances;
    uint shared_triangles_low;
    uint shared_triangles_high;
    uint request_count;
};

struct Frame {
    Culling culling;
    Lists lists;
    Outcome outcome;
    Range clusters;  // The dispatches of the passes whose lists the device sizes.
    Range items;
    Range tiles;
    Range plans;
    uvec4 before;  // The vertices, triangles, tasks and plans of any earlier pass.
    uint patches_by_size[size_classes];  // Of the instances that want to be cut.
    uint overflowed_sizes;
    uint used_draws;
    uint visible_tiles;
    uint long_side_vertices;
    uint excess_with_tiles;  // As Outcome::excess.
    uint excess_without_tiles;
    uint task_count;
    uint tasks_in_range[2 * bin_count];  // As the header orders the bins' ranges.
    uint next_task_in_range[2 * bin_count];
    DrawCommand patch_draws[3];  // Of the first pass, the second, and both.
    uint padding[2];
};

// Levels that the view wanted, as 16 × prototype + level, follow the Frame.
