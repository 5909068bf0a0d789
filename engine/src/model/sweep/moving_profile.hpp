#pragma once

#include "model/loft/wall.hpp"
#include "spline/extent.hpp"
#include "spline/fitter.hpp"

namespace patchloom::sweeping {

Extent extent_of(const Section& section);
Section transformed(Section section, const glm::dmat4& matrix);
Section moved_by(Section section, const glm::dvec3& step);

/// Profiles cut into spans that correspond, and facing outward if they move along `travel`.
class MovingProfile {
public:
    MovingProfile(std::span<const Section> profiles, const glm::dvec3& travel, bool solid,
                  bool has_caps);

    /// They are its first faces.
    [[nodiscard]] std::size_t wall_count() const { return walls_.size(); }

    /// Every span's control points, of one of the profiles.
    [[nodiscard]] BezierCurve row(std::size_t profile) const;

    /// The least that the curves of such a row reach along a direction.
    [[nodiscard]] double least_along(const BezierCurve& row, const glm::dvec3& way) const;

    /// The patches through pieces whose rows are laid out like those, and then any caps.
    [[nodiscard]] std::vector<BezierPatch> surface(std::span<const FittedPiece> pieces,
                                                   std::vector<std::string>& warnings) const;

private:
    void add_caps(const BezierCurve& first, const BezierCurve& last,
                  std::vector<BezierPatch>& patches, std::vector<std::string>& warnings) const;

    std::vector<lofting::Wall> walls_;
    bool has_caps_;
};

/// With warnings from the making of the patches.
Result<PatchSet> joined_with(std::span<const BezierPatch> patches, double reach,
                             std::vector<std::string> warnings);

}  // namespace patchloom::sweeping
