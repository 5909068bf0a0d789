#include "cad/thicken/base.hpp"

#include "patch/placing.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad::thickening {
namespace {

/// From a point to a face within its trims.
double distance_to(const Base& base, std::uint32_t face, const glm::dvec3& point) {
    const boolean::FaceShape& shape = base.shapes[face];
    const boolean::Foot foot = shape.foot_of(point);
    const bool is_square = glm::length(across(point - foot.point, foot.bearing)) <=
                           1e-3 * foot.distance + 1e-6 * base.size;
    if (is_square && shape.within_trims(foot.uv)) {
        return foot.distance;
    }
    double least = std::numeric_limits<double>::infinity();
    for_each_coedge(shape.face, [&](const brep::Coedge& coedge) {
        const TrimmedCurve& curve = base.body.edges[coedge.edge].curve;
        const glm::dvec3 way = point - curve.at(curve.nearest(point));
        // Of two faces that are nearest at their common edge, the one that faces the point wins.
        const glm::dvec3 normal = shape.at(coedge.trim().at(curve.nearest(point))).bearing;
        least = std::min(least, glm::length(way) + 1e-6 * glm::length(across(way, normal)));
    });
    return least;
}

std::uint32_t face_nearest(const Base& base, const glm::dvec3& point) {
    std::uint32_t nearest = 0;
    double least = std::numeric_limits<double>::infinity();
    for (std::uint32_t face = 0; face < base.shapes.size(); ++face) {
        if (const double distance = distance_to(base, face, point); distance < least) {
            least = distance;
            nearest = face;
        }
    }
    if (!(least <= base.size)) {
        throw Misfit("there is no face to leave open", point);
    }
    return nearest;
}

}  // namespace

Misfit::Misfit(std::string_view cause, const glm::dvec3& where)
    : Failure({.code = ErrorCode::invalid_input,
               .message = fmt::format("{} at {}", cause, text_of_place(where))}),
      place(where) {}

Base::Base(brep::Brep given, std::vector<FaceRole> given_roles, std::vector<Tip> given_tips)
    : body(std::move(given)),
      uses(body),
      roles(std::move(given_roles)),
      tips(std::move(given_tips)) {
    roles.resize(body.faces.size());
    Extent extent;
    for (const brep::Face& face : body.faces) {
        const Box& box = shapes.emplace_back(face, 0).box();
        extent.add(box.min);
        extent.add(box.max);
    }
    size = extent.size();
}

void Base::leave_open(const glm::dvec3& point) {
    // Radians. The pieces of a warped cap meet more flatly than this, and a cap's rim does not.
    constexpr double widest_turn = 0.2;
    std::vector<std::uint32_t> waiting{face_nearest(*this, point)};
    while (!waiting.empty()) {
        const boolean::FaceShape& shape = shapes[waiting.back()];
        roles[waiting.back()].is_open = true;
        waiting.pop_back();
        for_each_coedge(shape.face, [&](const brep::Coedge& own) {
            for (const brep::EdgeUse& use : uses[own.edge]) {
                const boolean::FaceShape& other = shapes[use.face];
                if (!roles[use.face].is_open && !shape.map.has_closed_form() &&
                    !other.map.has_closed_form() &&
                    angle_between(shape.at(own.along(0.5)).bearing,
                                  other.at(use.coedge->along(0.5)).bearing) < widest_turn) {
                    waiting.push_back(use.face);
                }
            }
        });
    }
}

}  // namespace patchloom::cad::thickening
