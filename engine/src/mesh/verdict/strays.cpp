#include "mesh/verdict/strays.hpp"

#include <algorithm>

#include <glm/common.hpp>

#include "patch/brep.hpp"
#include "patch/face_surface.hpp"
#include "spline/vectors.hpp"

namespace patchloom::judging {

Stray stray_of_side(const PatchSet& set, const Mesh& batch, const MeshPatch& piece,
                    glm::uvec2 ends) {
    const Plan& plan = *batch.plan;
    const glm::uvec2 split = plan.splits.empty() ? Split(1) : plan.splits[piece.patch];
    const std::uint32_t number =
        piece.piece -
        std::ranges::lower_bound(plan.parts, piece.patch, {}, &MeshPatch::patch)->piece;
    const PatchLayout& layout = plan.layouts[piece.piece];
    const glm::dvec3 target =
        batch.origin + (glm::dvec3(batch.positions[piece.first_vertex + ends.x]) +
                        glm::dvec3(batch.positions[piece.first_vertex + ends.y])) /
                           2.0;
    const RationalNet net(set, set.patches()[piece.patch]);
    glm::dvec2 uv = (glm::dvec2(glm::uvec2(number % split.x, number / split.x)) +
                     (layout.parameter(ends.x) + layout.parameter(ends.y)) / 2.0) /
                    glm::dvec2(split);
    // A pattern search, since a singular point would throw Newton's method.
    const auto distance_at = [&](const glm::dvec2& place) {
        return glm::distance(evaluate(net, place).position, target);
    };
    double least = distance_at(uv);
    glm::dvec2 step = 0.25 / glm::dvec2(layout.inner * split);
    for (int round = 0; round < 40 && least > batch.fineness.tolerance; ++round) {
        const glm::dvec2 from = uv;
        for (int k = 0; k < 9; ++k) {
            const glm::dvec2 place =
                glm::clamp(from + step * glm::dvec2(glm::ivec2(k % 3, k / 3) - 1), 0.0, 1.0);
            if (const double distance = distance_at(place); distance < least) {
                least = distance;
                uv = place;
            }
        }
        step *= uv == from ? 0.5 : 1;
    }
    // What the search left along the surface is no error.
    const FirstOrder nearest = evaluate(net, uv);
    return {target, std::abs(glm::dot(target - nearest.position, nearest.normal()))};
}

Stray widest_edge_gap(const PatchSet& set) {
    Stray widest;
    const brep::Brep* const body = brep::brep_of(set);
    for (std::size_t i = 0; body != nullptr && i < body->faces.size(); ++i) {
        const brep::Face& face = body->faces[i];
        FaceSurface surface(set, face.first_patch, face.patch_count);
        for (const brep::Loop& loop : face.loops) {
            for (const brep::Coedge& coedge : loop) {
                const brep::Edge& edge = body->edges[coedge.edge];
                const int steps = std::min(2 * static_cast<int>(edge.curve.span_count()), 16);
                for (int k = 0; k <= steps; ++k) {
                    const double t = std::lerp(edge.curve.start(), edge.curve.end(),
                                               static_cast<double>(k) / steps);
                    const glm::dvec3 point = k % steps == 0
                                                 ? body->vertices[edge.vertices[k / steps]]
                                                 : edge.curve.at(t);
                    // A trim may slip along its edge, so only the height counts.
                    const FirstOrder on =
                        surface.at(surface.locate(face.on_patches(coedge.trim().at(t))));
                    const double gap = std::abs(glm::dot(point - on.position, on.normal()));
                    widest = gap > widest.distance ? Stray{point, gap} : widest;
                }
            }
        }
    }
    return widest;
}

}  // namespace patchloom::judging
