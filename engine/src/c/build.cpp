#include "c/handles.hpp"
#include "core/size_checks.hpp"
#include "patchloom/model/nurbs.hpp"
#include "patchloom/model/solids.hpp"
#include "patchloom/model/sweep.hpp"

using namespace patchloom;
using namespace patchloom::c;

namespace {

const Section& only_section(const patchloom_sections* profile) {
    if (not_null(profile, "profile")->list.size() != 1) {
        fail(ErrorCode::invalid_argument, "`profile` has {} sections, and must have one",
             profile->list.size());
    }
    return profile->list[0];
}

NurbsAxis axis_in(const patchloom_nurbs& surface, int which) {
    const std::uint32_t degree = surface.degrees[which];
    check_degree(degree, "the surface");
    check_count(surface.counts[which], "counts");
    return {degree, numbers_in(surface.knots[which], surface.counts[which] + degree + 1, "knots")};
}

Cage cage_in(const patchloom_cage& given) {
    constexpr std::array rules{BoundaryRule::edge_only, BoundaryRule::edge_and_corner,
                               BoundaryRule::none};
    const std::span sizes = array_in(given.face_sizes, given.face_count, "face_sizes");
    const std::span points = array_in(given.face_points, given.face_point_count, "face_points");
    Cage cage{
        .points = points_in(given.points, given.point_count, "points"),
        .face_sizes = {sizes.begin(), sizes.end()},
        .face_points = {points.begin(), points.end()},
        .scheme = scheme_in(given.scheme, "scheme").value_or(SubdivisionScheme::catmull_clark),
        .boundary = rules.at(choice_in(given.boundary, PATCHLOOM_BOUNDARY_NONE, "boundary"))};
    const std::vector creases =
        numbers_in(given.crease_sharpness, given.crease_count, "crease_sharpness");
    const std::span ends = array_in(given.creases, 2 * creases.size(), "creases");
    for (std::size_t i = 0; i < creases.size(); ++i) {
        cage.creases.push_back({ends[2 * i], ends[2 * i + 1], creases[i]});
    }
    const std::vector corners =
        numbers_in(given.corner_sharpness, given.corner_count, "corner_sharpness");
    const std::span tips = array_in(given.corners, corners.size(), "corners");
    for (std::size_t i = 0; i < corners.size(); ++i) {
        cage.corners.push_back({tips[i], corners[i]});
    }
    return cage;
}

}  // namespace

patchloom_status patchloom_loft(const patchloom_sections* sections,
                                const patchloom_loft_options* options, patchloom_model** made) {
    return make(made, [&](Warnings& warnings) {
        const patchloom_loft_options asked = options_in(options);
        check_flags(asked.reserved, 0, "reserved");
        return warnings.take(
            loft(not_null(sections, "sections")->list,
                 {.method = choice_in(asked.method, LoftMethod::global, "method"),
                  .profile = choice_in(asked.profile, LoftProfile::polygon, "profile"),
                  .match = choice_in(asked.match, LoftMatch::polar, "match"),
                  .solid = asked.solid != 0,
                  .closed = asked.closed != 0,
                  .start = {direction_in(asked.start_direction, "start_direction")},
                  .end = {direction_in(asked.end_direction, "end_direction")}}));
    });
}

patchloom_status patchloom_sweep(const patchloom_sections* profiles, const patchloom_curve* path,
                                 const patchloom_sweep_options* options, patchloom_model** made) {
    return make(made, [&](Warnings& warnings) {
        const patchloom_sweep_options asked = options_in(options);
        SweepOptions own{.frame = choice_in(asked.frame, SweepFrame::upright, "frame"),
                         .up = direction_in(asked.up, "up"),
                         .twist = number_in(asked.twist, "twist"),
                         .scales = numbers_in(asked.scales, asked.scale_count, "scales"),
                         .solid = asked.solid != 0};
        if (asked.rail != nullptr) {
            own.rail = asked.rail->curve;
        }
        return warnings.take(
            sweep(not_null(profiles, "profiles")->list, not_null(path, "path")->curve, own));
    });
}

patchloom_status patchloom_extrude(const patchloom_sections* profile, const double vector[3],
                                   int32_t solid, patchloom_model** made) {
    return make(made, [&](Warnings& warnings) {
        return warnings.take(
            extrude(only_section(profile), point_in(vector, "vector"), solid != 0));
    });
}

patchloom_status patchloom_revolve(const patchloom_sections* profile, const double origin[3],
                                   const double axis[3], double degrees, int32_t solid,
                                   patchloom_model** made) {
    return make(made, [&](Warnings& warnings) {
        return warnings.take(
            revolve(only_section(profile), {point_in(origin, "origin"), point_in(axis, "axis"),
                                            number_in(degrees, "degrees"), solid != 0}));
    });
}

patchloom_status patchloom_bezier_patches(const double* points, const double* weights, size_t count,
                                          uint32_t degree_u, uint32_t degree_v,
                                          patchloom_model** made) {
    return make(made, [&](Warnings& warnings) {
        check_degree(degree_u, "each patch");
        check_degree(degree_v, "each patch");
        check_count(count, "points");
        const std::size_t total = count * (degree_u + 1) * (degree_v + 1);
        return bindings::bezier_model(points_in(points, total, "points"),
                                      weights_in(weights, total), degree_u, degree_v, warnings);
    });
}

patchloom_status patchloom_nurbs_surface(const patchloom_nurbs* surface, patchloom_model** made) {
    return make(made, [&](Warnings& warnings) {
        const patchloom_nurbs given = struct_in(surface, "surface");
        const std::size_t count = given.counts[0] * given.counts[1];
        const NurbsSurface own{axis_in(given, 0), axis_in(given, 1),
                               points_in(given.points, count, "points"),
                               weights_in(given.weights, count)};
        return warnings.take(nurbs_patches({&own, 1}));
    });
}

patchloom_status patchloom_subdivide(const patchloom_cage* cage, patchloom_model** made) {
    return make(made, [&](Warnings& warnings) {
        const patchloom_cage given = struct_in(cage, "cage");
        return warnings.take(
            subdivision_patches(cage_in(given), {number_in(given.tolerance, "tolerance")}));
    });
}

patchloom_status patchloom_box(const double min[3], const double max[3], patchloom_model** made) {
    return make(made, [&](Warnings& warnings) {
        return warnings.take(solids::box(point_in(min, "min"), point_in(max, "max")));
    });
}

patchloom_status patchloom_sphere(const double centre[3], double radius, patchloom_model** made) {
    return make(made, [&](Warnings& warnings) {
        return warnings.take(
            solids::sphere(point_in(centre, "centre"), number_in(radius, "radius")));
    });
}

patchloom_status patchloom_cone(const double base[3], const double top[3], double base_radius,
                                double top_radius, patchloom_model** made) {
    return make(made, [&](Warnings& warnings) {
        return warnings.take(solids::cone(point_in(base, "base"), point_in(top, "top"),
                                          number_in(base_radius, "base_radius"),
                                          number_in(top_radius, "top_radius")));
    });
}

patchloom_status patchloom_torus(const double centre[3], const double axis[3], double radius,
                                 double tube_radius, patchloom_model** made) {
    return make(made, [&](Warnings& warnings) {
        return warnings.take(solids::torus(point_in(centre, "centre"), point_in(axis, "axis"),
                                           number_in(radius, "radius"),
                                           number_in(tube_radius, "tube_radius")));
    });
}

patchloom_status patchloom_combine(int32_t operation, const patchloom_model* const* operands,
                                   size_t count, patchloom_model** made) {
    return make(made, [&](Warnings& warnings) {
        return bindings::combined(choice_in(operation, cad::Operation::subtract, "operation"),
                                  models_in(operands, count, "operands"), warnings);
    });
}

patchloom_status patchloom_thicken(const patchloom_model* model, double thickness, int32_t side,
                                   const double* open, size_t open_count, patchloom_model** made) {
    return make(made, [&](Warnings& warnings) {
        return bindings::thickened(
            model_in(model),
            {number_in(thickness, "thickness"), choice_in(side, cad::WallSide::both, "side"),
             points_in(open, open_count, "open")},
            warnings);
    });
}
