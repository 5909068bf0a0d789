#include "model/loft/wall.hpp"

#include <algorithm>
#include <tuple>

#include <glm/geometric.hpp>

namespace patchloom::lofting {
namespace {

/// Gauss and Legendre's points along a row, from strip `first` on, measured from `origin`. Each
/// derivative holds its point's weight. Three are exact for the area under a cubic, and there are
/// three more for each three degrees beyond.
std::vector<CurvePoint> nodes_on(const Wall& wall, std::size_t row, std::size_t first,
                                 const glm::dvec3& origin) {
    constexpr std::array<std::pair<double, double>, 3> rule{
        {{0.1127016653792583, 5.0 / 18}, {0.5, 8.0 / 18}, {0.8872983346207417, 5.0 / 18}}};
    std::vector<CurvePoint> nodes;
    nodes.reserve(rule.size() * wall.strips.size());
    BezierCurve work;
    for (std::size_t i = 0; i < wall.strips.size(); ++i) {
        const auto span = wall.strips[(first + i) % wall.strips.size()].row(row);
        const std::size_t parts = (span.size() + 1) / 3;
        for (std::size_t k = 0; k < parts * rule.size(); ++k) {
            const auto& [place, weight] = rule[k % rule.size()];
            const std::size_t part = k / rule.size();
            const double t = (static_cast<double>(part) + place) / static_cast<double>(parts);
            work.assign(span.begin(), span.end());
            CurvePoint node = evaluate_in_place(work, t);
            node.position -= origin;
            node.derivative *= weight / static_cast<double>(parts);
            nodes.push_back(node);
        }
    }
    return nodes;
}

glm::dvec3 area_of(std::span<const CurvePoint> nodes) {
    glm::dvec3 sum(0);
    for (const CurvePoint& node : nodes) {
        sum += glm::cross(node.position, node.derivative);
    }
    return sum;
}

}  // namespace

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

glm::dvec3 Wall::area(std::size_t row) const {
    return area_of(nodes_on(*this, row, 0, strips[0].start(row)));
}

// The divergence theorem. From a curve A to a curve B, it comes to the integral of
// A · (A' + B') × B / 6. Each end is closed by a cone to the mean of its points.
double Wall::ruled_volume(bool closed) const {
    const glm::dvec3 origin = strips[0].start(0);
    const auto lid = [&](std::span<const CurvePoint> nodes) {
        glm::dvec3 middle(0);
        std::ranges::for_each(nodes, [&](const CurvePoint& node) { middle += node.position; });
        return closed ? 0 : glm::dot(middle, area_of(nodes)) / static_cast<double>(nodes.size());
    };
    std::vector<CurvePoint> below = nodes_on(*this, 0, 0, origin);
    double sum = -lid(below);
    for (std::size_t row = 1; row < rows() + (closed ? 1 : 0); ++row) {
        std::vector<CurvePoint> above =
            nodes_on(*this, row % rows(), row == rows() ? shift : 0, origin);
        for (std::size_t i = 0; i < below.size(); ++i) {
            sum += glm::dot(below[i].position, glm::cross(below[i].derivative + above[i].derivative,
                                                          above[i].position));
        }
        below = std::move(above);
    }
    return (sum + lid(below)) / 6;
}

bool Wall::is_flat(double tiny) const {
    glm::dvec3 widest(0);
    for (std::size_t row = 0; row < rows(); ++row) {
        const glm::dvec3 own = area(row);
        widest = glm::length(own) > glm::length(widest) ? own : widest;
    }
    const auto is_in_plane = [&](const Homogeneous& point) {
        return std::abs(glm::dot(projected(point) - strips[0].start(0), widest)) <=
               tiny * glm::length(widest);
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
        for (std::size_t first = 0; first < strip.stencils.size(); first += strip.order) {
            std::reverse(&strip.stencils[first], &strip.stencils[first] + strip.order);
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
            for (std::size_t first = 0; first < piece.stencils.size(); first += piece.order) {
                restrict_to(std::span(&piece.stencils[first], piece.order), from, to);
            }
            from = to;
        }
    }
    strips = std::move(pieces);
}

}  // namespace patchloom::lofting
