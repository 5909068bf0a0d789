#include "cad/boolean/face_shape.hpp"

#include <algorithm>

#include "core/failure.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad::boolean {

FaceShape::FaceShape(const brep::Face& given, double tolerance)
    : face(given),
      map(*given.surface),
      region(given.loops),
      tolerance_(tolerance),
      lines_{lines_along(0), lines_along(1)},
      boxes_(bound_cells()),
      tree_(boxes_),
      box_(boxes_[0]) {
    for (const Box& own : boxes_) {
        box_ = {glm::min(box_.min, own.min), glm::max(box_.max, own.max)};
    }
}

std::vector<double> FaceShape::lines_along(int axis) const {
    const Extent& window = region.extent();
    if (!(window.min[axis] < window.max[axis])) {
        fail(ErrorCode::invalid_input, "a face has no area");
    }
    if (is_plane()) {
        return {window.min[axis], window.max[axis]};
    }
    const std::vector<double> breaks = map.breaks(axis, window.min[axis], window.max[axis]);
    std::vector<double> lines{breaks[0]};
    for (std::size_t i = 1; i < breaks.size(); ++i) {
        double turn = 0;
        for (const double level : {0.05, 0.5, 0.95}) {
            const auto sample = [&](double share) {
                glm::dvec2 uv = glm::mix(window.min, window.max, level);
                uv[axis] = std::lerp(breaks[i - 1], breaks[i], share);
                const FirstOrder point = map.at(uv);
                return std::array{axis == 0 ? point.su : point.sv, glm::cross(point.su, point.sv)};
            };
            const std::array samples{sample(0.01), sample(0.5), sample(0.99)};
            for (const int k : {0, 1}) {
                turn = std::max(turn, angle_between(samples[0][k], samples[1][k]) +
                                          angle_between(samples[1][k], samples[2][k]));
            }
        }
        const int count = 1 + static_cast<int>(turn / gentle_turn);
        for (int k = 1; k <= count; ++k) {
            lines.push_back(std::lerp(breaks[i - 1], breaks[i], static_cast<double>(k) / count));
        }
    }
    return lines;
}

brep::Window FaceShape::cell(std::uint32_t number) const {
    const std::size_t column = number % (lines_[0].size() - 1);
    const std::size_t row = number / (lines_[0].size() - 1);
    return {{lines_[0][column], lines_[1][row]}, {lines_[0][column + 1], lines_[1][row + 1]}};
}

std::vector<Box> FaceShape::bound_cells() {
    std::vector<Box> boxes((lines_[0].size() - 1) * (lines_[1].size() - 1));
    for (std::uint32_t i = 0; i < boxes.size(); ++i) {
        const auto [min, max] = cell(i);
        std::array<std::array<glm::dvec3, 3>, 3> net{};
        Extent extent;
        for (int k = 0; k < 9; ++k) {
            const glm::dvec2 share = glm::dvec2(glm::ivec2(k % 3, k / 3)) / 2.0;
            extent.add(net[k / 3][k % 3] = map.at(glm::mix(min, max, share)).position);
        }
        double bulge = 0;
        for (int k = 0; k < 3; ++k) {
            bulge = std::max({bulge, distance_to_chord(net[k][1], net[k][0], net[k][2]),
                              distance_to_chord(net[1][k], net[0][k], net[2][k])});
        }
        if (map.has_closed_form()) {
            boxes[i] = padded(extent, bulge + 4 * tolerance_);
            continue;
        }
        // Three samples do not see a spline's S-bend.
        const double margin = bulge / 2 + 0.01 * extent.size() + 4 * tolerance_;
        boxes[i] = padded(extent, margin);
        const glm::dvec3 along = net[1][2] - net[1][0];
        const glm::dvec3 up = net[2][1] - net[0][1];
        const glm::dvec3 normal = glm::cross(along, up);
        const brep::Frame frame =
            normal == glm::dvec3(0)
                ? brep::Frame()
                : brep::Frame::about(net[1][1], normal,
                                     squared_length(along) > squared_length(up) ? along : up);
        Extent own;
        for (int k = 0; k < 9; ++k) {
            own.add(frame.local(net[k / 3][k % 3]));
        }
        slabs_.push_back({frame, padded(own, margin)});
    }
    return boxes;
}

double FaceShape::least_distance(std::uint32_t number, const glm::dvec3& point) const {
    const auto& [frame, slab] = slabs_[number];
    const glm::dvec3 own = frame.local(point);
    return std::max(
        glm::distance(own, glm::clamp(own, slab.min, slab.max)),
        glm::distance(point, glm::clamp(point, boxes_[number].min, boxes_[number].max)));
}

Foot FaceShape::at(const glm::dvec2& uv) const {
    const FirstOrder point = map.at(uv);
    glm::dvec3 area = glm::cross(point.su, point.sv);
    if (!map.has_closed_form() || !map.poles().empty()) {
        const glm::dvec3 size = region.extent().max - region.extent().min;
        const double stretch =
            squared_length(point.su * size.x) + squared_length(point.sv * size.y);
        if (glm::length(area) * size.x * size.y < 1e-9 * stretch) {
            const FirstOrder inside =
                map.at(glm::mix(uv, glm::dvec2(region.extent().centre()), 1e-7));
            area = glm::cross(inside.su, inside.sv);
        }
    }
    return {point.position, unit_or_zero(face.is_reversed ? -area : area), uv};
}

Foot FaceShape::foot_near(const glm::dvec3& point, const glm::dvec2& guess) const {
    Foot foot = at(map.foot_near(point, guess).uv);
    foot.height = glm::dot(point - foot.point, foot.bearing);
    foot.distance = glm::distance(point, foot.point);
    return foot;
}

Foot FaceShape::foot_of(const glm::dvec3& point) const {
    if (map.has_closed_form()) {
        return foot_near(point, region.extent().centre());
    }
    const auto from_cell = [&](std::uint32_t i) {
        return foot_near(point, (cell(i).min + cell(i).max) / 2.0);
    };
    double reach = least_distance(last_cell_, point);
    tree_.for_each_within(point, reach, [&](std::uint32_t i) {
        const double distance = least_distance(i, point);
        last_cell_ = distance < reach ? i : last_cell_;
        reach = std::min(reach, distance);
    });
    Foot best = from_cell(last_cell_);
    // Another sheet may be nearer, such as the next turn of a thread.
    reach = std::max(0.0, 0.9 * best.distance - tolerance_);
    tree_.for_each_within(point, reach, [&](std::uint32_t i) {
        const auto [min, max] = cell(i);
        if (best.uv != glm::clamp(best.uv, 2.0 * min - max, 2.0 * max - min) &&
            least_distance(i, point) < reach) {
            const Foot foot = from_cell(i);
            best = foot.distance < best.distance ? foot : best;
            reach = std::max(0.0, 0.9 * best.distance - tolerance_);
        }
    });
    return best;
}

Target FaceShape::target() const {
    return {[this](const glm::dvec3& point) { return foot_of(point); },
            [this](const Box& other) {
                constexpr double endless = std::numeric_limits<double>::infinity();
                if (map.has_closed_form()) {
                    if (!boxes_meet(box_, other)) {
                        return 0.0;
                    }
                    if (const auto* const torus = face.surface->as<brep::Torus>()) {
                        return torus->minor;
                    }
                    return endless;
                }
                double grain = endless;
                tree_.for_each_meeting(
                    other, [&](std::uint32_t i) { grain = std::min(grain, boxes_[i].diagonal()); });
                return grain == endless ? 0 : grain / 2;
            }};
}

std::optional<glm::dvec2> FaceShape::within_trims(const glm::dvec2& uv) const {
    const Extent& window = region.extent();
    glm::dvec2 first = uv;
    glm::ivec2 laps(1);
    for (const int axis : {0, 1}) {
        if (const double period = map.period()[axis]; period > 0) {
            first[axis] += period * std::ceil((window.min[axis] - uv[axis]) / period);
            laps[axis] += static_cast<int>(std::floor((window.max[axis] - first[axis]) / period));
        }
    }
    for (int k = 0; k < laps.x * laps.y; ++k) {
        const glm::dvec2 place =
            first + map.period() * glm::dvec2(glm::ivec2(k % laps.x, k / laps.x));
        if (region.holds(place)) {
            return place;
        }
    }
    return std::nullopt;
}

std::vector<brep::Window> FaceShape::cells_meeting(const FaceShape& other) const {
    std::vector<brep::Window> cells;
    tree_.for_each_where(
        [&](const Box& own) {
            bool meets = false;
            other.tree_.for_each_where(
                [&](const Box& box) { return !meets && boxes_meet(box, own); },
                [&](std::uint32_t /*cell*/) { meets = true; });
            return meets;
        },
        [&](std::uint32_t i) { cells.push_back(cell(i)); });
    return cells;
}

}  // namespace patchloom::cad::boolean
