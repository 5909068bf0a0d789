// What ray tracing adds to scene.glsl's layouts. Both GLSL and C++, as job.glsl is.
//
// The top-level structure has an instance for the patches that the view cut, and then one for each of
// the scene's, which is inactive unless that takes a rung. The set's first four bindings are those of
// the passes that plan the view, and these follow.

const uint cut_vertices_binding = 4;
const uint cut_indices_binding = 5;
const uint soup_binding = 6;  // The cut triangles' corners, with no indices.
const uint ray_instances_binding = 7;
const uint rung_addresses_binding = 8;  // Of the cut patches' structure, and then of each rung's.
const uint first_rung_binding = 9;  // Positions, normals, (u,v), ids and indices.
const uint structure_binding = 14;

// As VkAccelerationStructureInstanceKHR.
struct RayInstance {
    vec4 rows[3];
    uint rung_and_mask;
    uint offset_and_flags;
    uvec2 address;
};
