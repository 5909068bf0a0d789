#include "patch/trims.hpp"

#include "patch/assembly.hpp"

namespace patchloom {

const Trims* trims_of(const PatchSet& set) {
    return detail::PatchSetAccess::data(set).trims.get();
}

std::vector<std::vector<UseOfEdge>> uses_of_edges(const Trims& trims) {
    std::vector<std::vector<UseOfEdge>> uses(trims.edges.size());
    for (std::uint32_t face = 0; face < trims.faces.size(); ++face) {
        for (const TrimLoop& loop : trims.faces[face].loops) {
            for (const EdgeUse& use : loop) {
                uses[use.edge].reserve(2);
                uses[use.edge].push_back({face, &use});
            }
        }
    }
    return uses;
}

void append_trims(const Trims& more, const glm::dmat4& placement, std::uint32_t first_patch,
                  Trims& all) {
    const auto first_vertex = static_cast<std::uint32_t>(all.vertices.size());
    const auto first_edge = static_cast<std::uint32_t>(all.edges.size());
    for (const glm::dvec3& vertex : more.vertices) {
        all.vertices.emplace_back(placement * glm::dvec4(vertex, 1));
    }
    for (const SharedEdge& edge : more.edges) {
        all.edges.push_back({edge.curve.transformed(placement),
                             {first_vertex + edge.vertices[0], first_vertex + edge.vertices[1]},
                             edge.is_point,
                             edge.has_twin,
                             edge.shell,
                             edge.corners});
    }
    for (FaceTrims face : more.faces) {
        face.first_patch += first_patch;
        for (TrimLoop& loop : face.loops) {
            for (EdgeUse& use : loop) {
                use.edge += first_edge;
            }
        }
        all.faces.push_back(std::move(face));
    }
}

}  // namespace patchloom
