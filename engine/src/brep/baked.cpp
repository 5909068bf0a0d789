#include "brep/baked.hpp"

#include <algorithm>

#include "brep/curve_fit.hpp"
#include "brep/patch_grid.hpp"
#include "brep/surface_map.hpp"
#include "patch/face_surface.hpp"

namespace patchloom::brep {
namespace {

NurbsSurface nurbs_of_patches(const PatchSet& set, const Face& face) {
    const FaceSurface grid(set, face.first_patch, face.patch_count);
    std::vector<BezierPatch> patches;
    for (std::uint32_t k = 0; k < face.patch_count; ++k) {
        const glm::uvec2 cell(k % grid.size().x, k / grid.size().x);
        patches.push_back(bezier_patch(set, set.patches()[face.first_patch + grid.patch_at(cell)]));
        if (grid.is_turned()) {
            turn_over(patches.back());
        }
    }
    return nurbs_of_grid(patches, {std::vector(grid.lines(0).begin(), grid.lines(0).end()),
                                   std::vector(grid.lines(1).begin(), grid.lines(1).end())});
}

void take_patches(const PatchSet& set, Face& face) {
    face.surface = make_surface(nurbs_of_patches(set, face));
    if (face.arcs[0].step == 0 && face.arcs[1].step == 0) {
        return;
    }
    for_each_coedge(face, [&](Coedge& coedge) {
        const TrimmedCurve& pcurve = coedge.trim();
        coedge.pcurve = fit_curve(
            [&](double t) {
                return FitSample{{face.on_patches(pcurve.at(t)), 0}, glm::dvec3(1e-8)};
            },
            pcurve.breaks());
    });
    face.arcs = {};
}

bool is_common(const Face& face) {
    const Surface& surface = *face.surface;
    if (frame_of(surface) != nullptr) {
        return (surface.as<Torus>() == nullptr || surface.as<Torus>()->major > 0) &&
               (surface.as<Cone>() == nullptr || surface.as<Cone>()->radius >= 0);
    }
    const SurfaceMap map(surface);
    const glm::dvec2 slack = 1e-4 * map.period();
    bool is_inside = true;
    for_each_coedge(face, [&](const Coedge& coedge) {
        for (const double share : {0.0, 0.25, 0.5, 0.75}) {
            const glm::dvec2 uv = coedge.along(share);
            for (int axis = surface.as<Revolution>() != nullptr ? 1 : 0; axis < 2; ++axis) {
                is_inside &= slack[axis] == 0 || (uv[axis] > map.domain().min[axis] - slack[axis] &&
                                                  uv[axis] < map.domain().max[axis] + slack[axis]);
            }
        }
    });
    return is_inside;
}

bool take_placement(Face& face) {
    const std::optional<PlacedSurface> moved =
        placed(*face.surface, face.placement ? *face.placement : glm::dmat4(1));
    if (!moved) {
        return false;
    }
    face.surface = std::make_shared<const Surface>(moved->surface);
    glm::dmat4 scale(1);
    scale[0].x = moved->uv_scale.x;
    scale[1].y = moved->uv_scale.y;
    for_each_coedge(face,
                    [&](Coedge& coedge) { coedge.pcurve = coedge.trim().transformed(scale); });
    if (moved->uv_scale.x * moved->uv_scale.y < 0) {
        face.is_reversed ^= true;
        std::ranges::for_each(face.loops, reverse);
    }
    return true;
}

}  // namespace

Brep baked(const PatchSet& set) {
    Brep body = *brep_of(set);
    for (Face& face : body.faces) {
        if (!is_common(face) || !take_placement(face)) {
            take_patches(set, face);
        }
        face.placement = nullptr;
    }
    return body;
}

}  // namespace patchloom::brep
