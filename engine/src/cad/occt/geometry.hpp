// Open CASCADE's curves and surfaces as NURBS.
#pragma once

#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>

#include "patchloom/model/nurbs.hpp"

namespace patchloom::cad {

/// A rational arc does not turn evenly, so its parameter is the angle only at its knots.
struct Pace {
    double from = 0;
    double step = 0;  ///< Between knots; 0 if the parameter is the same throughout.

    [[nodiscard]] double ours(double theirs) const;
    [[nodiscard]] double theirs(double ours) const;
};

struct PacedCurve {
    NurbsCurve curve;
    Pace pace{};
};

struct PacedSurface {
    NurbsSurface surface;
    Pace u{};
    Pace v{};
};

/// Exact, but for hyperbolas and offsets, which are fitted within `tolerance`.
PacedCurve nurbs_of(Handle(Geom_Curve) curve, double from, double to, double tolerance);
PacedSurface nurbs_of(Handle(Geom_Surface) surface, Domain& range, double tolerance);

}  // namespace patchloom::cad
