#include "cad/boolean/operands.hpp"

#include <algorithm>

#include "cad/boolean/trouble.hpp"

namespace patchloom::cad::boolean {
namespace {

brep::Brep both_of(brep::Brep first, const brep::Brep& second) {
    append(second, first);
    return first;
}

/// The slab test. No coordinate of the way is zero.
bool ray_meets(const Box& box, const glm::dvec3& point, const glm::dvec3& way) {
    const glm::dvec3 near = glm::min((box.min - point) / way, (box.max - point) / way);
    const glm::dvec3 far = glm::max((box.min - point) / way, (box.max - point) / way);
    return std::max({near.x, near.y, near.z, 0.0}) <= std::min({far.x, far.y, far.z});
}

}  // namespace

void append(const brep::Brep& more, brep::Brep& all) {
    const std::size_t first = all.faces.size();
    append_placed(more, glm::dmat4(1), 0, all);
    for (brep::Face& face : std::span(all.faces).subspan(first)) {
        face.placement = nullptr;
    }
}

Operands::Operands(const brep::Brep& first, const brep::Brep& second, double given_tolerance)
    : body(both_of(first, second)),
      uses(body),
      tolerance(given_tolerance),
      seconds_{static_cast<std::uint32_t>(first.vertices.size()),
               static_cast<std::uint32_t>(first.edges.size()),
               static_cast<std::uint32_t>(first.faces.size())} {
    std::array<std::vector<Box>, 2> boxes;
    for (std::uint32_t i = 0; i < body.faces.size(); ++i) {
        const Box& box = faces_.emplace_back(body.faces[i], tolerance).box();
        boxes[side_of_face(i)].push_back(box);
        extents_[side_of_face(i)].add(box.min);
        extents_[side_of_face(i)].add(box.max);
    }
    face_trees_ = {BoxTree(boxes[0]), BoxTree(boxes[1])};
    boxes = {};
    for (std::uint32_t i = 0; i < body.edges.size(); ++i) {
        boxes[side_of_edge(i)].push_back(edge_box(i));
    }
    edge_trees_ = {BoxTree(boxes[0]), BoxTree(boxes[1])};
}

Box Operands::edge_box(std::uint32_t i) const {
    return padded(body.edges[i].curve.extent(), tolerance);
}

std::vector<std::uint32_t> Operands::faces_meeting(int side, const Box& box) const {
    std::vector<std::uint32_t> found;
    face_trees_[side].for_each_meeting(
        box, [&](std::uint32_t i) { found.push_back(side == 0 ? i : seconds_.face + i); });
    return found;
}

std::vector<std::uint32_t> Operands::edges_meeting(int side, const Box& box) const {
    std::vector<std::uint32_t> found;
    edge_trees_[side].for_each_meeting(box, [&](std::uint32_t own) {
        const std::uint32_t i = side == 0 ? own : seconds_.edge + own;
        if (!body.edges[i].is_point && !uses[i].empty()) {
            found.push_back(i);
        }
    });
    return found;
}

bool Operands::bounds(std::uint32_t edge, std::uint32_t face) const {
    return std::ranges::count(uses[edge], face, &brep::EdgeUse::face) > 0;
}

std::vector<glm::dvec3> Operands::edges_near(std::uint32_t face, const glm::dvec3& point,
                                             double reach) const {
    std::vector<glm::dvec3> found;
    for (const std::uint32_t edge :
         edges_meeting(side_of_face(face), {point - reach, point + reach})) {
        if (bounds(edge, face)) {
            const TrimmedCurve& curve = body.edges[edge].curve;
            const glm::dvec3 nearest = curve.at(curve.nearest(point));
            found.insert(found.end(), glm::distance(nearest, point) <= reach ? 1 : 0, nearest);
        }
    }
    return found;
}

bool Operands::holds(std::uint32_t face, const Foot& foot) const {
    return faces_[face].within_trims(foot.uv) || !edges_near(face, foot.point, tolerance).empty();
}

std::optional<Foot> Operands::foot_on(int side, const glm::dvec3& point) const {
    for (const std::uint32_t i : faces_meeting(side, {point, point})) {
        if (const Foot foot = faces_[i].foot_of(point);
            foot.distance <= tolerance && holds(i, foot)) {
            return foot;
        }
    }
    return std::nullopt;
}

std::optional<int> Operands::winding_along(int side, const glm::dvec3& point,
                                           const glm::dvec3& way) const {
    // A flatter crossing may be one of two that count as one contact.
    constexpr double least_steepness = 0.03;
    const Path ray(TrimmedCurve::line(point, way, 0, extents_[side].size()));
    int winding = 0;
    bool is_clear = true;
    const auto count = [&](std::uint32_t own) {
        const std::uint32_t i = side == 0 ? own : seconds_.face + own;
        for (const Contact& contact : contacts(ray, faces_[i].target(), tolerance)) {
            is_clear &= edges_near(i, contact.point, 20 * tolerance).empty();
            if (faces_[i].within_trims(contact.foot.uv)) {
                is_clear &= std::abs(contact.steepness) > least_steepness;
                winding += contact.steepness > 0 ? 1 : -1;
            }
        }
    };
    face_trees_[side].for_each_where(
        [&](const Box& box) { return is_clear && ray_meets(box, point, way); }, count);
    return is_clear && winding >= 0 ? std::optional(winding) : std::nullopt;
}

bool Operands::encloses(int side, const glm::dvec3& point) const {
    constexpr int most_rays = 24;
    if (point != glm::clamp(point, extents_[side].min, extents_[side].max)) {
        return false;
    }
    for (int k = 0; k < most_rays; ++k) {
        // A Fibonacci spiral over the sphere, taken in a scattered order.
        const double z = 2 * std::fmod(0.89 + 0.6180339887 * k, 1.0) - 1;
        const double turn = 0.7 + 4.743 * k;
        const glm::dvec3 way(std::sqrt(1 - z * z) * glm::dvec2(std::cos(turn), std::sin(turn)), z);
        if (const std::optional<int> winding = winding_along(side, point, way)) {
            return *winding > 0;
        }
    }
    throw Trouble{point, "no ray tells whether it is inside"};
}

}  // namespace patchloom::cad::boolean
