// The surface that is thickened.
#pragma once

#include <deque>

#include "cad/boolean/face_shape.hpp"
#include "core/failure.hpp"

namespace patchloom::cad::thickening {

/// In thicknesses: how far a mitre may reach past its crease. That allows an edge of 11 degrees.
inline constexpr double longest_mitre = 10;

/// A wall cannot be made, because of the surface at some place.
struct Misfit : Failure {
    /// The place ends the message.
    Misfit(std::string_view cause, const glm::dvec3& where);

    glm::dvec3 place;
};

struct FaceRole {
    bool is_open = false;  ///< It gets no wall.

    /// It lies between a tip and its collar. Its loop starts with the collar.
    bool is_at_tip = false;
};

/// A vertex at which the offsets of the faces do not meet in one point. See tips.hpp.
struct Tip {
    std::uint32_t vertex = 0;
    double radius = 0;  ///< Of its collar.
    std::vector<std::uint32_t> faces{};
};

struct Base {
    /// It must be as a boolean needs it, but may be open. Faces without a role get a wall.
    explicit Base(brep::Brep given, std::vector<FaceRole> given_roles = {},
                  std::vector<Tip> given_tips = {});
    Base(const Base&) = delete;
    Base& operator=(const Base&) = delete;
    ~Base() = default;

    /// Of the face nearest to the point, and of those that run on from it if it is a spline.
    void leave_open(const glm::dvec3& point);

    const brep::Brep body;
    const brep::EdgeUses uses;
    double size = 0;
    std::deque<boolean::FaceShape> shapes;
    std::vector<FaceRole> roles;
    std::vector<Tip> tips;
};

}  // namespace patchloom::cad::thickening
