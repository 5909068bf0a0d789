#include "cad/step/geometry.hpp"

namespace patchloom::cad::step {

SurfaceUse Geometry::elementary_surface(const Entity& entity) {
    const brep::Frame axes = frame(entity.as(Type::elementary_surface).reference());
    const double length = units_.length;
    const double angle = units_.angle;
    if (entity.is(Type::plane)) {
        return {make_surface(brep::Plane{axes}), false, glm::dvec2(length)};
    }
    if (entity.is(Type::conical_surface)) {
        Cursor in = entity.as(Type::conical_surface);
        const double radius = length * in.real();
        const double slant = angle * in.real();
        if (std::abs(slant) < 1e-12) {
            return {make_surface(brep::Cylinder{axes, radius}), false, {angle, length}};
        }
        return {make_surface(brep::Cone{axes, radius, slant}),
                false,
                {angle, length / std::cos(slant)}};
    }
    const auto radius_from = [&](Cursor& in) {
        const double radius = length * in.real();
        if (!(radius > 0)) {
            fail(ErrorCode::invalid_input, "{} has a radius of {}", entity.place().text(), radius);
        }
        return radius;
    };
    if (entity.is(Type::toroidal_surface)) {
        Cursor in = entity.as(Type::toroidal_surface);
        const double major = length * in.real();
        const bool is_lemon = entity.is(Type::degenerate_toroidal_surface) &&
                              !entity.as(Type::degenerate_toroidal_surface).logical();
        return {make_surface(brep::Torus{axes, is_lemon ? -major : major, radius_from(in)}), false,
                glm::dvec2(angle)};
    }
    if (entity.is(Type::spherical_surface)) {
        Cursor in = entity.as(Type::spherical_surface);
        return {make_surface(brep::Sphere{axes, radius_from(in)}), false, glm::dvec2(angle)};
    }
    Cursor in = entity.as(Type::cylindrical_surface);
    return {make_surface(brep::Cylinder{axes, radius_from(in)}), false, {angle, length}};
}

SurfaceUse Geometry::swept_surface(const Entity& entity) {
    const Id swept = entity.as(Type::swept_surface).reference();
    TrimmedCurve profile = curve(swept);
    if (entity.is(Type::surface_of_revolution)) {
        const brep::Frame axes = frame(entity.as(Type::surface_of_revolution).reference());
        return {make_surface(brep::Revolution{std::move(profile), axes.origin, axes.z}),
                false,
                {units_.angle, parameter_scale(swept)}};
    }
    const glm::dvec3 way = vector(entity.as(Type::surface_of_linear_extrusion).reference());
    if (way == glm::dvec3(0)) {
        entity.refuse("has a direction of no length");
    }
    return {make_surface(brep::Extrusion{std::move(profile), glm::normalize(way)}),
            false,
            {parameter_scale(swept), glm::length(way)}};
}

SurfaceUse Geometry::b_spline_surface(const Entity& entity) {
    Cursor in = entity.as(Type::b_spline_surface);
    const std::array degrees{in.whole(), in.whole()};
    std::size_t columns = 0;
    // The file's v runs fastest.
    const auto read_grid = [&]<class Item>(std::vector<Item>& grid, const auto& read) {
        std::vector<Item> items;
        columns = 0;
        in.list([&] {
            const std::size_t before = items.size();
            in.list([&] { items.push_back(read()); });
            if (items.size() != ++columns * (items.size() - before)) {
                entity.refuse("has rows of unlike lengths");
            }
        });
        grid.resize(items.size());
        for (std::size_t k = 0, rows = items.size() / std::max<std::size_t>(columns, 1);
             k < items.size(); ++k) {
            grid[k % rows * columns + k / rows] = items[k];
        }
    };
    NurbsSurface spline;
    read_grid(spline.points, [&] { return point(in.reference()); });
    const KnotForm form = entity.is(Type::b_spline_surface_with_knots) ? KnotForm::listed
                          : entity.is(Type::bezier_surface)            ? KnotForm::bezier
                          : entity.is(Type::uniform_surface)           ? KnotForm::uniform
                                                                       : KnotForm::quasi_uniform;
    std::array<std::vector<double>, 4> knots;
    if (form == KnotForm::listed) {
        in = entity.as(Type::b_spline_surface_with_knots);
        knots = {in.reals(), in.reals(), in.reals(), in.reals()};
    }
    spline.u = knot_axis(entity, form, degrees[0], columns, knots[0], knots[2]);
    spline.v =
        knot_axis(entity, form, degrees[1], spline.points.size() / columns, knots[1], knots[3]);
    if (entity.is(Type::rational_b_spline_surface)) {
        in = entity.as(Type::rational_b_spline_surface);
        read_grid(spline.weights, [&] { return in.real(); });
    }
    return {brep::make_surface(std::move(spline))};
}

SurfaceUse Geometry::read_surface(const Entity& entity) {
    if (entity.is(Type::swept_surface)) {
        return swept_surface(entity);
    }
    if (entity.is(Type::b_spline_surface)) {
        return b_spline_surface(entity);
    }
    if (entity.is(Type::curve_bounded_surface)) {
        return surface(entity.as(Type::curve_bounded_surface).reference());
    }
    if (entity.is(Type::rectangular_trimmed_surface)) {
        Cursor in = entity.as(Type::rectangular_trimmed_surface);
        SurfaceUse use = surface(in.reference());
        const std::array limits{in.real(), in.real(), in.real(), in.real()};
        const glm::dvec2 first = use.uv_scale * glm::dvec2(limits[0], limits[2]);
        const glm::dvec2 second = use.uv_scale * glm::dvec2(limits[1], limits[3]);
        use.window = {glm::min(first, second), glm::max(first, second)};
        use.is_reversed ^= in.logical() != in.logical();
        return use;
    }
    if (entity.is(Type::offset_surface)) {
        Cursor in = entity.as(Type::offset_surface);
        SurfaceUse use = surface(in.reference());
        const double distance = (use.is_reversed ? -1 : 1) * units_.length * in.real();
        use.surface = std::make_shared<const brep::Surface>(offset_surface(*use.surface, distance));
        return use;
    }
    if (entity.is(Type::surface_replica)) {
        Cursor in = entity.as(Type::surface_replica);
        const SurfaceUse original = surface(in.reference());
        if (const auto moved = placed(*original.surface, matrix(in.reference()))) {
            return {std::make_shared<const brep::Surface>(moved->surface),
                    original.is_reversed != (moved->uv_scale.x * moved->uv_scale.y < 0),
                    original.uv_scale * moved->uv_scale};
        }
    }
    if (entity.is(Type::surface) || !entity.is_known()) {
        entity.refuse_as_unknown();
    }
    entity.refuse_as_not("surface");
}

SurfaceUse Geometry::surface(Id id) {
    if (const auto known = surfaces_.find(id); known != surfaces_.end()) {
        return known->second;
    }
    const Entity entity = (*this)[id];
    if (entity.is(Type::elementary_surface)) {
        return elementary_surface(entity);
    }
    const Depth depth(*this, entity);
    return surfaces_.emplace(id, read_surface(entity)).first->second;
}

}  // namespace patchloom::cad::step
