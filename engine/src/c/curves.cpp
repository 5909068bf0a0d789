// Curves, and the sections that are made of points and curves.
#include "c/handles.hpp"
#include "core/size_checks.hpp"
#include "patchloom/io/read.hpp"
#include "patchloom/spline/interpolate.hpp"
#include "patchloom/spline/nurbs_curve.hpp"

using namespace patchloom;
using namespace patchloom::c;

patchloom_status patchloom_curve_polyline(const double* points, size_t count, int32_t closed,
                                          patchloom_curve** made) {
    return make(made, [&](Warnings& warnings) {
        return warnings.take(polyline(points_in(points, count, "points"), closed != 0));
    });
}

patchloom_status patchloom_curve_interpolate(const double* points, size_t count, int32_t closed,
                                             patchloom_curve** made) {
    return make(made, [&](Warnings& warnings) {
        return warnings.take(
            interpolate(points_in(points, count, "points"), {.periodic = closed != 0}));
    });
}

patchloom_status patchloom_curve_nurbs(const double* points, const double* weights, size_t count,
                                       uint32_t degree, const double* knots,
                                       patchloom_curve** made) {
    return make(made, [&](Warnings& warnings) {
        check_degree(degree, "the curve");
        check_count(count, "points");
        NurbsCurve curve;
        curve.axis = {degree, numbers_in(knots, count + degree + 1, "knots")};
        curve.points = points_in(points, count, "points");
        curve.weights = weights_in(weights, count);
        return warnings.take(nurbs_curve(curve));
    });
}

patchloom_status patchloom_curve_arc(const double centre[3], const double axis[3],
                                     const double start[3], double degrees,
                                     patchloom_curve** made) {
    return make(made, [&](Warnings& warnings) {
        return warnings.take(arc(point_in(centre, "centre"), point_in(axis, "axis"),
                                 point_in(start, "start"), number_in(degrees, "degrees")));
    });
}

patchloom_status patchloom_curve_helix(double radius, double pitch, double turns,
                                       patchloom_curve** made) {
    return make(made, [&](Warnings& warnings) {
        return warnings.take(helix(
            {number_in(radius, "radius"), number_in(pitch, "pitch"), number_in(turns, "turns")}));
    });
}

void patchloom_curve_destroy(patchloom_curve* curve) {
    delete curve;
}

patchloom_status patchloom_sections_create(patchloom_sections** made) {
    return make(made, [](Warnings&) { return std::vector<Section>(); });
}

patchloom_status patchloom_sections_read(const char* path, patchloom_sections** made) {
    return make(made,
                [&](Warnings& warnings) { return warnings.take(read_sections(path_in(path))); });
}

patchloom_status patchloom_sections_add_points(patchloom_sections* sections, const double* points,
                                               size_t count) {
    return call([&](Warnings&) {
        not_null(sections, "sections")->list.push_back({points_in(points, count, "points")});
    });
}

patchloom_status patchloom_sections_add_curve(patchloom_sections* sections,
                                              const patchloom_curve* curve) {
    return call([&](Warnings&) {
        not_null(sections, "sections")
            ->list.push_back({.curves = {not_null(curve, "curve")->curve}});
    });
}

patchloom_status patchloom_sections_add_hole(patchloom_sections* sections, const double* points,
                                             size_t count) {
    return call([&](Warnings&) {
        if (not_null(sections, "sections")->list.empty()) {
            fail(ErrorCode::invalid_argument, "there is no section yet for the hole to be in");
        }
        sections->list.back().holes.push_back(points_in(points, count, "points"));
    });
}

void patchloom_sections_destroy(patchloom_sections* sections) {
    delete sections;
}
