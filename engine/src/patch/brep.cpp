#include "patch/brep.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>
#include <glm/matrix.hpp>

#include "patch/assembly.hpp"

namespace patchloom::brep {

void reverse(Loop& loop) {
    std::ranges::reverse(loop);
    for (Coedge& coedge : loop) {
        coedge.is_backward = !coedge.is_backward;
    }
}

std::string Entity::text() const {
    const std::string name = mark != 0 ? fmt::format("{}{}", mark, number) : std::to_string(number);
    return line > 0 ? fmt::format("{} (line {})", name, line) : name;
}

std::uint32_t Brep::add_vertex(const glm::dvec3& point) {
    vertices.push_back(point);
    return static_cast<std::uint32_t>(vertices.size() - 1);
}

std::uint32_t Brep::add_edge(TrimmedCurve curve, std::array<std::uint32_t, 2> ends) {
    edges.push_back({std::move(curve), ends});
    return static_cast<std::uint32_t>(edges.size() - 1);
}

std::uint32_t Brep::add_loose_edge(TrimmedCurve curve) {
    const std::array ends{add_vertex(curve.along(0)), add_vertex(curve.along(1))};
    return add_edge(std::move(curve), ends);
}

Coedge Brep::add_point_coedge(std::uint32_t vertex, const glm::dvec2& from, const glm::dvec2& to) {
    const glm::dvec3 point = vertices[vertex];
    const std::uint32_t edge = add_edge(TrimmedCurve::segment(point, point), {vertex, vertex});
    edges[edge].is_point = true;
    return {edge, false, TrimmedCurve::segment({from, 0}, {to, 0})};
}

void Brep::merge_vertices(DisjointSets& same) {
    for (Edge& edge : edges) {
        edge.vertices = {same.find(edge.vertices[0]), same.find(edge.vertices[1])};
    }
}

std::uint32_t Brep::add_shell(ShellRole role) {
    const auto shell = static_cast<std::uint32_t>(shells.size());
    if (role == ShellRole::outer) {
        solids.push_back({shell});
    }
    shells.emplace_back();
    if (role != ShellRole::sheet) {
        shells.back().solid = static_cast<std::uint32_t>(solids.size() - 1);
    }
    return shell;
}

const Brep* brep_of(const PatchSet& set) {
    return detail::PatchSetAccess::data(set).brep.get();
}

std::span<const Face> trimmed_faces(const PatchSet& set) {
    return set.is_trimmed() ? std::span(brep_of(set)->faces) : std::span<const Face>();
}

EdgeUses::EdgeUses(const Brep& brep) : starts_(brep.edges.size() + 2) {
    for (const Face& face : brep.faces) {
        for_each_coedge(face, [&](const Coedge& coedge) { ++starts_[coedge.edge + 2]; });
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    uses_.resize(starts_.back());
    for (std::uint32_t face = 0; face < brep.faces.size(); ++face) {
        for_each_coedge(brep.faces[face], [&](const Coedge& coedge) {
            uses_[starts_[coedge.edge + 1]++] = {face, &coedge};
        });
    }
}

void append_placed(const Brep& more, const glm::dmat4& placement, std::uint32_t first_patch,
                   Brep& all) {
    const auto first_vertex = static_cast<std::uint32_t>(all.vertices.size());
    const auto first_edge = static_cast<std::uint32_t>(all.edges.size());
    const auto first_shell = static_cast<std::uint32_t>(all.shells.size());
    const auto first_solid = static_cast<std::uint32_t>(all.solids.size());
    for (const glm::dvec3& vertex : more.vertices) {
        all.vertices.emplace_back(placement * glm::dvec4(vertex, 1));
    }
    for (Edge edge : more.edges) {
        edge.curve = edge.curve.transformed(placement);
        edge.vertices = {first_vertex + edge.vertices[0], first_vertex + edge.vertices[1]};
        edge.shell += first_shell;
        all.edges.push_back(std::move(edge));
    }
    const auto shared = std::make_shared<const glm::dmat4>(placement);
    const bool mirrors = glm::determinant(glm::dmat3(placement)) < 0;
    for (Face face : more.faces) {
        face.first_patch += first_patch;
        face.shell += first_shell;
        face.is_reversed = face.is_reversed != mirrors;
        face.placement = face.placement
                             ? std::make_shared<const glm::dmat4>(placement * *face.placement)
                             : shared;
        for_each_coedge(face, [&](Coedge& coedge) { coedge.edge += first_edge; });
        all.faces.push_back(std::move(face));
    }
    for (const Shell& shell : more.shells) {
        all.shells.push_back(
            {shell.solid ? std::optional(first_solid + *shell.solid) : std::nullopt});
    }
    for (const Solid& solid : more.solids) {
        all.solids.push_back({first_shell + solid.outer_shell});
    }
    all.uncertainty = std::max(all.uncertainty, more.uncertainty * glm::length(placement[0]));
}

}  // namespace patchloom::brep
