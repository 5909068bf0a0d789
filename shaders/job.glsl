// What every shader is given. layouts/job.glsl draws the buffers.
#extension GL_EXT_control_flow_attributes : require
#include "patchloom/control_point.glsl"
#include "layouts/job.glsl"

#ifndef PATCHLOOM_SET
#define PATCHLOOM_SET 0
#endif

#ifdef PATCHLOOM_UNSPECIALISED
// For a live scene, in a shader whose specialisation constants are all its host's.
const bool live = true;
const bool may_have_cells = true;
#else
// Shapes the work for a driver that runs on the CPU.
layout(constant_id = 0) const bool software = false;

// Planned on the device, each frame, and with instances.
layout(constant_id = 2) const bool live = false;

// Normals are stored in one word.
layout(constant_id = 3) const bool compact = false;

// Some of a live scene's patches may be cells of trimmed faces.
layout(constant_id = 103) const bool may_have_cells = true;
#endif

#ifdef PLANNING
#define ACCESS
#else
#define ACCESS readonly
#endif

#ifndef WITHOUT_POINTS
layout(set = PATCHLOOM_SET, binding = 0, std430) readonly buffer Points { ControlPoint points[]; };
#endif
layout(set = PATCHLOOM_SET, binding = 1, std430) ACCESS buffer Header { JobHeader header; };
layout(set = PATCHLOOM_SET, binding = 1, std430) ACCESS buffer Words { uint words[]; };
layout(set = PATCHLOOM_SET, binding = 1, std430) ACCESS buffer Pairs { uvec2 pairs[]; };
layout(set = PATCHLOOM_SET, binding = 1, std430) ACCESS buffer Quads { uvec4 quads[]; };
layout(set = PATCHLOOM_SET, binding = 1, std430) ACCESS buffer StoredPatches { StoredPatch stored_patches[]; };
layout(set = PATCHLOOM_SET, binding = 1, std430) ACCESS buffer StoredLinkLists { StoredLinks stored_links[]; };
layout(set = PATCHLOOM_SET, binding = 1, std430) ACCESS buffer StoredPlans { StoredPlan stored_plans[]; };
layout(set = PATCHLOOM_SET, binding = 1, std430) ACCESS buffer StoredPlacements { StoredPlacement stored_placements[]; };

// Copied before any branch: after one, lavapipe would fetch each member for each lane.
Job job = header.job;

// For a result under 2²⁰. A float division, corrected, is much cheaper than an integer one.
uint small_quotient(uint top, uint bottom) {
    uint guess = uint(float(top) / float(bottom) + 0.5);
    return guess * bottom > top ? guess - 1 : guess;
}

uint divide_up(uint count, uint size) {
    return (count + size - 1) / size;
}
