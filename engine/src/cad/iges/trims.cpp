// Curves in space are the first choice, since neighbours often have the very same ones. Curves in
// (u,v) serve where those leave the surface or do not close, and where only they can say which side
// of a seam or a pole is meant.
#include "cad/iges/trims.hpp"

#include <algorithm>

#include "brep/projection.hpp"
#include "cad/curves.hpp"

namespace patchloom::cad::iges {
namespace {

/// Of a boundary's size. Sound files are within a tenth of it, and wrong curves far beyond it.
constexpr double agreement = 5e-3;

using Curves = std::span<const TrimmedCurve>;

/// At two places on each of a few curves.
template <class Distance>
double farthest(Curves curves, const Distance& distance) {
    constexpr std::size_t most_curves = 8;
    double worst = 0;
    for (std::size_t i = 0; i < curves.size(); i += 1 + curves.size() / most_curves) {
        worst = std::max({worst, distance(curves[i].along(0.31)), distance(curves[i].along(0.83))});
    }
    return worst;
}

/// With each curve taken in whichever direction suits.
template <class Place>
double widest_gap(Curves curves, const Place& place) {
    double widest = 0;
    for (std::size_t i = 0; i < curves.size(); ++i) {
        const TrimmedCurve& next = curves[(i + 1) % curves.size()];
        const auto gap = [&](double from, double to) {
            return glm::distance(place(curves[i].along(from)), place(next.along(to)));
        };
        widest = std::max(widest, curves.size() == 1
                                      ? gap(1, 0)
                                      : std::min({gap(1, 0), gap(0, 1), gap(0, 0), gap(1, 1)}));
    }
    return widest;
}

bool takes_uv(const TwoWays& boundary, const brep::SurfaceMap& map) {
    const Curves in_space = boundary.in_space;
    const Curves in_uv = boundary.in_uv;
    if (in_space.empty() || in_uv.empty()) {
        return in_space.empty();
    }
    Extent extent;
    for (const TrimmedCurve& curve : in_space) {
        extent.add(curve.extent().min);
        extent.add(curve.extent().max);
    }
    const double reach = agreement * extent.size();
    const auto image = [&](const glm::dvec3& uv) { return map.at(uv).position; };
    const bool agree =
        farthest(in_uv, [&](const glm::dvec3& uv) {
            const glm::dvec3 point = image(uv);
            double least = std::ranges::any_of(map.poles(),
                                               [&](const brep::Pole& pole) {
                                                   return glm::distance(pole.point, point) <= reach;
                                               })
                               ? 0
                               : extent.size();
            for (auto curve = in_space.begin(); curve != in_space.end() && least > reach; ++curve) {
                least = std::min(least, glm::distance(curve->at(curve->nearest(point)), point));
            }
            return least;
        }) <= reach;
    const bool space_closes = widest_gap(in_space, std::identity()) <= reach;
    const bool uv_closes = widest_gap(in_uv, image) <= reach;
    if (agree) {
        return uv_closes && (!space_closes || map.is_closed() || !map.poles().empty());
    }
    const bool space_works = space_closes && farthest(in_space, [&](const glm::dvec3& point) {
                                                 return map.foot_of(point, reach).distance;
                                             }) <= reach;
    const brep::Window& domain = map.domain();
    const bool uv_works =
        uv_closes &&
        farthest(in_uv, [&](const glm::dvec3& uv) {
            const glm::dvec2 beyond =
                glm::dvec2(uv) - glm::clamp(glm::dvec2(uv), domain.min, domain.max);
            return glm::length(glm::mix(beyond / (domain.max - domain.min), glm::dvec2(0),
                                        glm::greaterThan(map.period(), glm::dvec2(0))));
        }) <= agreement;
    // Writers disagree on what (u,v) mean on any surface but a B-spline.
    return uv_works &&
           (!space_works || (boundary.prefers_uv && map.surface().as<NurbsSurface>() != nullptr));
}

}  // namespace

brep::Loop loop_of(const TwoWays& boundary, const brep::SurfaceMap& map, brep::Brep& body) {
    const bool is_from_uv = takes_uv(boundary, map);
    brep::Loop loop;
    for (const TrimmedCurve& whole : is_from_uv ? boundary.in_uv : boundary.in_space) {
        for (const TrimmedCurve& curve : split_at_corners(whole)) {
            if (is_from_uv) {
                const TrimmedCurve pcurve =
                    map.surface().as<brep::Plane>() != nullptr ? curve : as_pcurve(curve);
                loop.push_back({body.add_loose_edge(image_of(pcurve, map)), false, pcurve});
            } else {
                loop.push_back({body.add_loose_edge(curve)});
            }
        }
    }
    return loop;
}

}  // namespace patchloom::cad::iges
