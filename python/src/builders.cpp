// Curves, and the models that are built from arrays and curves.
#include "module.hpp"
#include "patchloom/io/read.hpp"
#include "patchloom/model/nurbs.hpp"
#include "patchloom/model/solids.hpp"
#include "patchloom/model/sweep.hpp"
#include "patchloom/spline/interpolate.hpp"
#include "support/loft_job.hpp"

namespace patchloom::python {
namespace {

using Numbers = ArrayIn<double, -1>;
using Indices = ArrayIn<std::uint32_t, -1>;

/// Its name, its loops of points with the outline first, and its curves.
using SectionIn = std::tuple<std::string, std::vector<PointsIn>, std::vector<Curve>>;
using SectionOut = std::pair<nb::str, std::vector<ArrayOut<double>>>;

Section section_in(const SectionIn& given) {
    const auto& [name, loops, curves] = given;
    Section section{.name = name, .curves = curves};
    for (const PointsIn& loop : loops) {
        (&loop == loops.data() ? section.points : section.holes.emplace_back()) =
            copy_of(points_in(loop));
    }
    return section;
}

std::vector<Section> sections_in(const std::vector<SectionIn>& given) {
    std::vector<Section> sections;
    std::ranges::transform(given, std::back_inserter(sections), section_in);
    return sections;
}

std::vector<SectionOut> sections_in_file(const std::filesystem::path& path) {
    std::vector<SectionOut> all;
    for (Section& section :
         call([&](Warnings& warnings) { return warnings.take(read_sections(path)); })) {
        auto& loops = all.emplace_back(text_out(section.name), 0).second;
        loops.push_back(array_of(std::move(section.points)));
        for (std::vector<glm::dvec3>& hole : section.holes) {
            loops.push_back(array_of(std::move(hole)));
        }
    }
    return all;
}

template <class Make>
Curve made_curve(const Make& make) {
    return call([&](Warnings& warnings) { return warnings.take(make()); });
}

template <class Make>
Assembly made_model(const Make& make) {
    return call([&](Warnings& warnings) { return bindings::model_of(warnings.take(make())); });
}

void bind_curves(nb::module_& module) {
    nb::class_<Curve>(module, "Curve")
        .def("range", [](const Curve& curve) { return std::pair(curve.start(), curve.end()); })
        .def("is_closed", &Curve::is_closed)
        .def("at",
             [](const Curve& curve, const Numbers& parameters) {
                 return array_of(call([&](Warnings&) {
                     std::vector<glm::dvec3> points(parameters.size());
                     std::transform(parameters.data(), parameters.data() + points.size(),
                                    points.begin(), [&](double t) { return curve.at(t); });
                     return points;
                 }));
             })
        .def("pickled", [](const Curve& curve) { return pickle_of(curve); });
    module.def("unpickled_curve",
               [](const nb::bytes& bytes) { return unpickle(bytes, bindings::unpickled_curve); });
    module.def("polyline", [](const PointsIn& points, bool closed) {
        return made_curve([&] { return polyline(points_in(points), closed); });
    });
    module.def("interpolate", [](const PointsIn& points, bool closed) {
        return made_curve([&] { return interpolate(points_in(points), {.periodic = closed}); });
    });
    module.def("nurbs_curve", [](const PointsIn& points, const Numbers& weights,
                                 std::uint32_t degree, const Numbers& knots) {
        return made_curve([&] {
            return nurbs_curve(
                {{degree, copy_of(knots)}, copy_of(points_in(points)), copy_of(weights)});
        });
    });
    module.def("circle", [](const Triple& centre, const Triple& normal, double radius) {
        return made_curve([&] { return circle(point_in(centre), point_in(normal), radius); });
    });
    module.def(
        "arc", [](const Triple& centre, const Triple& axis, const Triple& start, double degrees) {
            return made_curve(
                [&] { return arc(point_in(centre), point_in(axis), point_in(start), degrees); });
        });
    module.def("helix", [](double radius, double pitch, double turns) {
        return made_curve([&] { return helix({radius, pitch, turns}); });
    });
    module.def("chain", [](const std::vector<Curve>& curves) {
        return made_curve([&] { return chained(curves); });
    });
}

void bind_lofts_and_sweeps(nb::module_& module) {
    using namespace nb::literals;
    bind_choice<LoftMethod>(module, "LoftMethod", demo::method_names);
    bind_choice<LoftProfile>(module, "LoftProfile", demo::profile_names);
    bind_choice<LoftMatch>(module, "LoftMatch", demo::match_names);
    bind_choice<SweepFrame>(module, "SweepFrame",
                            std::array{"rotation_minimising", "frenet", "fixed", "upright"});
    module.def("read_sections", sections_in_file);
    module.def(
        "loft",
        [](const std::vector<SectionIn>& sections, LoftMethod method, LoftProfile profile,
           LoftMatch match, bool solid, bool closed, const std::optional<Triple>& start,
           const std::optional<Triple>& end) {
            return made_model([&] {
                return loft(
                    sections_in(sections),
                    {method, profile, match, solid, closed, {point_in(start)}, {point_in(end)}});
            });
        },
        "sections"_a, "method"_a, "profile"_a, "match"_a, "solid"_a, "closed"_a, "start"_a.none(),
        "end"_a.none());
    module.def(
        "sweep",
        [](const std::vector<SectionIn>& profiles, const Curve& path, SweepFrame frame,
           const std::optional<Triple>& up, double twist, const Numbers& scales, bool solid,
           const std::optional<Curve>& rail) {
            return made_model([&] {
                return sweep(sections_in(profiles), path,
                             {.frame = frame,
                              .up = point_in(up),
                              .twist = twist,
                              .scales = copy_of(scales),
                              .solid = solid,
                              .rail = rail});
            });
        },
        "profiles"_a, "path"_a, "frame"_a, "up"_a.none(), "twist"_a, "scales"_a, "solid"_a,
        "rail"_a.none());
    module.def("extrude", [](const SectionIn& profile, const Triple& vector, bool solid) {
        return made_model([&] { return extrude(section_in(profile), point_in(vector), solid); });
    });
    module.def("revolve", [](const SectionIn& profile, const Triple& origin, const Triple& axis,
                             double degrees, bool solid) {
        return made_model([&] {
            return revolve(section_in(profile), {point_in(origin), point_in(axis), degrees, solid});
        });
    });
}

using CreasesIn = std::vector<std::tuple<std::uint32_t, std::uint32_t, double>>;
using CornersIn = std::vector<std::pair<std::uint32_t, double>>;

Assembly subdivided(const PointsIn& points, const Indices& face_sizes, const Indices& face_points,
                    const CreasesIn& creases, const CornersIn& corners, SubdivisionScheme scheme,
                    BoundaryRule boundary, double tolerance) {
    return made_model([&] {
        Cage cage{.points = copy_of(points_in(points)),
                  .face_sizes = copy_of(face_sizes),
                  .face_points = copy_of(face_points),
                  .scheme = scheme,
                  .boundary = boundary};
        for (const auto& [from, to, sharpness] : creases) {
            cage.creases.push_back({from, to, sharpness});
        }
        for (const auto& [point, sharpness] : corners) {
            cage.corners.push_back({point, sharpness});
        }
        return subdivision_patches(cage, {tolerance});
    });
}

void bind_nets_and_solids(nb::module_& module) {
    bind_choice<BoundaryRule>(module, "BoundaryRule",
                              std::array{"none", "edge_only", "edge_and_corner"});
    module.def("subdivide", subdivided);
    module.def("bezier_patches", [](const PointsIn& points, const Numbers& weights,
                                    std::uint32_t degree_u, std::uint32_t degree_v) {
        return call([&](Warnings& warnings) {
            return bindings::bezier_model(points_in(points), {weights.data(), weights.size()},
                                          degree_u, degree_v, warnings);
        });
    });
    module.def("nurbs_surface",
               [](const PointsIn& points, const Numbers& weights, std::uint32_t degree_u,
                  const Numbers& knots_u, std::uint32_t degree_v, const Numbers& knots_v) {
                   return made_model([&] {
                       const NurbsSurface surface{{degree_u, copy_of(knots_u)},
                                                  {degree_v, copy_of(knots_v)},
                                                  copy_of(points_in(points)),
                                                  copy_of(weights)};
                       return nurbs_patches({&surface, 1});
                   });
               });
    module.def("box", [](const Triple& min, const Triple& max) {
        return made_model([&] { return solids::box(point_in(min), point_in(max)); });
    });
    module.def("sphere", [](const Triple& centre, double radius) {
        return made_model([&] { return solids::sphere(point_in(centre), radius); });
    });
    module.def("cylinder", [](const Triple& base, const Triple& top, double radius) {
        return made_model([&] { return solids::cylinder(point_in(base), point_in(top), radius); });
    });
    module.def("cone",
               [](const Triple& base, const Triple& top, double base_radius, double top_radius) {
                   return made_model([&] {
                       return solids::cone(point_in(base), point_in(top), base_radius, top_radius);
                   });
               });
    module.def("torus",
               [](const Triple& centre, const Triple& axis, double radius, double tube_radius) {
                   return made_model([&] {
                       return solids::torus(point_in(centre), point_in(axis), radius, tube_radius);
                   });
               });
}

}  // namespace

void bind_builders(nb::module_& module) {
    bind_curves(module);
    bind_lofts_and_sweeps(module);
    bind_nets_and_solids(module);
}

}  // namespace patchloom::python
