#include "cad/boolean/face_pair.hpp"

#include <algorithm>
#include <map>

#include <glm/mat2x2.hpp>
#include <glm/matrix.hpp>

#include "spline/vectors.hpp"

namespace patchloom::cad::boolean {
namespace {

Crossing crossing_of(const glm::dvec3& point, const Foot& first, const Foot& second) {
    const glm::dvec3 product = glm::cross(first.bearing, second.bearing);
    return {point, {first, second}, unit_or_zero(product), glm::length(product)};
}

/// Searches one face's cells for the other's surface. A curve either crosses a cell's side, or
/// encloses an extreme of the height between the surfaces (Sederberg and Meyers, 1988).
class SeedFinder {
public:
    SeedFinder(const FaceShape& own, const FaceShape& other, double tolerance)
        : own_(own), other_(other), target_(other.target()), tolerance_(tolerance) {}

    void search(const brep::Window& cell, std::vector<glm::dvec3>& seeds) {
        std::array<Height, 4> corners{};
        Extent extent;
        for (int k = 0; k < 4; ++k) {
            const glm::dvec2 uv = glm::mix(cell.min, cell.max, glm::bvec2(k % 2, k / 2));
            const auto [known, is_new] = corners_.try_emplace({uv.x, uv.y});
            corners[k] = is_new ? known->second = height_at(uv) : known->second;
            extent.add(corners[k].point);
        }
        const auto [least, most] = std::ranges::minmax(corners, {}, &Height::distance);
        if (least.distance > extent.size()) {
            return;
        }
        for (const int along : {0, 1}) {
            if (cell.min[1 - along] > own_.region.extent().min[1 - along]) {
                probe(cell, cell.min, along, seeds);
            }
        }
        const auto turns_back = [&](int axis) {
            const auto [low, high] =
                std::ranges::minmax(corners, {}, [&](const Height& h) { return h.slope[axis]; });
            return low.slope[axis] <= 0 && high.slope[axis] >= 0;
        };
        if (most.distance > tolerance_ && turns_back(0) && turns_back(1)) {
            const glm::dvec2 extreme = extreme_in(cell);
            probe(cell, extreme, 0, seeds);
            probe(cell, extreme, 1, seeds);
        }
    }

private:
    struct Height {
        glm::dvec3 point;
        double distance;
        glm::dvec2 slope;
    };

    [[nodiscard]] Height height_at(const glm::dvec2& uv) const {
        const FirstOrder at = own_.map.at(uv);
        const Foot foot = other_.foot_of(at.position);
        return {at.position,
                foot.distance,
                {glm::dot(at.su, foot.bearing), glm::dot(at.sv, foot.bearing)}};
    }

    /// Newton's method, with the second derivatives from differences. Any place will do if it
    /// fails.
    [[nodiscard]] glm::dvec2 extreme_in(const brep::Window& cell) const {
        constexpr int steps = 6;
        const glm::dvec2 nudge = 1e-4 * (cell.max - cell.min);
        glm::dvec2 uv = (cell.min + cell.max) / 2.0;
        for (int step = 0; step < steps; ++step) {
            const glm::dvec2 slope = height_at(uv).slope;
            const glm::dmat2 bend((height_at({uv.x + nudge.x, uv.y}).slope - slope) / nudge.x,
                                  (height_at({uv.x, uv.y + nudge.y}).slope - slope) / nudge.y);
            const glm::dvec2 next = uv - glm::inverse(bend) * slope;
            if (!std::isfinite(next.x + next.y)) {
                break;
            }
            uv = glm::clamp(next, cell.min + nudge, cell.max - nudge);
        }
        return uv;
    }

    void probe(const brep::Window& cell, const glm::dvec2& through, int along,
               std::vector<glm::dvec3>& seeds) const {
        const Path line(
            [&](double t) {
                glm::dvec2 uv = through;
                uv[along] = t;
                const FirstOrder at = own_.map.at(uv);
                return CurvePoint{at.position, along == 0 ? at.su : at.sv};
            },
            std::array{cell.min[along], cell.max[along]});
        for (const Contact& contact : contacts(line, target_, tolerance_)) {
            seeds.push_back(contact.point);
        }
    }

    const FaceShape& own_;
    const FaceShape& other_;
    Target target_;
    double tolerance_;
    std::map<std::pair<double, double>, Height> corners_;
};

}  // namespace

FacePair::FacePair(const Operands& operands, const std::array<std::uint32_t, 2>& faces)
    : numbers(faces),
      shapes{&operands.face(faces[0]), &operands.face(faces[1])},
      tolerance(operands.tolerance),
      size(std::min(shapes[0]->box().diagonal(), shapes[1]->box().diagonal())) {}

Crossing FacePair::at(const glm::dvec3& point) const {
    return crossing_of(point, shapes[0]->foot_of(point), shapes[1]->foot_of(point));
}

Crossing FacePair::at(const glm::dvec3& point, const Crossing& near) const {
    return crossing_of(point, shapes[0]->foot_near(point, near.feet[0].uv),
                       shapes[1]->foot_near(point, near.feet[1].uv));
}

std::optional<Crossing> FacePair::settle(glm::dvec3 guess, const glm::dvec3& way,
                                         const Crossing& near) const {
    constexpr int most_steps = 12;
    const double enough = 1e-5 * tolerance + 2e-15 * largest_coordinate(guess);
    Crossing here = near;
    for (int step = 0; step < most_steps; ++step) {
        here = at(guess, here);
        const auto& [a, b] = here.feet;
        if (std::max(std::abs(a.height), std::abs(b.height)) <= enough) {
            return here;
        }
        const glm::dvec3 move =
            (a.height * glm::cross(b.bearing, way) + b.height * glm::cross(way, a.bearing)) /
            glm::dot(glm::cross(a.bearing, b.bearing), way);
        if (!(glm::length(move) < size)) {
            break;
        }
        guess -= move;
    }
    return std::nullopt;
}

bool FacePair::is_transversal(const Crossing& crossing) const {
    constexpr double plainly = 0.05;  // To turn back within 60 tolerances is no smooth surface.
    const double width = 3 * tolerance / crossing.sine;
    if (crossing.sine > plainly || !(width < 0.05 * size)) {
        return crossing.sine > plainly;
    }
    const glm::dvec3 aside = width * glm::cross(crossing.tangent, crossing.feet[0].bearing);
    const double sense = glm::dot(crossing.feet[0].bearing, crossing.feet[1].bearing) < 0 ? -1 : 1;
    const auto gap = [&](const glm::dvec3& point) {
        const Crossing beside = at(point, crossing);
        return beside.feet[1].height - sense * beside.feet[0].height;
    };
    const double left = gap(crossing.point + aside);
    const double right = gap(crossing.point - aside);
    return left * right < 0 && std::min(std::abs(left), std::abs(right)) > tolerance;
}

std::vector<glm::dvec3> inner_seeds(const FacePair& pair) {
    std::vector<glm::dvec3> seeds;
    for (const int k : {0, 1}) {
        const FaceShape& own = *pair.shapes[k];
        const FaceShape& other = *pair.shapes[1 - k];
        if (own.is_plane()) {
            continue;
        }
        SeedFinder finder(own, other, pair.tolerance);
        for (const brep::Window& cell : own.cells_meeting(other)) {
            finder.search(cell, seeds);
        }
    }
    return seeds;
}

}  // namespace patchloom::cad::boolean
