// One point of the record's patch, at the pairs (1 − u, u) and (1 − v, v).
#include "whole_net.glsl"
#include "patchloom/column.glsl"

ColumnPoint patch_point(vec2 u, vec2 v) {
    reduce_column(DEGREE(record.degrees.x), DEGREE(record.degrees.y), u);
    return column_point(v);
}

// The same, but a little way into the patch if its partials fail there. Far cheaper than a limit.
ColumnPoint regular_point(vec2 u, vec2 v) {
    ColumnPoint point;
    [[dont_unroll]] for (int attempt = 0; attempt < 2; ++attempt) {
        point = patch_point(mix(u, vec2(0.5), attempt / 128.0), mix(v, vec2(0.5), attempt / 128.0));
        if (!point.doubtful) {
            break;
        }
    }
    point.normal = unit(point.normal);
    return point;
}

// As engine/include/patchloom/gpu/output.hpp describes it, given the normal in the world.
vec4 placed_tangent(vec2 u, vec2 v, vec3 normal) {
    vec4 domain = record_domain();
    vec2 way = mix(vec2(-1), vec2(1), greaterThan(domain.zw, domain.xy));
    vec3 along = way.x * unit(regular_point(u, v).along_u);
    along = live ? unit(mat3(instance.transform) * along) : along;
    along -= dot(along, normal) * normal;
    if (dot(along, along) < 1e-6) {
        along = cross(normal, abs(normal.x) < 0.5 ? vec3(1, 0, 0) : vec3(0, 1, 0));
    }
    return vec4(unit(along), live && instance.mirrored ? -way.x * way.y : way.x * way.y);
}
