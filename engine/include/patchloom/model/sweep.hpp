// Surfaces that a moving profile leaves behind. docs/surfaces.md has pictures.
//
// A profile is a Section: an outline, perhaps with holes. u runs along it and v the way it moves.
// A solid has its profile closed and its ends capped. Loops face outward.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "patchloom/model/loft.hpp"

namespace patchloom {

/// Exact.
PATCHLOOM_API Result<PatchSet> extrude(const Section& profile, const glm::dvec3& vector,
                                       bool solid = false);

/// The same, following the profile's points, then its holes', and last the vector. It takes no
/// curves.
PATCHLOOM_API Result<Deformable> deformable_extrusion(const Section& profile,
                                                      const glm::dvec3& vector, bool solid = false);

struct RevolveOptions {
    glm::dvec3 origin{0};  ///< A point on the axis.
    glm::dvec3 axis{0, 0, 1};
    double degrees = 360;  ///< Anticlockwise if the axis points at you; up to 360 either way.
    bool solid = false;    ///< An open profile is closed through the axis.
};

/// Exact. The profile may touch the axis or run along it; a solid's may not cross it.
PATCHLOOM_API Result<PatchSet> revolve(const Section& profile, const RevolveOptions& options = {});

/// How a profile turns as it follows a path.
enum class SweepFrame {
    rotation_minimising,  ///< Never about the path.
    frenet,               ///< With x toward the bend. It does not flip where the bend does.
    fixed,                ///< Not at all.
    upright,              ///< Only about `up`, so that y always points that way.
};

struct SweepOptions {
    SweepFrame frame = SweepFrame::rotation_minimising;

    /// Where y points at the start. By default the profile takes the least turn from z to the path,
    /// and an upright one has y along z.
    std::optional<glm::dvec3> up{};

    double twist = 0;  ///< In degrees, over the whole path.

    /// Factors at even steps of the path's length, joined without overshoot. Round a closed path
    /// the last leads back to the first.
    std::vector<double> scales{};

    /// For each profile, its share of the path's length. By default they are evenly spaced.
    std::vector<double> places{};

    bool solid = false;

    /// The profiles stay where they are drawn, even if that is in the xy plane.
    bool in_place = false;

    /// A second curve, at which x points. Both are followed at the same share of their lengths. It
    /// takes the place of `frame` and `up`, and the path must have no corner.
    std::optional<Curve> rail{};

    bool find_crossings = true;  ///< Whether to warn if distant stretches run into each other.
};

/// Profiles that lie in the xy plane are moved to the path, which their origin follows. Any others
/// stay where they are drawn, and are carried along from there. Corners are mitred, and a closed
/// path closes without a jump. Warns if it passes through itself. The surface is fitted, to 1e-7 of
/// its size.
PATCHLOOM_API Result<PatchSet> sweep(std::span<const Section> profiles, const Curve& path,
                                     const SweepOptions& options = {});

}  // namespace patchloom
