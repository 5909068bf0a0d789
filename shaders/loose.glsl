// Vertices of trimmed faces that lie on no grid, as engine/src/gpu/shader_interface.hpp lists them.

struct Loose {
    uint vertex;  // Within the patch.
    bool on_edge;
    vec2 u;  // The pairs (1 − u, u) and (1 − v, v).
    vec2 v;
    vec3 position;
};

// Loads its plan and its record too.
Loose load_loose(uint number) {
    uvec4 head = quads[3 * number];
    vec4 uv = uintBitsToFloat(quads[3 * number + 1]);
    load_plan(head.x);
    load_record(plan.record);
    return Loose(head.y, head.z != 0, uv.xy, uv.zw, uintBitsToFloat(quads[3 * number + 2].xyz));
}
