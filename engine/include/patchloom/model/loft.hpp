// Surfaces through cross-sections. docs/lofts.md explains each choice, with pictures.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "patchloom/patch/deformable.hpp"
#include "patchloom/spline/curve.hpp"

namespace patchloom {

/// One outline, or several loops. Which loops are holes is found from how they nest.
struct Section {
    std::vector<glm::dvec3> points{};  ///< A loop if the last repeats the first.
    std::string name{};  ///< For messages. A section without one is called by its number, from 1.
    std::vector<std::vector<glm::dvec3>> holes{};  ///< More loops.
    std::vector<Curve> curves{};  ///< More outlines, or the only ones. They are kept exactly.
};

/// How the surface runs from section to section.
enum class LoftMethod {
    spline,     ///< Cubic, and C².
    ruled,      ///< In straight lines.
    monotone,   ///< Cubic and C¹, and never past the two sections that it is between.
    quadratic,  ///< C¹. It rings after a kink, and warns if it does.
    global,     ///< One polynomial through up to nine sections; with more, or closed, a spline.
};

/// How a section's points are joined.
enum class LoftProfile {
    automatic,  ///< By a spline that keeps corners.
    smooth,     ///< By a spline.
    polygon,    ///< By lines.
};

/// How places on one section are paired with those on the next.
enum class LoftMatch {
    automatic,  ///< For least twist, corner to corner, however the points were listed.
    index,      ///< As listed.
    polar,      ///< By their angle about the centroid, unless the counts of corners agree.
};

/// Joins a point of one section's first outline to a point of the next's. All count from 0. A
/// curve's points are its breaks.
struct PointPair {
    std::size_t section = 0;
    std::size_t point = 0;
    std::size_t next_point = 0;
};

struct LoftEnd {
    /// The way that the loft runs there, from first section to last. An end that is a point or a
    /// line is instead rounded off, to face this way.
    std::optional<glm::dvec3> direction{};
    double weight = 1;  ///< The greater, the longer the surface keeps to that.

    /// In place of a direction: a shape that the section lies on. The loft runs on from its faces
    /// with no crease. On the rim of a solid, that is from the wall and not from the cap. It is
    /// only read during the call.
    const PatchSet* tangent_to = nullptr;

    [[nodiscard]] bool is_steered() const { return direction || tangent_to != nullptr; }
};

struct LoftOptions {
    LoftMethod method = LoftMethod::spline;
    LoftProfile profile = LoftProfile::automatic;
    LoftMatch match = LoftMatch::automatic;
    bool solid = false;   ///< Every section is a loop, and the ends are capped.
    bool closed = false;  ///< The first section follows the last.
    LoftEnd start{};
    LoftEnd end{};
    std::vector<PointPair> pairs{};  ///< Between sections that have any, they replace the search.
    bool find_crossings = true;      ///< Whether to warn if the loft passes through itself.
};

/// The surface through every section, with u along the sections and v across them, each from 0
/// to 1. Each wall is a face, and so is each patch of a cap. Loops face outward. Needs two sections
/// or more, all open or all loops, except that the first and the last may be a point or a line.
PATCHLOOM_API Result<PatchSet> loft(std::span<const Section> sections,
                                    const LoftOptions& options = {});

/// The same, following each section's points and then its holes'. Its corners, matching, spacing
/// and caps stay as they are at rest. It takes no curves, no end directions and no monotone method,
/// which are not linear in the points.
PATCHLOOM_API Result<Deformable> deformable_loft(std::span<const Section> sections,
                                                 const LoftOptions& options = {});

/// The curve that a loft would pass through a section's points.
PATCHLOOM_API Result<Curve> profile_curve(std::span<const glm::dvec3> points,
                                          LoftProfile profile = LoftProfile::automatic,
                                          bool closed = false);

/// The C¹ surface of biquadratic patches through every point, with u along the sections and v
/// across them, each from 0 to 1. Needs two sections or more, each one list of points.
///
/// Shorter sections are first resampled to the longest's count: two points are a line, and one is
/// an apex. Warns if that changes a section's shape, and if the surface rings: this spline carries
/// a kink, or noise, undamped to the far end.
PATCHLOOM_API Result<PatchSet> quadratic_loft(std::span<const Section> sections);

/// The same, following the points of one section after another.
PATCHLOOM_API Result<Deformable> deformable_quadratic_loft(std::span<const Section> sections,
                                                           const DeformOptions& options = {});

}  // namespace patchloom
