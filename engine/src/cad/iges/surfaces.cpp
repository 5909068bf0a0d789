#include <algorithm>
#include <numbers>

#include "cad/iges/geometry.hpp"
#include "core/size_checks.hpp"
#include "patch/nurbs_pieces.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad::iges {
namespace {

glm::dmat4 uv_map(const glm::dvec2& scale, const glm::dvec2& shift = glm::dvec2(0)) {
    return {{scale.x, 0, 0, 0}, {0, scale.y, 0, 0}, {0, 0, 0, 0}, {shift, 0, 1}};
}

SurfaceUse b_spline_surface_from(const Entry& entry, Parameters& in) {
    const std::array counts{in.count() + 1, in.count() + 1};
    NurbsSurface spline{{static_cast<std::uint32_t>(in.count())},
                        {static_cast<std::uint32_t>(in.count())}};
    if (counts[0] * counts[1] > in.skip(5).size()) {
        entry.refuse("has too few parameters");
    }
    for (std::size_t i = 0; i < 2; ++i) {
        NurbsAxis& axis = i == 0 ? spline.u : spline.v;
        check_degree(axis.degree, entry.place().text());
        axis.knots.resize(counts[i] + axis.degree + 1);
        std::ranges::generate(axis.knots, [&] { return in.real(); });
    }
    spline.weights.resize(counts[0] * counts[1]);
    spline.points.resize(spline.weights.size());
    std::ranges::generate(spline.weights, [&] { return in.real(); });
    std::ranges::generate(spline.points, [&] { return in.point(); });
    if (!weights_differ(spline.weights)) {
        spline.weights.clear();
    }
    brep::Window window;
    for (int i = 0; i < 2; ++i) {
        const NurbsAxis& axis = i == 0 ? spline.u : spline.v;
        const double low = axis.knots[axis.degree];
        const double high = axis.knots[counts[i]];
        const std::array range{in.is_at_end() ? low : in.real(), in.is_at_end() ? high : in.real()};
        const double slack = 1e-6 * (high - low);
        const bool is_sound = std::max(range[0], low) < std::min(range[1], high);
        window.min[i] = is_sound && range[0] > low + slack ? range[0] : low;
        window.max[i] = is_sound && range[1] < high - slack ? range[1] : high;
    }
    return {brep::make_surface(std::move(spline)), false, glm::dmat4(1), window};
}

SurfaceUse bicubics_from(const Entry& entry, Parameters& in) {
    const std::array counts{in.skip(2).count(), in.count()};
    if (counts[0] * counts[1] * 48 > in.size()) {
        entry.refuse("has too few parameters");
    }
    std::array<std::vector<double>, 2> lines;
    NurbsSurface spline;
    for (std::size_t i = 0; i < 2; ++i) {
        std::vector<double>& knots = (i == 0 ? spline.u : spline.v).knots;
        for (std::size_t k = 0; k <= counts[i]; ++k) {
            knots.insert(knots.end(), k == 0 || k == counts[i] ? 4 : 3,
                         lines[i].emplace_back(in.real()));
        }
    }
    const std::size_t row = 3 * counts[0] + 1;
    spline.points.resize(row * (3 * counts[1] + 1));
    for (std::size_t k = 0; k < counts[0] * counts[1]; ++k) {
        const std::size_t i = k / counts[1];
        const std::size_t j = k % counts[1];
        in.skip(j == 0 && i > 0 ? 48 : 0);  // Each row ends with a patch that means nothing.
        std::array<std::array<glm::dvec3, 4>, 4> net{};
        for (int n = 0; n < 48; ++n) {
            net[n / 4 % 4][n % 4][n / 16] = in.real();
        }
        std::ranges::for_each(
            net, [&](auto& line) { line = cubic_points(line, lines[0][i + 1] - lines[0][i]); });
        for (std::size_t a = 0; a < 4; ++a) {
            const auto column = cubic_points({net[0][a], net[1][a], net[2][a], net[3][a]},
                                             lines[1][j + 1] - lines[1][j]);
            for (std::size_t b = 0; b < 4; ++b) {
                spline.points[(3 * j + b) * row + 3 * i + a] = column[b];
            }
        }
    }
    return {brep::make_surface(std::move(spline)), false, glm::dmat4(1),
            brep::Window{{lines[0].front(), lines[1].front()}, {lines[0].back(), lines[1].back()}}};
}

/// Each rail is cut at the other's joints, and raised to the other's degree.
SurfaceUse ruled_between(std::array<TrimmedCurve, 2> rails) {
    std::vector<double> joints;
    std::size_t degree = 1;
    for (TrimmedCurve& rail : rails) {
        rail = rail.over(0, 1);
        std::ranges::copy(rail.breaks(), std::back_inserter(joints));
        degree = std::max(degree, rail.bezier_spans()[0].degree());
    }
    std::ranges::sort(joints);
    joints.erase(
        std::unique(joints.begin(), joints.end(), [](double a, double b) { return b - a < 1e-7; }),
        joints.end());
    joints.back() = 1;
    NurbsSurface spline{{}, {1, {0, 0, 1, 1}}};
    for (const TrimmedCurve& rail : rails) {
        std::vector<Bezier> spans;
        for (std::size_t i = 1; i < joints.size(); ++i) {
            const double middle = (joints[i - 1] + joints[i]) / 2;
            const TrimmedCurve piece = rail.part(joints[i - 1], joints[i]);
            Bezier span =
                piece
                    .bezier_spans()[piece.spline() != nullptr ? piece.spline()->locate(middle).first
                                                              : 0];
            while (span.degree() < degree) {
                span = span.elevated();
            }
            span.points[0] = spans.empty() ? span.points[0] : spans.back().points.back();
            spans.push_back(std::move(span));
        }
        NurbsCurve row =
            b_spline_of(TrimmedCurve(value_or_fail(Curve::create(std::move(spans), joints))));
        row.weights.resize(row.points.size(), 1);
        spline.u = row.axis;
        std::ranges::copy(row.points, std::back_inserter(spline.points));
        std::ranges::copy(row.weights, std::back_inserter(spline.weights));
    }
    return {brep::make_surface(std::move(spline)), false, glm::dmat4(1),
            brep::Window{{0, 0}, {1, 1}}};
}

}  // namespace

bool is_surface(const Entry& entry) {
    constexpr std::array types{
        bounded_plane,       parametric_spline_surface, ruled_surface,     surface_of_revolution,
        tabulated_cylinder,  b_spline_surface,          offset_surface,    plane_surface,
        cylindrical_surface, conical_surface,           spherical_surface, toroidal_surface};
    return std::ranges::find(types, entry.type) != types.end();
}

SurfaceUse Geometry::analytic_surface(const Entry& entry) {
    constexpr double degree = std::numbers::pi / 180;
    Parameters in = parameters(entry);
    const auto vector_at = [&](Type type, std::string_view what) {
        const Entry& own = in.entry();
        const glm::dvec3 given = parameters(own, type, what).point();
        return glm::dvec3(matrix(own, glm::dmat4(1)) *
                          glm::dvec4(given, type == single_point ? 1 : 0));
    };
    const glm::dvec3 origin = vector_at(single_point, "point");
    const bool is_sphere = entry.type == spherical_surface;
    std::array<double, 2> sizes{is_sphere ? in.real() : 0};
    const glm::dvec3 axis =
        is_sphere && entry.form == 0 ? glm::dvec3(0, 0, 1) : vector_at(unit_direction, "direction");
    if (!is_sphere && entry.type != plane_surface) {
        sizes = {in.real(), entry.type == cylindrical_surface ? 0 : in.real()};
    }
    const brep::Frame frame = brep::Frame::about(
        origin, axis, entry.form == 1 ? vector_at(unit_direction, "direction") : glm::dvec3(0));
    switch (entry.type) {
        case plane_surface:
            return {make_surface(brep::Plane{frame})};
        case cylindrical_surface:
            return {make_surface(brep::Cylinder{frame, sizes[0]}), false, uv_map({degree, 1})};
        case conical_surface:
            return {make_surface(brep::Cone{frame, sizes[0], degree * sizes[1]}), false,
                    uv_map({degree, 1 / std::cos(degree * sizes[1])})};
        case spherical_surface:
            return {make_surface(brep::Sphere{frame, sizes[0]}), false, uv_map(glm::dvec2(degree))};
        default:
            // Its u goes round the tube, and its v against ours.
            return {make_surface(brep::Torus{frame, sizes[0], sizes[1]}),
                    false,
                    {{0, degree, 0, 0}, {-degree, 0, 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 1}}};
    }
}

SurfaceUse Geometry::plain_surface(const Entry& entry, int depth) {
    if (!is_surface(entry)) {
        entry.refuse_as_not("surface");
    }
    if (entry.type >= plane_surface) {
        return analytic_surface(entry);
    }
    Parameters in = parameters(entry);
    const auto next_curve = [&] { return curve(in.entry(), glm::dmat4(1), depth); };
    switch (entry.type) {
        case bounded_plane: {
            const glm::dvec3 normal = in.point();
            const glm::dvec3 origin = in.real() / squared_length(normal) * normal;
            return {make_surface(brep::Plane{brep::Frame::about(origin, normal, {})})};
        }
        case parametric_spline_surface:
            return bicubics_from(entry, in);
        case ruled_surface: {
            std::array rails{next_curve(), next_curve()};
            rails[1] = in.whole() == 1 ? rails[1].reversed() : rails[1];
            return ruled_between(std::move(rails));
        }
        case surface_of_revolution: {
            const TrimmedCurve axis = next_curve();
            const brep::Frame frame =
                brep::Frame::about(axis.along(0), axis.along(1) - axis.along(0), {});
            const TrimmedCurve profile = next_curve();
            const std::array angles{in.real(), in.real()};
            // Its first parameter is the profile's.
            return {make_surface(brep::Revolution{profile, frame.origin, frame.z}),
                    true,
                    {{0, 1, 0, 0}, {1, 0, 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 1}},
                    brep::Window{{angles[0], profile.start()}, {angles[1], profile.end()}}};
        }
        case tabulated_cylinder: {
            const TrimmedCurve profile = next_curve();
            return {make_surface(brep::Extrusion{profile, in.point() - profile.along(0)}), false,
                    uv_map({profile.end() - profile.start(), 1}, {profile.start(), 0}),
                    brep::Window{{profile.start(), 0}, {profile.end(), 1}}};
        }
        case offset_surface: {
            const double distance = in.skip(3).real();
            SurfaceUse use = placed_surface(in.entry(), glm::dmat4(1), depth);
            use.surface = std::make_shared<const brep::Surface>(
                brep::offset_surface(*use.surface, use.is_reversed ? -distance : distance));
            return use;
        }
        default:
            return b_spline_surface_from(entry, in);
    }
}

SurfaceUse Geometry::placed_surface(const Entry& entry, const glm::dmat4& outer, int depth) {
    SurfaceUse use = plain_surface(entry, deeper(entry, depth));
    const glm::dmat4 placement = matrix(entry, outer);
    if (placement == glm::dmat4(1) && use.surface->as<brep::Extrusion>() == nullptr) {
        return use;
    }
    std::optional<brep::PlacedSurface> moved = placed(*use.surface, squared_up(placement));
    if (!moved) {
        fail(ErrorCode::unsupported, "{} is stretched unevenly by its matrix",
             entry.place().text());
    }
    const glm::dvec2& scale = moved->uv_scale;
    if (use.window) {
        const std::array corners{scale * use.window->min, scale * use.window->max};
        use.window = {glm::min(corners[0], corners[1]), glm::max(corners[0], corners[1])};
    }
    return {std::make_shared<const brep::Surface>(std::move(moved->surface)),
            use.is_reversed != (scale.x * scale.y < 0), uv_map(scale) * use.to_uv, use.window};
}

SurfaceUse Geometry::surface(const Entry& entry, const glm::dmat4& outer) {
    const auto known = surfaces_.find(&entry);
    return known != surfaces_.end() && known->second.first == outer
               ? known->second.second
               : surfaces_
                     .insert_or_assign(&entry, std::pair(outer, placed_surface(entry, outer, 0)))
                     .first->second.second;
}

}  // namespace patchloom::cad::iges
