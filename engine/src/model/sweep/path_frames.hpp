#pragma once

#include <glm/mat3x3.hpp>

#include "patchloom/model/sweep.hpp"
#include "patchloom/spline/measure.hpp"

namespace patchloom::sweeping {

/// Where a profile's axes point, as a smooth function along each span of a path.
class PathFrames {
public:
    /// The path's breaks count its spans. It is measured from `origin`, and the rail is not.
    PathFrames(const Curve& path, const glm::dvec3& origin, const SweepOptions& options);

    struct Place {
        glm::dvec3 position;
        glm::dvec3 tangent;  ///< As heading() gives it.
        glm::dmat3 axes;
        double distance;  ///< From the start of the path.
    };

    [[nodiscard]] Place at(std::size_t span, double t) const;

    /// The way that the profile faces on this tangent. An upright one takes no notice of slope.
    [[nodiscard]] glm::dvec3 heading(const glm::dvec3& tangent) const;

    /// The shares of the length at which a rail has joints.
    [[nodiscard]] std::vector<double> rail_joints() const;

    [[nodiscard]] double length() const { return lengths_.total(); }
    [[nodiscard]] double distance_to(double parameter) const {
        return lengths_.length_to(parameter);
    }
    [[nodiscard]] double parameter_at(double distance) const {
        return lengths_.parameter_at(distance);
    }

private:
    /// A rotation-minimising frame, and how far the profile has turned against it.
    struct Station {
        CurveFrame frame;
        double radians = 0;
    };
    struct Leg {
        std::vector<Station> stations;  ///< At even steps, short of its end.
        double sharpest = 0;            ///< Its curvature, if the frame follows the bend.
    };

    [[nodiscard]] Station moved(Station station, std::size_t span, double from, double to) const;
    [[nodiscard]] double turn_to_first_bend() const;

    /// Where x points, if the profile is upright or steered.
    [[nodiscard]] glm::dvec3 steered(const Place& place) const;

    struct Rail {
        Curve curve;
        ArcLength lengths;
    };

    const Curve& path_;
    ArcLength lengths_;
    bool is_fixed_;
    std::optional<glm::dvec3> upright_;
    std::optional<Rail> rail_;
    std::vector<Leg> legs_;
    double first_turn_ = 0;
    double twist_;  // In radians, with whatever more closes a closed path.
};

}  // namespace patchloom::sweeping
