#include "gpu/live/cell_words.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <numbers>

#include <glm/packing.hpp>

#include "mesh/cells/cell_map.hpp"
#include "spline/vectors.hpp"

namespace patchloom::gpu {
namespace {

using cells::CellEdge;

constexpr std::uint32_t unpacked = ~0U;

glm::uvec4 float_bits(const glm::dvec4& values) {
    return std::bit_cast<glm::uvec4>(glm::vec4(values));
}

/// As arc_parameter() in cell_map.glsl takes it. It is exact at two places in each half, which up
/// to a right angle leaves 2e-6 between them, and that only slides a point along its arc.
glm::dvec2 arc_polynomial(double angle) {
    const auto quotient = [&](double middle) {
        return 2 * (middle - std::tan(middle * angle / 4) / std::tan(angle / 4)) /
               (middle * (1 - middle * middle));
    };
    constexpr glm::dvec2 nodes(0.45, 0.8);
    const double slope = angle == 0 ? 0
                                    : (quotient(nodes.y) - quotient(nodes.x)) /
                                          (nodes.y * nodes.y - nodes.x * nodes.x);
    return {angle == 0 ? 0 : quotient(nodes.x) - slope * nodes.x * nodes.x, slope};
}

/// Rounded up.
std::uint32_t halves(const glm::dvec2& values) {
    return glm::packHalf2x16(glm::min(1.001 * values, 6e4));
}

}  // namespace

CellWords::CellWords(const LiveModel& model)
    : model_(model), paths_(model.cells().edges.size(), unpacked) {
    for (std::uint32_t patch = 0; patch < model.set().patches().size(); ++patch) {
        if (const cells::Cell* const cell = model.cell(patch)) {
            places_.push_back(static_cast<std::uint32_t>(quads_.size()));
            add_cell(patch, *cell);
        }
    }
}

template <class Move>
std::uint32_t CellWords::add_spline(const TrimmedCurve& curve, double from, double to,
                                    const Move& move) {
    const TrimmedCurve piece = from < to ? curve.part(from, to) : curve.part(to, from).reversed();
    const std::vector<double> breaks = piece.breaks();
    const std::vector<Bezier> spans = piece.bezier_spans();
    const auto first = static_cast<std::uint32_t>(quads_.size());
    quads_.resize(first + 1 + spans.size());
    quads_[first] = float_bits({0, 0, arc_polynomial(piece.arc_parameter().step)});
    quads_[first].x = static_cast<std::uint32_t>(spans.size());
    const auto share_at = [&](std::size_t i) {
        return (breaks[i] - breaks.front()) / (breaks.back() - breaks.front());
    };
    for (std::size_t i = 0; i < spans.size(); ++i) {
        const Bezier& span = spans[i];
        const auto degree = static_cast<std::uint32_t>(span.degree());
        // Of the floats themselves, so that the last span ends at 1 however short it is.
        const auto start = static_cast<float>(share_at(i));
        const float width = static_cast<float>(share_at(i + 1)) - start;
        quads_[first + 1 + i] = {glm::uvec2(float_bits({start, width > 0 ? 1 / width : 0, 0, 0})),
                                 quads_.size() - first, degree};
        const double heaviest = span.weights.empty() ? 1 : std::ranges::max(span.weights);
        double binomial = 1;
        for (std::uint32_t k = 0; k <= degree; ++k) {
            const double weight =
                binomial * (span.weights.empty() ? 1 : span.weights[k] / heaviest);
            const double share =
                std::lerp(share_at(i), share_at(i + 1), static_cast<double>(k) / degree);
            quads_.push_back(float_bits(weight * glm::dvec4(move(span.points[k], share), 1)));
            binomial *= static_cast<double>(degree - k) / (k + 1);
        }
    }
    return first;
}

std::uint32_t CellWords::path_of(std::uint32_t patch, const cells::Cell& cell, std::uint32_t side) {
    const cells::Cells& all = model_.cells();
    const CellEdge& edge = all.edges[cell.sides[side].edge];
    std::uint32_t& path = paths_[cell.sides[side].edge];
    if (path == unpacked && edge.kind == CellEdge::Kind::on_patch) {
        std::array ends{cell.corners[side], cell.corners[(side + 1) % side_count]};
        if (cell.sides[side].reversed) {
            std::swap(ends[0], ends[1]);
        }
        path = static_cast<std::uint32_t>(quads_.size());
        lines_.push_back(path);
        quads_.insert(quads_.end(), {{0, patch, 0, 0}, float_bits({ends[0], ends[1]})});
    } else if (path == unpacked && edge.kind == CellEdge::Kind::curve) {
        // A vertex may be off its curve by the file's gap, which is spread along the piece.
        const glm::dvec3 start = edge.curve->at(edge.from);
        const glm::dvec3 slip =
            all.points[edge.ends[1]] - all.points[edge.ends[0]] - (edge.curve->at(edge.to) - start);
        path = add_spline(
            *edge.curve, edge.from, edge.to,
            [&](const glm::dvec3& point, double share) { return point - start + share * slip; });
    }
    return path;
}

void CellWords::add_cell(std::uint32_t patch, const cells::Cell& cell) {
    const PatchSet& given = model_.given();
    const cells::CellMap map(given, cell);
    const auto first = static_cast<std::uint32_t>(quads_.size());
    quads_.resize(first + glsl::cell_quads);
    quads_[first + glsl::cell_corners] = float_bits({cell.corners[0], cell.corners[1]});
    quads_[first + glsl::cell_corners + 1] = float_bits({cell.corners[2], cell.corners[3]});
    quads_[first + glsl::cell_arcs] =
        float_bits({arc_polynomial(map.arcs().x), arc_polynomial(map.arcs().y)});
    for (std::uint32_t side = 0; side < side_count; ++side) {
        const auto slot = static_cast<int>(side);
        if (const std::uint32_t path = path_of(patch, cell, side); path != unpacked) {
            quads_[first + glsl::cell_paths][slot] = path - first;  // Modulo 2³², if it is earlier.
        }
        if (const cells::CellSide& own = cell.sides[side]; own.pcurve != nullptr) {
            const double from = side < 2 ? own.from : own.to;
            const double to = side < 2 ? own.to : own.from;
            const glm::dvec3 start = own.pcurve->at(from);
            const auto in_square = [&](const glm::dvec3& point, double /*share*/) {
                return glm::dvec3(map.scale(), 0) * (point - start);
            };
            quads_.push_back(float_bits({in_square(own.pcurve->at(to), 1), 0}));
            const std::uint32_t pcurve = add_spline(*own.pcurve, from, to, in_square);
            quads_[first + glsl::cell_pcurves][slot] = pcurve - first;
        }
    }
}

void CellWords::write(std::span<const std::uint32_t> addresses,
                      std::span<std::uint32_t> words) const {
    std::ranges::copy(std::as_bytes(std::span(quads_)), std::as_writable_bytes(words).begin());
    for (const std::uint32_t line : lines_) {
        words[4 * std::size_t{line} + 1] = addresses[quads_[line].y];
    }
}

StoredBounds stored_bounds(const cells::CellBounds& cell, const glm::dvec3& origin,
                           const glm::dvec2& wave, bool with_cone) {
    glm::dvec3 whole = cell.whole_bend;
    if (wave.x > 0) {
        // A wave of height A and length λ curves by A (2π / λ)².
        const glm::dvec2 phases = glm::min(cell.speeds * (2 * std::numbers::pi / wave.y), 1e6);
        whole += wave.x * glm::dvec3(phases.x * phases.x, phases.x * phases.y, phases.y * phases.y);
    }
    const glm::dvec3 centre = cell.box.centre() - origin;
    const glm::dvec3 half_size =
        (cell.box.max - cell.box.min) / 2.0 + 2 * wave.x + 2e-7 * largest_coordinate(centre);
    const double size = std::max(largest_coordinate(half_size), 1e-36);
    const glm::vec3 rates(glm::sqrt((wave.x > 0 ? whole : cell.normal_bend) / 8.0));
    return {{centre, rates.x, half_size, rates.z, with_cone ? cell.cone_axis : glm::dvec3(0),
             with_cone ? static_cast<float>(cell.cone_sine) : 1},
            {.twist_rate = rates.y,
             .edge_rates = halves(glm::sqrt(cell.edge_bend / (8 * size))),
             .hull_rates = halves(glm::sqrt((glm::dvec2(whole.x, whole.z) + whole.y) / (4 * size))),
             .sags = halves(cell.sag),
             .least_rates = glm::packHalf2x16(cell.least_rates)},
            cell.speeds};
}

}  // namespace patchloom::gpu
