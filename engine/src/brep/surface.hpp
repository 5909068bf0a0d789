// The exact surface of a face. Angles are in radians, and e(u) is x cos u + y sin u.
#pragma once

#include <variant>

#include "patchloom/spline/nurbs_surface.hpp"
#include "spline/trimmed_curve.hpp"

namespace patchloom::brep {

/// Unit axes at right angles, of either hand.
struct Frame {
    glm::dvec3 origin{0};
    glm::dvec3 x{1, 0, 0};
    glm::dvec3 y{0, 1, 0};
    glm::dvec3 z{0, 0, 1};

    /// Right-handed, with x as near to `toward` as can be. Fails if `axis` has no length.
    static Frame about(const glm::dvec3& origin, const glm::dvec3& axis, const glm::dvec3& toward);

    [[nodiscard]] glm::dvec3 local(const glm::dvec3& point) const {
        return {glm::dot(point - origin, x), glm::dot(point - origin, y),
                glm::dot(point - origin, z)};
    }
    [[nodiscard]] glm::dmat4 matrix() const { return {{x, 0}, {y, 0}, {z, 0}, {origin, 1}}; }
};

/// u x + v y
struct Plane {
    Frame frame{};
};

/// radius e(u) + v z
struct Cylinder {
    Frame frame{};
    double radius = 1;
};

/// (radius + v sin half_angle) e(u) + v cos half_angle z, as far as the apex.
struct Cone {
    Frame frame{};
    double radius = 0;
    double half_angle = 0;
};

/// radius (cos v e(u) + sin v z)
struct Sphere {
    Frame frame{};
    double radius = 1;
};

/// (major + minor cos v) e(u) + minor sin v z. A tube that reaches the axis ends there: that makes
/// an apple if `major` is positive, and a lemon if it is negative.
struct Torus {
    Frame frame{};
    double major = 2;
    double minor = 1;
};

/// profile(u) + v direction
struct Extrusion {
    TrimmedCurve profile{};
    glm::dvec3 direction{0, 0, 1};
};

/// profile(v), turned by u about a unit axis.
struct Revolution {
    TrimmedCurve profile{};
    glm::dvec3 origin{0};
    glm::dvec3 axis{0, 0, 1};
};

struct Surface {
    std::variant<Plane, Cylinder, Cone, Sphere, Torus, Extrusion, Revolution, NurbsSurface> form;

    template <class Form>
    [[nodiscard]] const Form* as() const {
        return std::get_if<Form>(&form);
    }
};

template <class Form>
std::shared_ptr<const Surface> make_surface(Form form) {
    return std::make_shared<const Surface>(Surface{std::move(form)});
}

/// Null, unless it is a plane, a cylinder, a cone, a sphere or a torus.
const Frame* frame_of(const Surface& surface);

/// A surface in another place, and how its (u,v) there follow from those that it had.
struct PlacedSurface {
    Surface surface;
    glm::dvec2 uv_scale{1};
};

/// Its frame comes out right-handed. Nothing, if an uneven scale would change its kind.
std::optional<PlacedSurface> placed(const Surface& surface, const glm::dmat4& placement);

/// The cone's other nappe, the torus's other sheet, or one side of a profile that crosses its axis,
/// if that is where these points lie. Null, if the surface serves as it is.
std::shared_ptr<const Surface> sheet_through(const Surface& surface,
                                             std::span<const glm::dvec3> points);

/// Moved along Su × Sv, with the same (u,v). It is exact if the surface is elementary, and is
/// otherwise fitted to `fit_share` of its size.
Surface offset_surface(const Surface& basis, double distance);

}  // namespace patchloom::brep
