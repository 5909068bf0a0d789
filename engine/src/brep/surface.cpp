#include "brep/surface.hpp"

#include <algorithm>

#include <glm/matrix.hpp>

#include "core/failure.hpp"
#include "patch/placing.hpp"
#include "spline/vectors.hpp"

namespace patchloom::brep {
namespace {

template <class Form>
concept Elementary = requires(Form form) {
    form.frame;
};

/// Gives the scale of its (u,v).
template <Elementary Form>
glm::dvec2 place(Form& form, const glm::dmat4& placement, double scale) {
    Frame& frame = form.frame;
    const glm::dmat3 turn = glm::dmat3(placement) / scale;
    frame = {placement * glm::dvec4(frame.origin, 1), turn * frame.x, turn * frame.y,
             turn * frame.z};
    const double hand = glm::dot(glm::cross(frame.x, frame.y), frame.z) < 0 ? -1 : 1;
    if constexpr (std::is_same_v<Form, Plane>) {
        frame.z *= hand;
        return glm::dvec2(scale);
    } else if constexpr (std::is_same_v<Form, Torus>) {
        form.major *= scale;
        form.minor *= scale;
    } else {
        form.radius *= scale;
    }
    frame.y *= hand;
    return {hand, std::is_same_v<Form, Cylinder> || std::is_same_v<Form, Cone> ? scale : 1};
}

/// Other systems take its direction for a unit vector.
glm::dvec2 place(Extrusion& form, const glm::dmat4& placement, double /*scale*/) {
    const glm::dvec3 direction = glm::dmat3(placement) * form.direction;
    form = {form.profile.transformed(placement), glm::normalize(direction)};
    return {1, glm::length(direction)};
}

glm::dvec2 place(Revolution& form, const glm::dmat4& placement, double scale) {
    const double hand = glm::determinant(glm::dmat3(placement)) < 0 ? -1 : 1;
    form = {form.profile.transformed(placement), placement * glm::dvec4(form.origin, 1),
            glm::dmat3(placement) * form.axis * (hand / scale)};
    return glm::dvec2(1);
}

glm::dvec2 place(NurbsSurface& form, const glm::dmat4& placement, double /*scale*/) {
    for (glm::dvec3& point : form.points) {
        point = placement * glm::dvec4(point, 1);
    }
    return glm::dvec2(1);
}

/// A point's distance from an axis, and its height along it.
glm::dvec2 in_meridian(const glm::dvec3& point, const glm::dvec3& origin, const glm::dvec3& axis) {
    return {glm::length(across(point - origin, axis)), glm::dot(point - origin, axis)};
}

std::shared_ptr<const Surface> other_sheet(const Cone& cone, std::span<const glm::dvec3> points) {
    const double slope = std::tan(cone.half_angle);
    double radii = 0;
    for (const glm::dvec3& point : points) {
        radii += cone.radius + slope * cone.frame.local(point).z;
    }
    if (radii >= 0) {
        return nullptr;
    }
    const Frame& own = cone.frame;
    return make_surface(Cone{
        {own.origin - cone.radius / slope * own.z, own.x, -own.y, -own.z}, 0, cone.half_angle});
}

std::shared_ptr<const Surface> other_sheet(const Torus& torus, std::span<const glm::dvec3> points) {
    if (std::abs(torus.major) >= torus.minor && torus.major > 0) {
        return nullptr;
    }
    const auto misfit = [&](double major) {
        double sum = 0;
        for (const glm::dvec3& point : points) {
            const glm::dvec2 own = in_meridian(point, torus.frame.origin, torus.frame.z);
            sum += std::abs(glm::length(own - glm::dvec2(major, 0)) - torus.minor);
        }
        return sum;
    };
    // Points that lie only on the axis fit both, and then the file's choice stands.
    return misfit(-torus.major) < misfit(torus.major) - meeting_share * torus.minor ||
                   -torus.major >= torus.minor
               ? make_surface(Torus{torus.frame, -torus.major, torus.minor})
               : nullptr;
}

/// The parameters at which a profile passes through its axis.
std::vector<double> axis_crossings(const Revolution& form, std::span<const double> stations) {
    const auto arm = [&](double t) { return across(form.profile.at(t) - form.origin, form.axis); };
    const double reach = meeting_share * form.profile.extent().size();
    std::vector<double> crossings;
    for (std::size_t i = 1; i < stations.size(); ++i) {
        double low = stations[i - 1];
        double high = stations[i];
        const glm::dvec3 before = arm(low);
        if (glm::length(before) <= reach) {
            crossings.push_back(low);
        } else if (glm::dot(before, arm(high)) < 0 && glm::length(arm(high)) > reach) {
            for (int halving = 0; halving < 52; ++halving) {
                (glm::dot(before, arm((low + high) / 2)) > 0 ? low : high) = (low + high) / 2;
            }
            crossings.insert(crossings.end(), glm::length(arm(low)) <= reach ? 1 : 0, low);
        }
    }
    return crossings;
}

/// A line has no ends, so it is given some that lie well beyond the points.
TrimmedCurve bounded_profile(const Revolution& form, std::span<const glm::dvec3> points) {
    const TrimmedCurve& line = form.profile;
    if (std::isfinite(line.end() - line.start()) || points.empty()) {
        return line;
    }
    const glm::dvec3 foot = form.origin + glm::dot(points[0] - form.origin, form.axis) * form.axis;
    double reach = 0;
    for (const glm::dvec3& point : points) {
        reach = std::max(reach, 2 * glm::distance(point, foot) / glm::length(line.a()));
    }
    return line.part(line.nearest(foot) - reach, line.nearest(foot) + reach);
}

std::shared_ptr<const Surface> other_sheet(Revolution form, std::span<const glm::dvec3> points) {
    constexpr int steps = 8;
    const bool was_bounded = std::isfinite(form.profile.end() - form.profile.start());
    form.profile = bounded_profile(form, points);
    const std::vector<double> joints = form.profile.breaks();
    std::vector<double> stations{joints[0]};
    for (std::size_t i = 0; i < (joints.size() - 1) * steps; ++i) {
        stations.push_back(std::lerp(joints[i / steps], joints[i / steps + 1],
                                     static_cast<double>(i % steps + 1) / steps));
    }
    std::vector<double> cuts = axis_crossings(form, stations);
    if (form.profile.period() > 0 && !cuts.empty()) {
        cuts.push_back(cuts[0] + form.profile.period());
    } else {
        std::erase(cuts, joints.front());
        if (cuts.empty()) {
            return was_bounded ? nullptr : make_surface(std::move(form));
        }
        cuts.insert(cuts.begin(), joints.front());
        cuts.push_back(joints.back());
    }
    const glm::dvec3 outward = any_across(form.axis);
    std::pair best(std::numeric_limits<double>::infinity(), form.profile);
    for (std::size_t i = 1; i < cuts.size(); ++i) {
        const TrimmedCurve side = form.profile.part(cuts[i - 1], cuts[i]);
        const glm::dvec3 arm = unit_or_zero(across(side.along(0.5) - form.origin, form.axis));
        double misfit = 0;
        for (const glm::dvec3& point : points) {
            const glm::dvec2 own = in_meridian(point, form.origin, form.axis);
            const glm::dvec3 turned =
                form.origin + own.x * (arm == glm::dvec3(0) ? outward : arm) + own.y * form.axis;
            misfit += glm::distance(turned, side.at(side.nearest(turned)));
        }
        best = misfit < best.first ? std::pair(misfit, side) : best;
    }
    form.profile = best.second;
    return make_surface(std::move(form));
}

}  // namespace

Frame Frame::about(const glm::dvec3& origin, const glm::dvec3& axis, const glm::dvec3& toward) {
    const glm::dvec3 z = unit_or_zero(axis);
    if (!(squared_length(z) > 0.5)) {
        fail(ErrorCode::invalid_input, "an axis has no direction");
    }
    const glm::dvec3 level = across(unit_or_zero(toward), z);
    const glm::dvec3 x = squared_length(level) > 1e-16 ? glm::normalize(level) : any_across(z);
    return {origin, x, glm::cross(z, x), z};
}

const Frame* frame_of(const Surface& surface) {
    return std::visit(
        []<class Form>(const Form& form) -> const Frame* {
            if constexpr (Elementary<Form>) {
                return &form.frame;
            }
            return nullptr;
        },
        surface.form);
}

std::optional<PlacedSurface> placed(const Surface& surface, const glm::dmat4& placement) {
    const std::optional<double> scale = even_scale(placement);
    if (!scale && surface.as<NurbsSurface>() == nullptr) {
        return std::nullopt;
    }
    PlacedSurface moved{surface};
    moved.uv_scale = std::visit(
        [&](auto& form) { return place(form, placement, scale.value_or(1)); }, moved.surface.form);
    return moved;
}

std::shared_ptr<const Surface> sheet_through(const Surface& surface,
                                             std::span<const glm::dvec3> points) {
    if (const auto* cone = surface.as<Cone>()) {
        return other_sheet(*cone, points);
    }
    if (const auto* torus = surface.as<Torus>()) {
        return other_sheet(*torus, points);
    }
    const auto* revolution = surface.as<Revolution>();
    return revolution != nullptr ? other_sheet(*revolution, points) : nullptr;
}

}  // namespace patchloom::brep
