// Where normals agree along an edge, one more direction's curvature settles G²: Pegna and Wolter,
// "Geometrical criteria to guarantee curvature continuity of blend surfaces", 1992.
#include <algorithm>

#include <glm/trigonometric.hpp>

#include "core/failure.hpp"
#include "mesh/jet_grid.hpp"
#include "patch/brep.hpp"
#include "patch/edge_users.hpp"
#include "patch/face_surface.hpp"
#include "patchloom/mesh/inspect.hpp"
#include "spline/vectors.hpp"

namespace patchloom {
namespace {

constexpr std::array<double, 3> stops_along_edge{0.15, 0.5, 0.85};

struct Brink {
    glm::dvec3 normal;
    double curvature;  ///< Square to the edge.
};

Brink brink_of(const Jet& jet, const glm::dvec3& tangent) {
    const glm::dvec3 normal = unit_or_zero(glm::cross(jet.su, jet.sv));
    const glm::dvec2 way(-glm::dot(jet.sv, tangent), glm::dot(jet.su, tangent));
    const glm::dvec3 bend =
        way.x * way.x * jet.suu + 2 * way.x * way.y * jet.suv + way.y * way.y * jet.svv;
    return {normal, glm::dot(bend, normal) / squared_length(way.x * jet.su + way.y * jet.sv)};
}

/// In the edge's own direction.
std::array<Brink, 3> brinks_of(const PatchSet& set, const PatchSide& user) {
    const Patch& patch = set.patches()[user.patch];
    const bool along_u = user.side % 2 == 0;
    const std::array<double, 1> level{user.side == 1 || user.side == 2 ? 1.0 : 0.0};
    const std::span<const double> stops = stops_along_edge;
    const JetGrid jets(RationalNet(set, patch), along_u ? stops : level, along_u ? level : stops);
    std::array<Brink, 3> brinks{};
    for (std::size_t i = 0; i < brinks.size(); ++i) {
        const Jet jet = along_u ? jets.at(i, 0) : jets.at(0, i);
        const bool backward = (user.side >= 2) != patch.sides[user.side].reversed;
        brinks[backward ? brinks.size() - 1 - i : i] = brink_of(jet, along_u ? jet.su : jet.sv);
    }
    return brinks;
}

/// `facing` is −1 if the two face opposite ways. Curvatures below `gentle` count as none.
void grade(const std::array<Brink, 3>& ours, const std::array<Brink, 3>& theirs, double facing,
           double gentle, Smoothness& found) {
    double degrees = 0;
    bool jumps = false;
    for (std::size_t i = 0; i < ours.size(); ++i) {
        const double a = ours[i].curvature;
        const double b = facing * theirs[i].curvature;
        degrees = std::max(degrees,
                           glm::degrees(angle_between(ours[i].normal, facing * theirs[i].normal)));
        jumps |= std::abs(a - b) > 1e-3 * std::max({std::abs(a), std::abs(b), gentle});
    }
    found.sharpest_degrees = std::max(found.sharpest_degrees, degrees);
    ++(degrees > 0.01 ? found.g0_edges : jumps ? found.g1_edges : found.g2_edges);
}

void grade_trims(const PatchSet& set, const brep::Brep& body, Smoothness& found) {
    std::vector<FaceSurface> surfaces;
    surfaces.reserve(body.faces.size());
    for (const brep::Face& face : body.faces) {
        surfaces.emplace_back(set, face.first_patch, face.patch_count);
    }
    const auto brinks_along = [&](const brep::EdgeUse& user) {
        const TrimmedCurve& curve = body.edges[user.coedge->edge].curve;
        const FaceSurface& surface = surfaces[user.face];
        std::array<Brink, 3> brinks{};
        std::ranges::transform(stops_along_edge, brinks.begin(), [&](double share) {
            const double t = std::lerp(curve.start(), curve.end(), share);
            const FaceSurface::Place place =
                surface.locate(body.faces[user.face].on_patches(user.coedge->trim().at(t)));
            const Patch& patch =
                set.patches()[body.faces[user.face].first_patch + surface.patch_at(place.cell)];
            const glm::dvec2 own = surface.own(place.share);
            return brink_of(JetGrid(RationalNet(set, patch), {&own.x, 1}, {&own.y, 1}).at(0, 0),
                            unit_or_zero(curve.evaluate(t).derivative));
        });
        return brinks;
    };
    const auto is_backward = [&](const brep::EdgeUse& user) {
        return user.coedge->is_backward != surfaces[user.face].is_turned();
    };
    const brep::EdgeUses uses(body);
    for (std::size_t edge = 0; edge < body.edges.size(); ++edge) {
        const std::span<const brep::EdgeUse> pair = uses[edge];
        if (pair.size() == 2 && !body.edges[edge].is_point) {
            grade(brinks_along(pair[0]), brinks_along(pair[1]),
                  is_backward(pair[0]) != is_backward(pair[1]) ? 1 : -1,
                  1 / set.bounds().diagonal(), found);
        }
    }
}

/// For each edge, whether it is one of a trimmed face's patches, and so no edge of the model.
std::vector<bool> hidden_edges(const PatchSet& set) {
    std::vector<bool> hidden(set.edges().size());
    for (const brep::Face& face : brep::trimmed_faces(set)) {
        for (const Patch& patch : set.patches().subspan(face.first_patch, face.patch_count)) {
            std::ranges::for_each(patch.sides, [&](const Side& side) { hidden[side.edge] = true; });
        }
    }
    return hidden;
}

}  // namespace

Result<EdgeCounts> count_edges(const PatchSet& set) {
    return guarded<EdgeCounts>([&] {
        EdgeCounts counts;
        const auto add = [&](bool collapsed, std::size_t uses) {
            (collapsed   ? counts.collapsed
             : uses == 1 ? counts.open
             : uses == 2 ? counts.shared
                         : counts.non_manifold) += uses > 0 ? 1 : 0;
        };
        const std::vector<bool> hidden = hidden_edges(set);
        for (std::size_t i = 0; i < hidden.size(); ++i) {
            add(set.edges()[i].collapsed, hidden[i] ? 0 : set.edges()[i].uses);
        }
        if (const brep::Brep* body = brep::brep_of(set)) {
            const brep::EdgeUses users(*body);
            for (std::size_t i = 0; i < body->edges.size(); ++i) {
                add(body->edges[i].is_point, users[i].size());
            }
            counts.trimmed_faces = body->faces.size();
        }
        return counts;
    });
}

Result<Smoothness> measure_smoothness(const PatchSet& set) {
    return guarded<Smoothness>([&] {
        const EdgeUsers users(set);
        const std::vector<bool> hidden = hidden_edges(set);
        const auto is_reversed = [&](const PatchSide& user) {
            return set.patches()[user.patch].sides[user.side].reversed;
        };
        Smoothness found;
        for (std::uint32_t edge = 0; edge < set.edges().size(); ++edge) {
            if (const auto pair = users.of(edge);
                pair.size() == 2 && !set.edges()[edge].collapsed && !hidden[edge]) {
                grade(brinks_of(set, pair[0]), brinks_of(set, pair[1]),
                      is_reversed(pair[0]) != is_reversed(pair[1]) ? 1 : -1,
                      1 / set.bounds().diagonal(), found);
            }
        }
        if (const brep::Brep* body = brep::brep_of(set)) {
            grade_trims(set, *body, found);
        }
        return found;
    });
}

}  // namespace patchloom
