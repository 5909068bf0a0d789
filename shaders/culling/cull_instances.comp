#version 450
// Drops each instance that is out of view. Of the rest, one that is small on the screen joins the draw of
// a rung, and any other waits to be cut.
#include "../scene.glsl"
#include "instances.glsl"
#include "frustum.glsl"
#include "ladder.glsl"
#include "occlusion.glsl"
#include "screen_error.glsl"

// In the prototype's own units.
float allowed_error(mat4 to_clip, ClipBox box) {
    vec4 window = window_of(box);
    return view.level > 0 ? 0 : at_most(least_depth(box) / errors_per_unit(to_clip, window.xy, window.zw), 1e38);
}

// The way that the eye looks at the box, in the prototype's space.
vec3 line_of_sight(Bounds box) {
    vec3 sight = culling.eye.w * (instance.transform * vec4(box.centre, 1)) - culling.eye.xyz;
    return unit(unit(sight) * instance.for_normals);
}

Choice wait_to_be_cut(Prototype prototype, float allowed) {
    uint size = size_class(prototype, allowed);
    if (atomicAdd(frame.patches_by_size[size], prototype.patch_count) >= 1u << 26) {
        atomicOr(frame.overflowed_sizes, 1u << size);  // Far past any capacity, and well before it wraps.
    }
    return Choice(size << 3 | is_cut | in_first_pass, floatBitsToUint(allowed));
}

Choice choose(uint number) {
    const Choice dropped = Choice(never_drawn, 0);
    if (!is_shown(number)) {
        return dropped;
    }
    StoredPlacement placed = placement_of(number);
    set_instance(placed);
    Prototype prototype = prototypes[lists.prototypes_at + placed.prototype];
    Bounds box = bounds[prototype.bounds_at];
    mat4 to_clip = instance_to_clip();
    ClipBox clip = clip_box(to_clip, box);
    if (instance.flattened || box.half_size.x < 0 || !is_finite(clip.centre) || !is_finite(clip.spread) || is_out_of_view(clip)) {
        return dropped;
    }
    float allowed = allowed_error(to_clip, clip);
    // Much of one that is larger than the picture is out of view, and only patches are culled.
    bool overfills = view.tolerance == 0 && min(clip.spread.x, clip.spread.y) > max(abs(clip.centre.w), least_depth(clip));
    if (lists.rungs_at != 0 && culling.shares >= level_for(prototype, allowed) && view.level == 0 && !overfills) {
        uint rung = coarsest_rung(placed.prototype, allowed, line_of_sight(box));
        // A rung is made without the displacement, so it must be that much nearer.
        request_better(placed.prototype, prototype, level_for(prototype, max(allowed - 2 * job.amplitude, 0)), rung);
        if (rung < rungs_per_ladder) {
            return join_draw(draw_of(placed.prototype, rung), pass_for(box));
        }
    }
    return wait_to_be_cut(prototype, allowed);
}

void main() {
    if (invocation_number() < culling.instance_count) {
        choices[lists.choices_at + invocation_number()] = choose(invocation_number());
    }
}
