// Hormann and Floater, "Mean value coordinates for arbitrary planar polygons", 2006.
#pragma once

#include <span>
#include <vector>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

namespace patchloom::lofting {

/// A smooth height over a region, which takes the heights of its rim and keeps a plane flat.
class Membrane {
public:
    /// x and y lie in the plane, and z is the height. The region is on each loop's left.
    void add_loop(std::vector<glm::dvec3> points);

    [[nodiscard]] double height_at(const glm::dvec2& place) const;

private:
    struct Loop {
        std::vector<glm::dvec3> points;  ///< With the first again.
        std::vector<double> lengths;     ///< From the first.
    };

    /// The weighted height, and the weight. A far stretch of the rim counts as one chord.
    static glm::dvec2 pull_of(const Loop& loop, std::size_t from, std::size_t to,
                              const glm::dvec2& place);

    std::vector<Loop> loops_;
};

}  // namespace patchloom::lofting
