// In the frame of its mean partials and their normal, the patch is (a, b, h) with a ≈ u and b ≈ v:
// a height h over a plane. Differences of the net bound every derivative there. A triangle is off
// the surface by its error in h, plus the slope times its error in a and b.
#include "mesh/gentle_bending.hpp"

#include <algorithm>
#include <limits>

#include <glm/common.hpp>
#include <glm/matrix.hpp>

#include "spline/vectors.hpp"

namespace patchloom {
namespace {

// Past these the bounds are much looser than samples would be.
constexpr double least_stretch = 0.5;
constexpr double steepest = 0.4;

struct Range {
    glm::dvec3 min{std::numeric_limits<double>::max()};
    glm::dvec3 max{std::numeric_limits<double>::lowest()};

    void include(const glm::dvec3& value) {
        min = glm::min(min, value);
        max = glm::max(max, value);
    }
    [[nodiscard]] glm::dvec3 size() const { return glm::max(-min, max); }
};

struct Derivatives {
    std::array<Range, 2> first;   // By u, and by v.
    std::array<Range, 3> second;  // By uu, uv and vv.
};

Derivatives derivatives_of(const RationalNet& net, const glm::dmat3& to_frame) {
    std::vector<glm::dvec3> points(net.points.size());
    std::ranges::transform(net.points, points.begin(),
                           [&](const Homogeneous& point) { return to_frame * glm::dvec3(point); });
    const double n = net.degree_u;
    const double m = net.degree_v;
    const std::size_t row = net.degree_u + 1;
    Derivatives found;
    for (std::size_t j = 0, k = 0; j <= net.degree_v; ++j) {
        for (std::size_t i = 0; i < row; ++i, ++k) {
            const auto along = [&](std::size_t at) { return points[at] - points[at - 1]; };
            const auto over = [&](std::size_t at) { return points[at] - points[at - row]; };
            if (i >= 1) {
                found.first[0].include(n * along(k));
                found.second[0].include(i >= 2 ? n * (n - 1) * (along(k) - along(k - 1))
                                               : glm::dvec3(0));
            }
            if (j >= 1) {
                found.first[1].include(m * over(k));
                found.second[2].include(j >= 2 ? m * (m - 1) * (over(k) - over(k - row))
                                               : glm::dvec3(0));
            }
            if (i >= 1 && j >= 1) {
                found.second[1].include(n * m * (along(k) - along(k - row)));
            }
        }
    }
    return found;
}

/// What follows from the first derivatives. Pairs are for a and b.
struct Graph {
    Graph(const Derivatives& derivatives, const glm::dmat3& to_frame)
        : by{derivatives.first[0].size(), derivatives.first[1].size()},
          least_speed(derivatives.first[0].min.x, derivatives.first[1].min.y),
          stretch(least_speed.x * least_speed.y - by[0].y * by[1].x),
          slope(glm::dvec2(by[0].z * by[1].y + by[1].z * by[0].y,
                           by[1].z * by[0].x + by[0].z * by[1].x) /
                stretch),
          per_length(glm::length(glm::transpose(to_frame)[0]),
                     glm::length(glm::transpose(to_frame)[1])) {}

    [[nodiscard]] bool is_gentle() const {
        return least_speed.x > 0 && stretch >= least_stretch &&
               glm::dot(slope, per_length) <= steepest;
    }

    /// The gradients of u and of v over the surface are no longer than this.
    [[nodiscard]] glm::dvec2 gradients() const {
        return glm::dvec2(by[1].y * per_length.x + by[1].x * per_length.y,
                          by[0].y * per_length.x + by[0].x * per_length.y) /
               stretch;
    }

    std::array<glm::dvec3, 2> by;  // The most that (a, b, h) change with u, and with v.
    glm::dvec2 least_speed;
    double stretch;  // The least determinant of (a, b) by (u, v).
    glm::dvec2 slope;
    glm::dvec2 per_length;
};

void bound_lines(const Graph& graph, const Derivatives& derivatives, const glm::dmat3& frame,
                 double per_length, Bend& bend) {
    for (int axis = 0; axis < 2; ++axis) {
        const int other = 1 - axis;
        const glm::dvec3& first = graph.by[axis];
        const glm::dvec3 second = derivatives.second[2 * axis].size();
        const glm::dvec3 bow = second + second[axis] / graph.least_speed[axis] * first;
        const double sideways = bow[other] / graph.per_length[other];
        bend.line_rates[axis] = bend.line_rates[axis + 2] = static_cast<float>(
            std::sqrt(per_length * std::sqrt(bow.z * bow.z + sideways * sideways)));
        const double sag =
            (first[axis] * second[other] + first[other] * second[axis]) / graph.stretch +
            second.z * graph.slope[other] * graph.per_length[other] * graph.per_length[other];
        bend.sag[axis] = static_cast<float>(sag);
        bend.least_rate[axis] = static_cast<float>(sag * glm::length(frame[other]) /
                                                   glm::length(frame[axis]) / most_veer);
    }
}

}  // namespace

std::optional<Bend> gentle_bend(const RationalNet& net, const Allowance& allowance) {
    const glm::dvec3 diagonal = net.points.back();
    const glm::dvec3 crossways = net.at(net.degree_u, 0) - net.at(0, net.degree_v);
    const glm::dmat3 frame((diagonal + crossways) / 2.0, (diagonal - crossways) / 2.0,
                           unit_or_zero(glm::cross(crossways, diagonal)));
    if (net.rational || frame[2] == glm::dvec3(0)) {
        return std::nullopt;
    }
    const glm::dmat3 to_frame = glm::inverse(frame);
    const Derivatives derivatives = derivatives_of(net, to_frame);
    const Graph graph(derivatives, to_frame);
    if (!graph.is_gentle()) {
        return std::nullopt;
    }
    const double per_length = 1 / (8 * allowance.distance);
    Bend bend;
    glm::dvec3 form;  // The second fundamental form is no greater.
    for (int k = 0; k < 3; ++k) {
        const Range& second = derivatives.second[k];
        const double slide = glm::dot(graph.slope, glm::dvec2(second.size()));
        form[k] = second.size().z + slide;
        bend.up[k] = static_cast<float>(per_length * std::max(second.max.z + slide, 0.0));
        bend.down[k] = static_cast<float>(per_length * std::max(slide - second.min.z, 0.0));
    }
    bend.whole = glm::max(bend.up, bend.down);
    const glm::dvec2 turn = glm::dvec2(glm::dot(glm::dvec2(form), graph.gradients()),
                                       glm::dot(glm::dvec2(form.y, form.z), graph.gradients())) /
                            allowance.radians;
    bend.turn = {turn.x * turn.x, turn.x * turn.y, turn.y * turn.y};
    bound_lines(graph, derivatives, frame, per_length, bend);
    return bend;
}

}  // namespace patchloom
