#pragma once

#include "model/sweep/path_frames.hpp"

namespace patchloom::sweeping {

/// Whether they are all drawn in the xy plane. Fails if there are none.
bool are_in_xy_plane(std::span<const Section> profiles);

/// Profiles that are left where they were drawn, in the axes of the path beside them.
struct PlacedProfiles {
    std::vector<Section> profiles;
    std::vector<double> places;  ///< Shares of the path's length.
};

/// The path is measured from `origin`, and the profiles are not. Without `places`, each is at an
/// end of the path that lies in its plane, or else at the nearest point.
PlacedProfiles in_path_axes(std::span<const Section> profiles, std::span<const double> places,
                            const Curve& path, const glm::dvec3& origin, const PathFrames& frames);

}  // namespace patchloom::sweeping
