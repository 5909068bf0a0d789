#include "cad/boolean/vertices.hpp"

#include <algorithm>

namespace patchloom::cad::boolean {
namespace {

/// At a flatter angle to a face, a fit's error moves a contact along its edge by more than the
/// tolerance. The edge is then tried against the face's own edges too.
constexpr double shallow = 0.3;

}  // namespace

Vertices::Vertices(const Operands& operands)
    : operands_(operands),
      of_edges_(operands.body.edges.size()),
      of_faces_(operands.body.faces.size()),
      grazed_(of_edges_.size()) {
    const brep::Brep& body = operands.body;
    std::map<std::uint32_t, std::uint32_t> own;
    for (std::uint32_t i = 0; i < body.edges.size(); ++i) {
        const brep::Edge& edge = body.edges[i];
        for (int end = 0; end < 2 && !edge.is_point && !operands.uses[i].empty(); ++end) {
            const std::uint32_t vertex = find_or_add(body.vertices[edge.vertices[end]]).first;
            own[edge.vertices[end]] = of_edges_[i][edge.curve.parameter(end)] = vertex;
            for (const brep::EdgeUse& use : operands.uses[i]) {
                put_on_face(vertex, use.face);
            }
        }
    }
    for (const auto& [given, vertex] : own) {
        put_on_side(vertex, 1 - operands.side_of_vertex(given));
    }
    std::vector<Meeting> meetings;
    for (std::uint32_t edge = 0; edge < body.edges.size(); ++edge) {
        if (!of_edges_[edge].empty()) {
            add_meetings(edge, meetings);
        }
    }
    std::ranges::stable_sort(meetings, {},
                             [](const Meeting& m) { return -std::abs(m.contact.steepness); });
    for (const Meeting& meeting : meetings) {
        if (has_vertex(meeting)) {
            continue;
        }
        const std::uint32_t vertex = at(meeting.contact.point);
        put_on_edge(vertex, meeting.edge, meeting.contact.t);
        if (meeting.is_with_edge) {
            put_on_edge(vertex, meeting.other, meeting.contact.foot.uv.x);
        } else {
            put_on_face(vertex, meeting.other);
        }
    }
}

std::pair<std::uint32_t, bool> Vertices::find_or_add(const glm::dvec3& point) {
    const double reach = 2 * operands_.tolerance;
    const double height = glm::dot(point, glm::dvec3(0.7213, 0.5431, 0.4297));
    for (auto near = sorted_.lower_bound(height - reach);
         near != sorted_.end() && near->first <= height + reach; ++near) {
        if (glm::distance(points_[near->second], point) <= reach) {
            return {near->second, false};
        }
    }
    const auto vertex = static_cast<std::uint32_t>(points_.size());
    sorted_.emplace(height, vertex);
    points_.push_back(point);
    return {vertex, true};
}

std::uint32_t Vertices::at(const glm::dvec3& point) {
    const auto [vertex, is_new] = find_or_add(point);
    if (is_new) {
        put_on_side(vertex, 0);
        put_on_side(vertex, 1);
    }
    return vertex;
}

void Vertices::put_on_edge(std::uint32_t vertex, std::uint32_t edge, double t) {
    std::map<double, std::uint32_t>& marks = of_edges_[edge];
    const auto after = marks.lower_bound(t);
    if (after == marks.end() || after == marks.begin() || after->second == vertex ||
        std::prev(after)->second == vertex || !marks.try_emplace(t, vertex).second) {
        return;
    }
    for (const brep::EdgeUse& use : operands_.uses[edge]) {
        put_on_face(vertex, use.face);
    }
}

void Vertices::put_on_side(std::uint32_t vertex, int side) {
    const glm::dvec3 point = points_[vertex];
    for (const std::uint32_t edge : operands_.edges_meeting(side, {point, point})) {
        const TrimmedCurve& curve = operands_.body.edges[edge].curve;
        if (const double t = curve.nearest(point);
            glm::distance(curve.at(t), point) <= operands_.tolerance) {
            put_on_edge(vertex, edge, t);
        }
    }
    for (const std::uint32_t face : operands_.faces_meeting(side, {point, point})) {
        if (of_faces_[face].contains(vertex)) {
            continue;
        }
        const Foot foot = operands_.face(face).foot_of(point);
        if (foot.distance <= operands_.tolerance && operands_.face(face).within_trims(foot.uv)) {
            put_on_face(vertex, face);
        }
    }
}

void Vertices::add_meetings(std::uint32_t edge, std::vector<Meeting>& meetings) {
    const int other_side = 1 - operands_.side_of_edge(edge);
    const Box box = operands_.edge_box(edge);
    const std::vector<std::uint32_t> faces = operands_.faces_meeting(other_side, box);
    if (faces.empty()) {
        return;
    }
    const Path path(operands_.body.edges[edge].curve);
    std::vector<std::uint32_t>& grazed = grazed_[edge];
    for (const std::uint32_t face : faces) {
        bool grazes = false;
        for (const Contact& contact :
             contacts(path, operands_.face(face).target(), operands_.tolerance)) {
            grazes |= std::abs(contact.steepness) < shallow;
            if (operands_.holds(face, contact.foot)) {
                meetings.push_back({edge, contact, face, false});
            }
        }
        grazed.insert(grazed.end(), grazes ? 1 : 0, face);
    }
    if (grazed.empty()) {
        return;
    }
    std::ranges::sort(grazed);
    for (const std::uint32_t other : operands_.edges_meeting(other_side, box)) {
        if (std::ranges::any_of(operands_.uses[other], [&](const brep::EdgeUse& use) {
                return std::ranges::binary_search(grazed, use.face);
            })) {
            const Target target = target_of(operands_.body.edges[other].curve, operands_.tolerance);
            for (const Contact& contact : contacts(path, target, operands_.tolerance)) {
                meetings.push_back({edge, contact, other, true});
            }
        }
    }
}

bool Vertices::has_vertex(const Meeting& meeting) const {
    const TrimmedCurve& curve = operands_.body.edges[meeting.edge].curve;
    const Target target =
        meeting.is_with_edge
            ? target_of(operands_.body.edges[meeting.other].curve, operands_.tolerance)
            : operands_.face(meeting.other).target();
    const auto stays_in_touch_to = [&](double t) {
        return std::ranges::all_of(std::array{1.0, 0.57, 0.23}, [&](double share) {
            return target.foot_of(curve.at(std::lerp(meeting.contact.t, t, share))).distance <=
                   operands_.tolerance;
        });
    };
    const std::map<double, std::uint32_t>& marks = of_edges_[meeting.edge];
    const auto after = marks.lower_bound(meeting.contact.t);
    return (after != marks.end() && stays_in_touch_to(after->first)) ||
           (after != marks.begin() && stays_in_touch_to(std::prev(after)->first));
}

std::vector<std::uint32_t> Vertices::on_both(std::uint32_t face, std::uint32_t other) const {
    if (of_faces_[face].size() > of_faces_[other].size()) {
        std::swap(face, other);
    }
    std::vector<std::uint32_t> both;
    std::ranges::copy_if(of_faces_[face], std::back_inserter(both),
                         [&](std::uint32_t vertex) { return of_faces_[other].contains(vertex); });
    return both;
}

}  // namespace patchloom::cad::boolean
