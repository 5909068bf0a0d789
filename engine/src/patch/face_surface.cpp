#include "patch/face_surface.hpp"

#include <algorithm>

#include <glm/common.hpp>

#include "core/failure.hpp"
#include "patchloom/core/limits.hpp"
#include "spline/vectors.hpp"

namespace patchloom {
namespace {

using Weights = std::array<double, limits::max_degree + 1>;

/// The Bernstein polynomials of one degree less, from which both a point and its slope follow.
void lower_basis(std::uint32_t degree, double t, Weights& values) {
    values[0] = 1;
    for (std::uint32_t order = 1; order < degree; ++order) {
        values[order] = t * values[order - 1];
        for (std::uint32_t i = order - 1; i > 0; --i) {
            values[i] = (1 - t) * values[i] + t * values[i - 1];
        }
        values[0] *= 1 - t;
    }
}

}  // namespace

glm::dvec3 FirstOrder::normal() const {
    const glm::dvec3 area = glm::cross(su, sv);
    const double size = squared_length(su) + squared_length(sv);
    return squared_length(area) > 1e-9 * size * size ? area * (1 / glm::length(area))
                                                     : glm::dvec3(0);
}

FirstOrder evaluate(const RationalNet& net, const glm::dvec2& uv) {
    Weights in_u;
    Weights in_v;
    lower_basis(net.degree_u, uv.x, in_u);
    lower_basis(net.degree_v, uv.y, in_v);
    // The bilinear patch that de Casteljau's last step each way would blend.
    Homogeneous a(0), b(0), c(0), d(0);
    for (std::uint32_t j = 0; j <= net.degree_v; ++j) {
        const Homogeneous* const row = &net.at(0, j);
        Homogeneous from(0), to(0);
        for (std::uint32_t i = 0; i < net.degree_u; ++i) {
            from += in_u[i] * row[i];
            to += in_u[i] * row[i + 1];
        }
        if (j < net.degree_v) {
            a += in_v[j] * from;
            b += in_v[j] * to;
        }
        if (j > 0) {
            c += in_v[j - 1] * from;
            d += in_v[j - 1] * to;
        }
    }
    const Homogeneous low = a + uv.x * (b - a);
    const Homogeneous by_v = c + uv.x * (d - c) - low;
    const Homogeneous by_u = (b - a) + uv.y * ((d - c) - (b - a));
    const Homogeneous point = low + uv.y * by_v;
    const double scale = net.rational ? 1 / point.w : 1;
    const glm::dvec3 offset = scale * glm::dvec3(point);
    return {net.anchor + offset, (scale * net.degree_u) * (glm::dvec3(by_u) - by_u.w * offset),
            (scale * net.degree_v) * (glm::dvec3(by_v) - by_v.w * offset)};
}

FaceSurface::FaceSurface(const PatchSet& set, std::uint32_t first_patch, std::uint32_t patch_count)
    : set_(&set),
      patches_(set.patches().subspan(first_patch, patch_count)),
      is_turned_(patches_[0].domain.max.x < patches_[0].domain.min.x),
      table_(patch_count),
      nets_(patch_count) {
    for (int axis = 0; axis < 2; ++axis) {
        std::vector<double>& lines = lines_[axis];
        lines.reserve(std::size_t{2} * patch_count);
        for (const Patch& patch : patches_) {
            lines.insert(lines.end(), {patch.domain.min[axis], patch.domain.max[axis]});
        }
        std::ranges::sort(lines);
        lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
    }
    if (std::size_t{size().x} * size().y != patch_count) {
        fail(ErrorCode::invalid_input, "the surface of face {} is not in one piece",
             patches_[0].domain.face + 1);
    }
    for (std::uint32_t i = 0; i < patch_count; ++i) {
        const glm::uvec2 cell =
            locate(glm::min(patches_[i].domain.min, patches_[i].domain.max)).cell;
        table_[cell.y * size().x + cell.x] = i;
    }
}

FaceSurface::Place FaceSurface::locate(const std::array<std::vector<double>, 2>& lines,
                                       const glm::dvec2& point) {
    Place place{};
    for (int axis = 0; axis < 2; ++axis) {
        const auto after =
            std::upper_bound(lines[axis].begin() + 1, lines[axis].end() - 1, point[axis]);
        place.cell[axis] = static_cast<unsigned>(after - lines[axis].begin() - 1);
        place.share[axis] =
            std::clamp((point[axis] - after[-1]) / (after[0] - after[-1]), 0.0, 1.0);
    }
    return place;
}

FirstOrder FaceSurface::at(const Place& place) {
    const std::uint32_t patch = patch_at(place.cell);
    if (!nets_[patch]) {
        nets_[patch].emplace(*set_, patches_[patch]);
    }
    return evaluate(*nets_[patch], own(place.share));
}

std::pair<glm::dvec3, glm::dvec3> FaceSurface::position_and_normal(const Place& place) {
    const FirstOrder point = at(place);
    if (const glm::dvec3 normal = point.normal(); normal != glm::dvec3(0)) {
        return {point.position, normal};
    }
    const bool is_only_thin =
        squared_length(glm::cross(point.su, point.sv)) >
        1e-18 * std::pow(squared_length(point.su) + squared_length(point.sv), 2);
    const FirstOrder inside =
        is_only_thin ? point : at({place.cell, glm::mix(place.share, glm::dvec2(0.5), 1e-4)});
    return {point.position, unit_or_zero(glm::cross(inside.su, inside.sv))};
}

}  // namespace patchloom
