#include "brep/patch_grid.hpp"

#include <glm/geometric.hpp>

namespace patchloom::brep {
namespace {

NurbsAxis axis_through(std::span<const double> lines, std::uint32_t degree) {
    NurbsAxis axis{degree, {lines.front()}};
    for (const double line : lines) {
        axis.knots.insert(axis.knots.end(), degree, line);
    }
    axis.knots.push_back(lines.back());
    return axis;
}

/// The lengths of the first or the last legs of a net's lines along one axis, summed.
double end_legs(const BezierPatch& patch, int axis, bool is_last) {
    const std::size_t step = axis == 0 ? 1 : patch.degree_u + 1;
    const std::size_t degree = axis == 0 ? patch.degree_u : patch.degree_v;
    double sum = 0;
    for (std::size_t k = 0; k < patch.points.size(); ++k) {
        sum += k / step % (degree + 1) == (is_last ? degree : 1)
                   ? glm::distance(patch.points[k], patch.points[k - step])
                   : 0;
    }
    return sum;
}

}  // namespace

GridLines smooth_lines(std::span<const BezierPatch> patches, std::size_t columns) {
    GridLines lines{{{0, 1}, {0, 1}}};
    for (const int axis : {0, 1}) {
        const std::size_t count = axis == 0 ? columns : patches.size() / columns;
        const std::size_t stride = axis == 0 ? 1 : columns;
        std::vector<double>& own = lines[axis];
        for (std::size_t i = 1; i < count; ++i) {
            const double ratio = end_legs(patches[i * stride], axis, false) /
                                 end_legs(patches[(i - 1) * stride], axis, true);
            own.push_back(own[i] +
                          (own[i] - own[i - 1]) * (ratio > 1e-6 && ratio < 1e6 ? ratio : 1));
        }
        const double scale = static_cast<double>(count) / own.back();
        for (double& line : own) {
            line *= scale;
        }
    }
    return lines;
}

NurbsSurface nurbs_of_grid(std::span<const BezierPatch> patches, const GridLines& lines) {
    const glm::uvec2 degree(patches[0].degree_u, patches[0].degree_v);
    const glm::uvec2 cells(lines[0].size() - 1, lines[1].size() - 1);
    const glm::uvec2 count = cells * degree + 1U;
    NurbsSurface surface{axis_through(lines[0], degree.x), axis_through(lines[1], degree.y)};
    surface.points.resize(std::size_t{count.x} * count.y);
    surface.weights.resize(surface.points.size(), 1);
    bool is_rational = false;
    for (std::size_t k = 0; k < patches.size(); ++k) {
        const BezierPatch& patch = patches[k];
        const auto weight = [&](std::size_t i) {
            return patch.weights.empty() ? 1 : patch.weights[i];
        };
        is_rational |= !patch.weights.empty();
        const std::size_t corner = k / cells.x * degree.y * count.x + k % cells.x * degree.x;
        const double scale = surface.weights[corner] / weight(0);
        for (std::size_t i = 0; i < patch.points.size(); ++i) {
            const std::size_t place = corner + i / (degree.x + 1) * count.x + i % (degree.x + 1);
            surface.points[place] = patch.points[i];
            surface.weights[place] = scale * weight(i);
        }
    }
    if (!is_rational) {
        surface.weights.clear();
    }
    return surface;
}

}  // namespace patchloom::brep
