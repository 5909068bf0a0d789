#include "cad/inspect/exact_shape.hpp"

#include <algorithm>

#include <glm/matrix.hpp>

#include "core/failure.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad {
namespace {

std::vector<Region> list_regions(const PatchSet& set, const cells::Cells& all) {
    std::vector<bool> is_cut(set.patches().size());
    for (const brep::Face& face : brep::trimmed_faces(set)) {
        std::fill_n(is_cut.begin() + face.first_patch, face.patch_count, true);
    }
    std::vector<Region> regions;
    for (std::uint32_t i = 0; i < is_cut.size(); ++i) {
        if (const Patch& patch = set.patches()[i]; !is_cut[i] && !patch.collapsed) {
            Extent extent;
            std::ranges::for_each(set.net(patch),
                                  [&](std::uint32_t point) { extent.add(set.points()[point]); });
            regions.push_back({patch.domain.face, i, nullptr, {extent.min, extent.max}});
        }
    }
    for (const cells::Cell& cell : all.cells) {
        regions.push_back(
            {set.patches()[cell.patch].domain.face, cell.patch, &cell, cell.bounds.box});
    }
    std::stable_sort(regions.begin(), regions.end(),
                     [](const Region& a, const Region& b) { return a.face < b.face; });
    return regions;
}

/// A flat region's box is thickened, so that rounding cannot take a ray past it.
std::vector<Box> boxes_of(std::span<const Region> regions) {
    std::vector<Box> boxes;
    for (const Region& region : regions) {
        const double slack = 1e-6 * region.box.diagonal();
        boxes.push_back({region.box.min - slack, region.box.max + slack});
    }
    return boxes;
}

std::uint32_t trimmed_edge_count(const PatchSet& set) {
    return set.is_trimmed() ? static_cast<std::uint32_t>(brep::brep_of(set)->edges.size()) : 0;
}

}  // namespace

ExactShape::ExactShape(const PatchSet& patches)
    : set(patches),
      cells(set.is_trimmed() ? cells::cut_into_cells(set, 0) : cells::Cells()),
      regions(list_regions(set, cells)),
      tree(boxes_of(regions)) {}

std::span<const Region> ExactShape::regions_of(std::uint32_t face) const {
    const auto first = std::ranges::lower_bound(regions, face, {}, &Region::face);
    const auto end = std::ranges::upper_bound(regions, face, {}, &Region::face);
    if (first == end) {
        fail(ErrorCode::invalid_argument, "that part has no face {}", face);
    }
    return {first, end};
}

std::vector<std::uint32_t> ExactShape::edges_of(std::uint32_t face) const {
    const std::span<const Region> own = regions_of(face);
    std::map<std::uint32_t, int> uses;
    if (own[0].cell != nullptr) {
        const brep::Brep& body = *brep::brep_of(set);
        brep::for_each_coedge(body.faces[own[0].cell->face], [&](const brep::Coedge& coedge) {
            uses[coedge.edge] += body.edges[coedge.edge].is_point ? 2 : 1;
        });
    }
    for (const Region& region : own[0].cell == nullptr ? own : std::span<const Region>()) {
        for (const Side& side : set.patches()[region.patch].sides) {
            uses[trimmed_edge_count(set) + side.edge] += set.edges()[side.edge].collapsed ? 2 : 1;
        }
    }
    std::vector<std::uint32_t> edges;
    for (const auto& [number, count] : uses) {
        if (count == 1) {
            edges.push_back(number);
        }
    }
    return edges;
}

TrimmedCurve ExactShape::edge(std::uint32_t number) const {
    const std::uint32_t trimmed = trimmed_edge_count(set);
    if (number < trimmed) {
        return brep::brep_of(set)->edges[number].curve;
    }
    if (number - trimmed >= set.edges().size()) {
        fail(ErrorCode::invalid_argument, "that part has no edge {}", number);
    }
    const Edge& own = set.edges()[number - trimmed];
    Bezier span{{}, {set.weights(own).begin(), set.weights(own).end()}};
    std::ranges::for_each(set.curve(own),
                          [&](std::uint32_t point) { span.points.push_back(set.points()[point]); });
    return TrimmedCurve(value_or_fail(Curve::create({std::move(span)})));
}

RegionMap::RegionMap(const PatchSet& set, const Region& region, const glm::dmat4& placement)
    : net_(set, set.patches()[region.patch]), placement_(placement) {
    if (region.cell != nullptr) {
        map_.emplace(set, *region.cell);
    }
}

FirstOrder RegionMap::at(const glm::dvec2& place) const {
    const cells::MapPoint mapped = map_ ? map_->at(place) : cells::MapPoint{place, glm::dmat2(1)};
    const FirstOrder own = evaluate(net_, mapped.place);
    const glm::dmat2x3 partials =
        glm::dmat3(placement_) * glm::dmat2x3(own.su, own.sv) * mapped.jacobian;
    return {placement_ * glm::dvec4(own.position, 1), partials[0], partials[1]};
}

glm::dvec3 RegionMap::normal(const glm::dvec2& place) const {
    // Just inside, where a pole has one.
    const FirstOrder own = evaluate(net_, glm::clamp(uv(place), 1e-9, 1 - 1e-9));
    return unit_or_zero(glm::cross(own.su, own.sv) * glm::inverse(glm::dmat3(placement_)));
}

Box placed_box(const Box& box, const glm::dmat4& placement) {
    Extent extent;
    for (int corner = 0; corner < 8; ++corner) {
        extent.add(placement * glm::dvec4(glm::mix(box.min, box.max,
                                                   glm::bvec3(corner & 1, corner & 2, corner & 4)),
                                          1));
    }
    return {extent.min, extent.max};
}

}  // namespace patchloom::cad
