#include "model/loft/wall.hpp"

#include <algorithm>
#include <tuple>

#include <glm/geometric.hpp>

namespace patchloom::lofting {

void standardise(std::span<Homogeneous> span) {
    if (span.front().w == 1 && span.back().w == 1) {
        return;
    }
    const double ratio =
        std::pow(span.front().w / span.back().w, 1 / static_cast<double>(span.size() - 1));
    double scale = 1 / span.front().w;
    for (Homogeneous& point : span) {
        point *= std::exchange(scale, scale * ratio);
    }
    span.front() = lifted(projected(span.front()), 1);
    span.back() = lifted(projected(span.back()), 1);
}

glm::dvec3 area_vector(std::span<const glm::dvec3> polygon) {
    glm::dvec3 sum(0);
    for (std::size_t i = 2; i < polygon.size(); ++i) {
        sum += glm::cross(polygon[i - 1] - polygon[0], polygon[i] - polygon[0]);
    }
    return sum;
}

double Strip::mean_length() const {
    double sum = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
        sum += i % order == 0 ? 0 : glm::distance(projected(points[i - 1]), projected(points[i]));
    }
    return sum / static_cast<double>(rows());
}

std::vector<glm::dvec3> Wall::polygon(std::size_t row) const {
    std::vector<glm::dvec3> points;
    for (const Strip& strip : strips) {
        std::ranges::transform(strip.row(row).first(strip.order - 1), std::back_inserter(points),
                               projected);
    }
    return points;
}

std::vector<double> Wall::shares() const {
    std::vector<double> ends{0};
    for (const Strip& strip : strips) {
        ends.push_back(ends.back() + strip.mean_length());
    }
    std::ranges::for_each(ends, [total = ends.back()](double& end) { end /= total; });
    return ends;
}

// The divergence theorem, over bilinear cells.
double Wall::rough_volume(bool closed) const {
    std::vector<glm::dvec3> below = polygon(0);
    const std::size_t count = below.size();
    const auto lid = [&](std::span<const glm::dvec3> points) {
        glm::dvec3 middle(0);
        std::ranges::for_each(points, [&](const glm::dvec3& point) { middle += point; });
        return closed ? 0 : glm::dot(middle, area_vector(points)) / static_cast<double>(count);
    };
    double sum = -lid(below);
    for (std::size_t row = 1; row < rows() + (closed ? 1 : 0); ++row) {
        std::vector<glm::dvec3> above = polygon(row % rows());
        for (std::size_t strip = 0; strip < shift && row == rows(); ++strip) {
            const auto by = static_cast<std::ptrdiff_t>(strips[strip].order - 1);
            std::rotate(above.begin(), above.begin() + by, above.end());
        }
        for (std::size_t i = 0, j = count - 1; i < count; j = i++) {
            sum += glm::dot(below[j] + below[i] + above[j] + above[i],
                            glm::cross(above[i] - below[j], above[j] - below[i])) /
                   4;
        }
        below = std::move(above);
    }
    return (sum + lid(below)) / 6;
}

bool Wall::is_flat(double tiny) const {
    glm::dvec3 area(0);
    for (std::size_t row = 0; row < rows(); ++row) {
        const glm::dvec3 own = area_vector(polygon(row));
        area = glm::length(own) > glm::length(area) ? own : area;
    }
    const auto is_in_plane = [&](const Homogeneous& point) {
        return std::abs(glm::dot(projected(point) - strips[0].start(0), area)) <=
               tiny * glm::length(area);
    };
    return std::ranges::all_of(
        strips, [&](const Strip& strip) { return std::ranges::all_of(strip.points, is_in_plane); });
}

void Wall::turn_over() {
    std::ranges::reverse(strips);
    for (Strip& strip : strips) {
        for (std::size_t row = 0; row < strip.rows(); ++row) {
            std::ranges::reverse(strip.row(row));
        }
    }
    shift = (strips.size() - shift) % strips.size();
}

void Wall::split(std::vector<StripCut> cuts) {
    std::ranges::sort(cuts, {}, [](const StripCut& cut) { return std::tuple(cut.strip, cut.t); });
    std::vector<Strip> pieces;
    auto cut = cuts.begin();
    for (std::size_t i = 0; i < strips.size(); ++i) {
        for (double from = 0; from < 1;) {
            const double to = cut != cuts.end() && cut->strip == i ? (cut++)->t : 1;
            if (to - from < 1e-6 && to < 1) {
                continue;
            }
            Strip& piece = pieces.emplace_back(strips[i]);
            for (std::size_t row = 0; row < piece.rows(); ++row) {
                restrict_to(piece.row(row), from, to);
                standardise(piece.row(row));
            }
            from = to;
        }
    }
    strips = std::move(pieces);
}

}  // namespace patchloom::lofting
