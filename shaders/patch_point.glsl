// One point of the record's patch, at the pairs (1 − u, u) and (1 − v, v). It sums the net as it reads
// it and keeps no array, so at any degree it needs few registers and no scratch memory.
#include "whole_net.glsl"
#include "patchloom/column.glsl"

// Each partial is divided by its magnitude, as engine/src/patch/singular_normals.hpp defines that.
struct Partials {
    vec3 offset;
    vec3 su;
    vec3 sv;
};

vec4 with_size(vec3 term) {
    return vec4(term, largest_coordinate(term));
}

// C(n,i) tⁱ for the next i.
float next_weight(float weight, float t, int n, int i) {
    return weight * t * (float(n - i) / float(i + 1));
}

Partials polynomial_partials(ControlPoint anchor, int n, int m, vec2 u, vec2 v) {
    vec4 surface = vec4(0);
    vec4 su = vec4(0);
    vec4 sv = vec4(0);
    float row_weight = 1;
    [[dont_unroll]] for (int j = 0; j <= m; ++j) {
        mat3x4 row = mat3x4(0);
        float weight = 1;
        float lower_weight = 0;
        ControlPoint previous = anchor;
        UNROLL for (int i = 0; i <= n; ++i) {
            ControlPoint point = net_point(i, j);
            row[0] = row[0] * u.s + weight * vec4(difference(point, anchor), 1);
            row[1] = i == 0 ? vec4(0) : row[1] * u.s + lower_weight * with_size(difference(point, previous));
            row[2] = row[2] * u.s + weight * with_size(difference(net_point(i, min(j + 1, m)), point));
            lower_weight = weight * float(n - i);
            weight = next_weight(weight, u.t, n, i);
            previous = point;
        }
        surface = surface * v.s + row_weight * row[0];
        su = su * v.s + row_weight * row[1];
        sv = j == m ? sv : sv * v.s + row_weight * float(m - j) * row[2];
        row_weight = next_weight(row_weight, v.t, m, j);
    }
    return Partials(projected(surface), su.xyz / max(su.w, 1e-36), sv.xyz / max(sv.w, 1e-36));
}

// Each runs between the two points that de Casteljau's last step would blend.
Partials rational_partials(ControlPoint anchor, int n, int m, vec2 u, vec2 v) {
    mat4 ends = mat4(0);  // Su's, from and to, and then Sv's.
    vec4 sizes = vec4(0);
    float row_weight = 1;
    float lower_row_weight = 0;
    [[dont_unroll]] for (int j = 0; j <= m; ++j) {
        vec4 from = vec4(0);
        vec4 to = vec4(0);
        vec2 row_sizes = vec2(0);
        float weight = 1;
        float lower_weight = 0;
        UNROLL for (int i = 0; i <= n; ++i) {
            vec4 point = net_weight(i, j) * vec4(difference(net_point(i, j), anchor), 1);
            vec2 keep = vec2(i == n ? 1 : u.s, u.s);
            vec2 add = vec2(weight * float(n - i), lower_weight);
            from = from * keep.x + add.x * point;
            to = to * keep.y + add.y * point;
            row_sizes = row_sizes * keep + add * largest_coordinate(point.xyz);
            lower_weight = add.x;
            weight = next_weight(weight, u.t, n, i);
        }
        vec4 blend = u.s * from + u.t * to;
        vec4 keep = vec4(v.ss, j == m ? 1 : v.s, v.s);
        vec4 add = vec4(row_weight, row_weight, row_weight * float(m - j), lower_row_weight);
        ends = mat4(ends[0] * keep.x + add.x * from, ends[1] * keep.y + add.y * to,
                    ends[2] * keep.z + add.z * blend, ends[3] * keep.w + add.w * blend);
        sizes = sizes * keep + add * vec4(row_sizes, vec2(dot(u, row_sizes)));
        lower_row_weight = add.z;
        row_weight = next_weight(row_weight, v.t, m, j);
    }
    sizes /= vec4(ends[0].w, ends[1].w, ends[2].w, ends[3].w);
    return Partials(projected(v.s * ends[2] + v.t * ends[3]),
                    (projected(ends[1]) - projected(ends[0])) / max(sizes.x + sizes.y, 1e-36),
                    (projected(ends[3]) - projected(ends[2])) / max(sizes.z + sizes.w, 1e-36));
}

ColumnPoint patch_point(vec2 u, vec2 v) {
    // A pole is known from the topology. This far from it no float of the position has changed, and
    // the partial along it has a direction, since a partial and its magnitude shrink together.
    vec4 off_poles = vec4(uvec4(net_poles()) >> uvec4(1, 3, 2, 0) & 1) / 1073741824.0;
    u = max(u, off_poles.xy);
    v = max(v, off_poles.zw);

    // With weights, the nearest corner is the anchor, so that a pole's offsets shrink too.
    int n = DEGREE(record.degrees.x);
    int m = DEGREE(record.degrees.y);
    ControlPoint anchor = net_point(rational && u.t > u.s ? n : 0, rational && v.t > v.s ? m : 0);
    Partials at = rational ? rational_partials(anchor, n, m, u, v) : polynomial_partials(anchor, n, m, u, v);
    ColumnPoint point = finished_point(anchor, at.offset, at.su, at.sv, least_square_of(at.su, at.sv));
    point.offset += rational ? difference(anchor, net_point(0, 0)) : vec3(0);
    return point;
}

// The same, but if the partials fail there, it takes those from a little way into the patch:
// 1/128 of the way to its middle on the last attempt, and a quarter as far on each before. Far cheaper
// than a limit.
ColumnPoint regular_point(vec2 u, vec2 v, int attempts) {
    ColumnPoint point = ColumnPoint(vec3(0), vec3(0), true, vec3(0), vec3(0));
    [[dont_unroll]] for (int attempt = 0; attempt < attempts && point.doubtful; ++attempt) {
        float step = attempt == 0 ? 0 : ldexp(1.0, 2 * (attempt - attempts) - 5);
        ColumnPoint tried = patch_point(u + step * (0.5 - u), v + step * (0.5 - v));
        if (attempt == 0) {
            point = tried;
        } else if (attempt == 1 || !tried.doubtful) {
            point = ColumnPoint(point.position, tried.normal, tried.doubtful, point.offset, tried.along_u);
        }
    }
    point.normal = point.normal == vec3(0) ? vec3(0, 0, 1) : unit(point.normal);
    return point;
}

// For callers that ask many times: at degree 25, more attempts could pass lavapipe's limit on loops.
ColumnPoint regular_point(vec2 u, vec2 v) {
    return regular_point(u, v, 2);
}

// As engine/include/patchloom/gpu/output.hpp describes it, given the net's Su and the normal in the
// world.
vec4 placed_tangent(vec3 along_u, vec3 normal) {
    vec4 domain = record_domain();
    vec2 way = mix(vec2(-1), vec2(1), greaterThan(domain.zw, domain.xy));
    vec3 along = way.x * unit(along_u);
    along = live ? unit(mat3(instance.transform) * along) : along;
    along -= dot(along, normal) * normal;
    if (dot(along, along) < 1e-6) {
        along = cross(normal, abs(normal.x) < 0.5 ? vec3(1, 0, 0) : vec3(0, 1, 0));
    }
    return vec4(unit(along), live && instance.mirrored ? -way.x * way.y : way.x * way.y);
}
