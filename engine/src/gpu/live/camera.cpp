#include "gpu/live/camera.hpp"

#include <cmath>

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include "gpu/batch_input.hpp"

namespace patchloom::gpu {
namespace {

/// In a perspective projection, z = a w + b.
struct DepthLine {
    double a;
    double b;
};

/// Nothing, if the camera is orthographic.
std::optional<DepthLine> depth_line(const glm::mat4& view_projection) {
    const glm::dmat4 rows = glm::transpose(glm::dmat4(view_projection));
    const glm::dvec3 forward = rows[3];
    if (forward == glm::dvec3(0)) {
        return std::nullopt;
    }
    const double a = glm::dot(glm::dvec3(rows[2]), forward) / glm::dot(forward, forward);
    return DepthLine{a, rows[2].w - a * rows[3].w};
}

/// The least w of anything that is drawn, or 0 if the camera is orthographic. The planes z = 0 and
/// z = w are near and far in either order.
float nearest_w(const glm::mat4& view_projection) {
    const std::optional<DepthLine> line = depth_line(view_projection);
    const double plane = !line ? 0 : line->b < 0 ? -line->b / line->a : line->b / (1 - line->a);
    return std::isfinite(plane) && plane > 0 ? static_cast<float>(plane) : 0;
}

/// A point, or for an orthographic camera the way toward it.
glm::vec4 eye_of(const glm::mat4& view_projection, bool reversed_depth) {
    const glm::dvec4 deeper = glm::inverse(glm::dmat4(view_projection))[2];
    if (depth_line(view_projection)) {
        return deeper / deeper.w;
    }
    return {glm::normalize(glm::dvec3(deeper)) * (reversed_depth ? 1.0 : -1.0), 0};
}

}  // namespace

const char* fault_in(const View& view, bool needs_displacement_set) {
    if (view.level > max_live_level || !(view.tolerance >= 0) ||
        (view.level > 0 && view.tolerance > 0)) {
        return "a view takes a level up to 512, or a positive tolerance, or neither";
    }
    if (view.level == 0 && view.tolerance == 0 &&
        !(view.pixels > 0 && view.viewport.x > 0 && view.viewport.y > 0)) {
        return "a view's viewport and pixels must be positive";
    }
    if (!(glm::length(view.origin) <= 2 * limits::max_coordinate)) {
        return "a view's origin must be a point that a model could have";
    }
    return needs_displacement_set && view.displacement_set == VK_NULL_HANDLE
               ? "this displacement needs the view's displacement_set"
               : nullptr;
}

glsl::View view_data(const View& view) {
    const glm::mat4 cut_for = view.cut_for.value_or(view.view_projection);
    return {.view_projection = view.view_projection,
            .cut_for = cut_for,
            .viewport = view.viewport,
            .pixels = view.pixels,
            .nearest_w = nearest_w(cut_for),
            .tolerance = view.tolerance,
            .level = view.level,
            .cull = view.cull ? 1U : 0U,
            .parameters = view.parameters};
}

glsl::Culling culling_data(const View& view) {
    const ControlPoint origin = split_point(view.origin);
    const std::optional<DepthLine> line = depth_line(view.view_projection);
    const bool is_reversed = line ? line->b > 0 : view.reversed_depth;
    return {.depth_camera = view.view_projection,
            .eye = eye_of(view.cut_for.value_or(view.view_projection), view.reversed_depth),
            .origin_high = origin.high,
            .back_faces = view.cull && view.cull_back_faces ? 1U : 0U,
            .origin_low = origin.low,
            .shares = view.share ? ~0U : 0U,
            .depth_sign = is_reversed ? -1.0F : 1.0F,
            .pass = glsl::in_first_pass};
}

}  // namespace patchloom::gpu
