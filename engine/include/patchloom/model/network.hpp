// Surfaces through curves that meet. docs/surfaces.md has pictures. Polynomial curves give the
// exact surface; others are fitted, to 1e-7 of its size.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "patchloom/model/loft.hpp"
#include "patchloom/spline/nurbs_curve.hpp"

namespace patchloom {

struct NamedCurve {
    Curve curve;
    std::string name{};  ///< For messages. One without is called by its number, from 1.
};

enum class CoonsBlend {
    bilinear,
    smooth,   ///< Neighbours whose sides run on smoothly at the corners are smooth all along.
    bicubic,  ///< With given derivatives across the sides, and twists.
};

struct CoonsOptions {
    CoonsBlend blend = CoonsBlend::bilinear;

    /// For the bicubic blend, none or one for each side: the derivative into the patch, as a curve
    /// of vectors that runs the same way as the side. One that is missing follows from the corners.
    std::vector<std::optional<Curve>> inward{};

    /// For the bicubic blend: Suv at the start of the first side, at its end, and on round. By
    /// default they follow from the derivatives, or else are Adini's.
    std::optional<std::array<glm::dvec3, 4>> twists{};
};

/// Fills three or four sides, in any order and direction. u runs along the first.
PATCHLOOM_API Result<PatchSet> coons(std::span<const NamedCurve> sides,
                                     const CoonsOptions& options = {});

/// The same, following the points of one side after another. The sides have no weights. Where two
/// of them meet, the corner follows the one that starts there on the way round.
PATCHLOOM_API Result<Deformable> deformable_coons(std::span<const NurbsCurve> sides,
                                                  CoonsBlend blend = CoonsBlend::bilinear,
                                                  const DeformOptions& options = {});

/// The surface through a network in which every profile meets every guide once, with u along the
/// profiles. They come in any order and direction, and what lies beyond the outermost is left out.
/// A closed family is smooth all round, and an outermost profile or guide may be a point. A solid
/// needs closed profiles.
PATCHLOOM_API Result<PatchSet> gordon(std::span<const NamedCurve> profiles,
                                      std::span<const NamedCurve> guides, bool solid = false);

struct GuidedLoftOptions {
    LoftProfile profile = LoftProfile::automatic;
    bool solid = false;
};

/// A spline loft of whole sections, each one outline, drawn to one guide or more that meet them
/// all.
PATCHLOOM_API Result<PatchSet> guided_loft(std::span<const Section> sections,
                                           std::span<const NamedCurve> guides,
                                           const GuidedLoftOptions& options = {});

}  // namespace patchloom
