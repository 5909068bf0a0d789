// FreeCAD's matching for outlines whose counts differ.
#include <numbers>

#include <glm/matrix.hpp>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "model/loft/columns.hpp"
#include "model/loft/panels.hpp"
#include "model/loft/pose.hpp"
#include "spline/vectors.hpp"

namespace patchloom::lofting {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

double wedge(const glm::dvec2& a, const glm::dvec2& b) {
    return a.x * b.y - a.y * b.x;
}

/// A loop as seen from its centroid.
class Star {
public:
    Star(const Outline& outline, const Pose& pose, const glm::dvec3& zero)
        : turns_{outline.polygon_places(), {}, true} {
        for (const double place : turns_.xs) {
            const glm::dvec3 point = pose.normalised(outline.at(place));
            points_.emplace_back(glm::dot(point, zero),
                                 glm::dot(point, glm::cross(pose.normal, zero)));
        }
        glm::dvec3 moment(0);
        for (std::size_t i = 1; i < points_.size(); ++i) {
            moment +=
                wedge(points_[i - 1], points_[i]) * glm::dvec3(points_[i - 1] + points_[i], 3);
        }
        std::ranges::for_each(points_, [&](glm::dvec2& p) { p -= glm::dvec2(moment) / moment.z; });
        turns_.ys.push_back(std::atan2(points_[0].y, points_[0].x) / full_turn);
        bool advances = true;
        for (std::size_t i = 1; i < points_.size(); ++i) {
            const double step =
                std::atan2(wedge(points_[i - 1], points_[i]), glm::dot(points_[i - 1], points_[i]));
            advances &= step > 1e-9;
            turns_.ys.push_back(turns_.ys.back() + step / full_turn);
        }
        if (!advances || !(std::abs(turns_.ys.back() - turns_.ys.front() - 1) < 0.5)) {
            fail(ErrorCode::invalid_input,
                 "polar matching cannot handle section {}: a ray from its centroid meets it twice, "
                 "or never; match automatically instead",
                 outline.name);
        }
        turns_.ys.back() = turns_.ys.front() + 1;
    }

    /// Angles are in whole turns.
    [[nodiscard]] double angle_of(double place) const { return turns_(place); }

    [[nodiscard]] double place_at(double angle) const {
        const double laps = std::floor(angle - turns_.ys.front());
        const auto i = static_cast<std::size_t>(
            std::upper_bound(turns_.ys.begin() + 1, turns_.ys.end() - 1, angle - laps) -
            turns_.ys.begin());
        const glm::dvec2 ray(std::cos(full_turn * angle), std::sin(full_turn * angle));
        const double share = wedge(points_[i - 1], ray) / wedge(points_[i - 1] - points_[i], ray);
        return std::lerp(turns_.xs[i - 1], turns_.xs[i], std::clamp(share, 0.0, 1.0)) +
               laps * turns_.xs.back();
    }

private:
    Ramp turns_;
    std::vector<glm::dvec2> points_;
};

}  // namespace

Panels slice_by_angle(std::span<const Outline> outlines) {
    if (!outlines.front().is_loop()) {
        fail(ErrorCode::invalid_input,
             "polar matching cannot handle section {}, which is open; match automatically instead",
             outlines.front().name);
    }
    std::vector<Star> stars;
    std::vector<std::vector<double>> angles;
    Pose last(outlines.front());
    glm::dvec3 zero = any_across(last.normal);
    for (const Outline& outline : outlines) {
        const Pose pose(outline);
        zero = glm::transpose(laying_rotation(last, pose)) * zero;
        last = pose;
        const Star& star = stars.emplace_back(outline, pose, zero);
        std::ranges::transform(outline.corner_places(), std::back_inserter(angles.emplace_back()),
                               [&](double place) { return star.angle_of(place); });
    }
    const Columns columns(angles, true, 0.25, 1e-5);
    check_model_size(columns.intervals() * (outlines.size() - 1), 0);
    Panels panels;
    for (std::size_t i = 0; i < outlines.size(); ++i) {
        const std::vector<double> corners = outlines[i].corner_places();
        const auto turn = static_cast<double>(outlines[i].spans.size());
        panels.cuts.push_back(columns.deal(
            angles[i], [&](std::size_t mark, double turns) { return corners[mark] + turns * turn; },
            [&](double angle) { return stars[i].place_at(angle); }));
    }
    return panels;
}

}  // namespace patchloom::lofting
