#pragma once

#include <array>
#include <optional>

#include "render/camera.hpp"

namespace patchloom::demo {

/// In degrees, as a Viewpoint has them.
struct StandardView {
    const char* name;
    double azimuth;
    double elevation;
};

inline constexpr std::array<StandardView, 7> standard_views{{{"Front", 0, 0},
                                                             {"Right", 90, 0},
                                                             {"Top", 0, 90},
                                                             {"Iso", 45, 35.264389682754654},
                                                             {"Back", 180, 0},
                                                             {"Left", -90, 0},
                                                             {"Bottom", 0, -90}}};

/// A camera that turns about a target. Places on screen are measured from the picture's upper left
/// corner, in the units of `size`.
struct Orbit {
    /// Looks at the middle of the points, from just far enough to see them all.
    void frame(std::span<const glm::dvec3> points, const Box& bounds);

    void turn(glm::dvec2 drag);
    void turn_to(const StandardView& view) {
        viewpoint = {viewpoint.up, view.azimuth, view.elevation};
    }
    [[nodiscard]] bool is_at(const StandardView& view) const {
        return viewpoint.azimuth == view.azimuth && viewpoint.elevation == view.elevation;
    }
    void pan(glm::dvec2 drag);

    /// What is under the cursor stays there.
    void zoom(double steps, glm::dvec2 cursor, const Box& bounds);

    /// For positions measured from `origin`.
    [[nodiscard]] Camera camera(const Box& bounds, const glm::dvec3& origin) const;

    /// With the depth in z, which is not positive behind the eye.
    [[nodiscard]] glm::dvec3 on_screen(const glm::dvec3& point) const;

    /// The step in the world that moves something at that depth by `drag`.
    [[nodiscard]] glm::dvec3 step_for(glm::dvec2 drag, double depth) const;

    /// The nearest to the eye of those at the cursor.
    [[nodiscard]] std::optional<std::size_t> pick(std::span<const glm::dvec3> points,
                                                  glm::dvec2 cursor, double reach) const;

    Viewpoint viewpoint{};
    bool orthographic = false;
    glm::dvec2 size{1};
    glm::dvec3 target{0};
    double distance = 1;
};

}  // namespace patchloom::demo
