#include "brep/recognise.hpp"

#include <algorithm>
#include <numbers>

#include "spline/vectors.hpp"

namespace patchloom::brep {
namespace {

/// Three in each span, at shares that no symmetry favours, and never fewer than nine.
std::vector<double> probes_between(std::span<const double> joints) {
    const int each = joints.size() > 3 ? 3 : 9;
    std::vector<double> places;
    for (std::size_t i = 1; i < joints.size(); ++i) {
        for (int k = 0; k < each; ++k) {
            places.push_back(std::lerp(joints[i - 1], joints[i], (k + 0.41) / each));
        }
    }
    return places;
}

std::shared_ptr<const Surface> turned_form(const TrimmedCurve& parallel,
                                           const TrimmedCurve& profile, double tolerance) {
    Frame frame =
        Frame::about(parallel.origin(), glm::cross(parallel.a(), parallel.b()), parallel.a());
    if (profile.kind() == TrimmedCurve::Kind::ellipse) {
        const glm::dvec3 centre = frame.local(profile.origin());
        const double radius = glm::length(profile.a());
        frame.origin += centre.z * frame.z;
        return std::abs(centre.x) <= tolerance ? make_surface(Sphere{frame, radius})
               : centre.x > -radius            ? make_surface(Torus{frame, centre.x, radius})
                                               : nullptr;
    }
    const glm::dvec3 rise = frame.local(profile.along(1)) - frame.local(profile.along(0));
    const double radius = glm::length(parallel.a());
    return std::abs(rise.x) <= tolerance ? make_surface(Cylinder{frame, radius})
           : std::abs(rise.z) > tolerance
               ? make_surface(Cone{frame, radius, std::atan(rise.x / rise.z)})
               : nullptr;
}

std::shared_ptr<const Surface> elementary_form(const SurfaceMap& nurbs, double tolerance) {
    const Window& all = nurbs.domain();
    const auto line = [&](int along, double share) {
        const int level = 1 - along;
        return simplest(nurbs.iso_curve(level, std::lerp(all.min[level], all.max[level], share),
                                        all.min[along], all.max[along]),
                        tolerance);
    };
    const auto probes = [&](int axis) {
        return probes_between(nurbs.breaks(axis, all.min[axis], all.max[axis]));
    };
    for (const int round : {0, 1}) {
        const TrimmedCurve parallel = line(round, 0.43);
        if (parallel.kind() != TrimmedCurve::Kind::ellipse) {
            continue;
        }
        const TrimmedCurve profile = line(1 - round, 0);
        std::shared_ptr<const Surface> form =
            profile.spline() == nullptr ? turned_form(parallel, profile, tolerance) : nullptr;
        if (!form) {
            continue;
        }
        const SurfaceMap map(*form);
        const std::vector<double> columns = probes(0);
        if (std::ranges::all_of(probes(1), [&](double v) {
                return std::ranges::all_of(columns, [&](double u) {
                    const glm::dvec3 point = nurbs.at({u, v}).position;
                    return glm::distance(map.at(map.foot_of(point, 0).uv).position, point) <=
                           tolerance;
                });
            })) {
            return form;
        }
    }
    return nullptr;
}

}  // namespace

std::optional<TrimmedCurve> line_or_arc_through(std::span<const glm::dvec3> points,
                                                double tolerance) {
    const auto holds = [&](const auto& distance) {
        return std::ranges::all_of(points, [&](const auto& p) { return distance(p) <= tolerance; });
    };
    const glm::dvec3 start = points.front();
    const glm::dvec3 end = points.back();
    const bool is_closed = glm::distance(start, end) <= tolerance;
    if (!is_closed &&
        holds([&](const glm::dvec3& p) { return distance_to_chord(p, start, end); })) {
        return TrimmedCurve::segment(start, end, 0, glm::distance(start, end));
    }
    // The largest triangle that is quick to find, with its corners in their order.
    auto second = std::ranges::max_element(
        points, {}, [&](const glm::dvec3& p) { return squared_length(p - start); });
    auto third = std::ranges::max_element(points, {}, [&](const glm::dvec3& p) {
        return squared_length(glm::cross(*second - start, p - start));
    });
    const glm::dvec3 a = *std::min(second, third) - start;
    const glm::dvec3 b = *std::max(second, third) - start;
    const glm::dvec3 normal = glm::cross(a, b);
    if (points.size() < 5 || glm::length(normal) <= tolerance * glm::length(*second - start)) {
        return std::nullopt;
    }
    const glm::dvec3 inward = glm::cross(squared_length(a) * b - squared_length(b) * a, normal) /
                              (2 * squared_length(normal));
    const Frame frame = Frame::about(start + inward, normal, -inward);
    const double radius = glm::length(inward);
    if (!holds([&](const glm::dvec3& p) {
            const glm::dvec3 own = frame.local(p);
            return std::hypot(std::hypot(own.x, own.y) - radius, own.z);
        })) {
        return std::nullopt;
    }
    const glm::dvec3 last = frame.local(end);
    return TrimmedCurve::ellipse(
        frame.origin, radius * frame.x, radius * frame.y, 0,
        std::numbers::pi + (is_closed ? std::numbers::pi : std::atan2(-last.y, -last.x)));
}

TrimmedCurve simplest(const TrimmedCurve& curve, double tolerance) {
    if (curve.spline() == nullptr) {
        return curve;
    }
    std::vector<glm::dvec3> points{curve.along(0)};
    for (const double t : probes_between(curve.breaks())) {
        points.push_back(curve.at(t));
    }
    points.push_back(curve.along(1));
    return line_or_arc_through(points, tolerance).value_or(curve);
}

void simplify_surface(Face& face, double tolerance) {
    const SurfaceMap nurbs(*face.surface);
    const FirstOrder own = nurbs.at(glm::mix(nurbs.domain().min, nurbs.domain().max, 0.43));
    const glm::dvec3 normal = unit_or_zero(glm::cross(own.su, own.sv));
    const bool is_flat =
        normal != glm::dvec3(0) &&
        std::ranges::all_of(face.surface->as<NurbsSurface>()->points, [&](const glm::dvec3& point) {
            return std::abs(glm::dot(point - own.position, normal)) <= tolerance;
        });
    std::shared_ptr<const Surface> form =
        is_flat ? make_surface(Plane{Frame::about(own.position, normal, any_across(normal))})
                : elementary_form(nurbs, tolerance);
    if (!form) {
        return;
    }
    const SurfaceMap map(*form);
    const FirstOrder theirs = map.at(map.foot_of(own.position, 0).uv);
    if (glm::dot(normal, glm::cross(theirs.su, theirs.sv)) < 0) {
        face.is_reversed ^= true;
        std::ranges::for_each(face.loops, reverse);
    }
    for_each_coedge(face, [](Coedge& coedge) { coedge.pcurve.reset(); });
    face.surface = std::move(form);
}

}  // namespace patchloom::brep
