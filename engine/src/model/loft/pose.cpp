#include "model/loft/pose.hpp"

#include "spline/vectors.hpp"

namespace patchloom::lofting {

Pose::Pose(const Outline& outline) : is_loop(outline.is_loop()) {
    start = 0.5 / sample_count;
    if (is_loop) {
        glm::dvec3 middle(0);
        for (std::size_t i = 0; i < outline.spans.size(); ++i) {
            const auto place = static_cast<double>(i);
            middle += (outline.share(place + 1) - outline.share(place)) / 2 *
                      (outline.spans[i].points.front() + outline.spans[i].points.back());
        }
        const auto farthest = std::ranges::max_element(outline.spans, {}, [&](const Bezier& span) {
            return squared_length(span.points.front() - middle);
        });
        start = outline.share(static_cast<double>(farthest - outline.spans.begin()));
    }
    for (std::size_t i = 0; i < sample_count; ++i) {
        shape[i] = outline.at(outline.share.inverse(share_of(i)));
        centre += shape[i] / double{sample_count};
    }
    for (const glm::dvec3& point : shape) {
        radius += squared_length(point - centre) / sample_count;
    }
    radius = std::sqrt(radius);
    std::ranges::for_each(shape, [&](glm::dvec3& point) { point = normalised(point); });
    for (std::size_t i = 0; i < sample_count && is_loop; ++i) {
        normal += glm::cross(shape[i], shape[(i + 1) % sample_count]);
    }
    normal = glm::length(normal) > 1e-6 ? glm::normalize(normal) : glm::dvec3(0);
}

glm::dvec3 Pose::shape_at(double share) const {
    const double x = (share - start) * sample_count;
    const double whole =
        is_loop ? std::floor(x) : std::clamp(std::floor(x), 0.0, sample_count - 2.0);
    const std::size_t i = wrapped(static_cast<std::ptrdiff_t>(whole), sample_count);
    return shape[i] + (x - whole) * (shape[(i + 1) % sample_count] - shape[i]);
}

bool runs_backward(const Pose& from, const Pose& to) {
    if (from.is_loop) {
        // A loft leaves one loop and enters the next on like sides, however far it bends. That
        // says nothing of loops in one plane, which agree if their normals do.
        const glm::dvec3 step = to.centre - from.centre;
        const double like_sides =
            glm::dot(from.normal, step) * glm::dot(to.normal, step) / (from.radius * to.radius);
        return 4 * like_sides + glm::dot(from.normal, to.normal) < 0;
    }
    double agreement = 0;
    for (std::size_t i = 0; i < Pose::sample_count; ++i) {
        agreement += glm::dot(from.shape[i], to.shape[i] - to.shape[Pose::sample_count - 1 - i]);
    }
    return agreement < -1e-3 * Pose::sample_count;
}

glm::dmat3 laying_rotation(const Pose& from, const Pose& to) {
    if (from.normal == glm::dvec3(0) || to.normal == glm::dvec3(0)) {
        return glm::dmat3(1);
    }
    const glm::dvec3 hinge = unit_or_zero(glm::cross(from.normal, to.centre - from.centre));
    return least_rotation(to.normal, from.normal,
                          hinge == glm::dvec3(0) ? any_across(from.normal) : hinge);
}

}  // namespace patchloom::lofting
