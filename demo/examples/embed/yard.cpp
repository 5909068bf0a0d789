#include "yard.hpp"

#include <cmath>

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>

namespace {

/// It swells that many times on its way round.
patchloom::PatchSet make_ring(int swellings) {
    patchloom::ControlGrid grid{.columns = 15, .rows = 5, .closed_u = true, .closed_v = true};
    for (int row = 0; row < 5; ++row) {
        for (int column = 0; column < 15; ++column) {
            const double round = 6.2832 * column / 15;
            const double across = 6.2832 * row / 5;
            const double tube = 0.5 + 0.17 * std::sin(swellings * round);
            const double radius = 1.2 + tube * std::cos(across);
            grid.points.emplace_back(radius * std::cos(round), radius * std::sin(round),
                                     tube * std::sin(across));
        }
    }
    return checked(patchloom::bicubic_patches(grid, patchloom::basis::b_spline));
}

glm::dmat4 placed(const glm::dvec3& place, const glm::dvec3& size) {
    return glm::scale(glm::translate(glm::dmat4(1), place), size);
}

/// Vulkan's y points down.
glm::mat4 camera(const glm::mat4& projection, const glm::vec3& eye, const glm::vec3& target) {
    return glm::scale(glm::mat4(1), {1, -1, 1}) * projection * glm::lookAt(eye, target, {0, 0, 1});
}

}  // namespace

patchloom::Assembly make_yard() {
    using patchloom::PatchSet;
    const std::array<std::shared_ptr<const PatchSet>, 3> shapes{
        std::make_shared<PatchSet>(make_ring(5)), std::make_shared<PatchSet>(make_ring(3)),
        std::make_shared<PatchSet>(checked(patchloom::solids::sphere({0, 0, 0}, 1)))};
    const auto box =
        std::make_shared<PatchSet>(checked(patchloom::solids::box({-1, -1, -1}, {1, 1, 1})));

    patchloom::Assembly yard;
    const auto add = [&](const std::shared_ptr<const PatchSet>& shape, const glm::dmat4& placement,
                         const glm::vec3& colour) {
        yard.parts.push_back({shape, placement, {{.colour = glm::vec4(colour, 1)}}});
    };
    add(shapes[0], placed({0, 0, 2}, glm::dvec3(1.3)), {0.95, 0.5, 0.2});
    add(box, placed({0, 16, -0.1}, {24, 24, 0.1}), {0.8, 0.8, 0.76});
    add(box, placed({7, 7, 2.5}, {6, 0.2, 2.5}), {0.7, 0.62, 0.55});
    for (int i = 0; i < 1600; ++i) {
        const glm::dvec2 cell(glm::ivec2(i % 40, i / 40));
        const glm::dvec3 colour = 0.6 + 0.3 * glm::cos(0.37 * i + glm::dvec3(0, 2, 4));
        add(shapes[i % 3],
            glm::rotate(placed({cell - glm::dvec2(19.5, 4.5), 0.3}, glm::dvec3(0.25)), 1.0 * i,
                        {0.3, 0.2, 1}),
            colour);
    }
    return yard;
}

glm::mat4 yard_camera(float distance) {
    return camera(glm::perspectiveRH_ZO(0.7F, 4.0F / 3, 1.0F, 80.0F),
                  distance * glm::vec3(0, -1, 0.35), {0, 2, 1});
}

glm::mat4 sun_camera() {
    return camera(glm::orthoRH_ZO(-30.0F, 30.0F, -24.0F, 24.0F, 10.0F, 90.0F), {-25, -4, 35},
                  {0, 16, 0});
}
