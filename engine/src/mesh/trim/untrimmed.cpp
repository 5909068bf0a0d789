// Each patch passes through 4 × 4 points. Those on its sides lie on the edge, or on the surface
// along a straight line of the chart. The other four lie on the surface, moved by a Coons blend of
// how far the sides are off it.
#include "patchloom/mesh/untrimmed.hpp"

#include <algorithm>
#include <unordered_map>

#include <glm/trigonometric.hpp>

#include "core/failure.hpp"
#include "mesh/grid_plan.hpp"
#include "mesh/trim/cut_plan.hpp"
#include "mesh/trim/cutter.hpp"
#include "patch/assembly.hpp"
#include "spline/extent.hpp"

namespace patchloom {
namespace cutting {
namespace {

/// A cubic is then about a thousand times nearer than the flat triangle was.
constexpr double coarse_share = 5e-4;
constexpr double coarse_degrees = 30;

/// A triangle repeats its last corner.
using Quad = std::array<std::uint32_t, 4>;

bool is_well_shaped(const Quad& quad, const Gap& gap, const glm::dvec2& aspect) {
    for (std::size_t k = 0; k < 4; ++k) {
        const glm::dvec2 in =
            glm::normalize((gap.points[quad[k]] - gap.points[quad[(k + 3) % 4]]) * aspect);
        const glm::dvec2 out =
            glm::normalize((gap.points[quad[(k + 1) % 4]] - gap.points[quad[k]]) * aspect);
        if (!(in.x * out.y - in.y * out.x > (glm::dot(in, out) > 0 ? 0.6 : 0))) {
            return false;
        }
    }
    return true;
}

std::vector<Quad> paired_up(const Gap& gap, const FaceGrid& grid) {
    const glm::dvec2& aspect = grid.aspect;
    const auto key = [](std::uint32_t from, std::uint32_t to) {
        return std::uint64_t{from} << 32 | to;
    };
    std::unordered_map<std::uint64_t, std::pair<std::size_t, std::uint32_t>>
        beyond;  // A triangle, and its apex.
    for (std::size_t i = 0; i < gap.triangles.size(); ++i) {
        const glm::uvec3& t = gap.triangles[i];
        for (int k = 0; k < 3; ++k) {
            beyond[key(t[(k + 1) % 3], t[k])] = {i, t[(k + 2) % 3]};
        }
    }
    std::vector<bool> taken(gap.triangles.size());
    std::vector<Quad> quads;
    for (std::size_t i = 0; i < gap.triangles.size(); ++i) {
        const glm::uvec3& t = gap.triangles[i];
        const auto length = [&](int k) {
            return glm::length((gap.points[t[k]] - gap.points[t[(k + 1) % 3]]) * aspect);
        };
        std::array sides{0, 1, 2};
        std::ranges::sort(sides, {}, length);
        if (taken[i]) {
            continue;
        }
        taken[i] = true;
        quads.push_back(
            {t[sides[0]], t[(sides[0] + 1) % 3], t[(sides[0] + 2) % 3], t[(sides[0] + 2) % 3]});
        for (const int k : {sides[2], sides[1]}) {
            const auto other = beyond.find(key(t[k], t[(k + 1) % 3]));
            if (other == beyond.end() || taken[other->second.first] ||
                grid.is_along_crease(gap.points[t[k]], gap.points[t[(k + 1) % 3]])) {
                continue;
            }
            if (const Quad quad{t[k], other->second.second, t[(k + 1) % 3], t[(k + 2) % 3]};
                is_well_shaped(quad, gap, aspect)) {
                taken[other->second.first] = true;
                quads.back() = quad;
                break;
            }
        }
    }
    return quads;
}

class PatchFitter {
public:
    PatchFitter(Cutter& cutter, std::size_t face)
        : cutter_(cutter), face_(*cutter.faces[face]), grid_(*cutter.grids[face]) {}

    BezierPatch fit(const Quad& quad) {
        std::array<std::array<Node, 4>, 4> nodes{};  // By rows.
        for (int i = 0; i < 4; ++i) {
            nodes[0][i] = on_side(quad[0], quad[1], i);
            nodes[3][3 - i] = on_side(quad[2], quad[3], i);
            nodes[i][3] = on_side(quad[1], quad[2], i);
            nodes[3 - i][0] = on_side(quad[3], quad[0], i);
        }
        for (int k = 0; k < 4; ++k) {
            const int i = 1 + k % 2;
            const int j = 1 + k / 2;
            const auto blend = [&](auto Node::*member) {
                const auto along_u = [&](int row) {
                    return glm::mix(nodes[row][0].*member, nodes[row][3].*member, i / 3.0);
                };
                return along_u(j) + glm::mix(nodes[0][i].*member - along_u(0),
                                             nodes[3][i].*member - along_u(3), j / 3.0);
            };
            nodes[j][i].position = surface_at(blend(&Node::chart)) + blend(&Node::offset);
        }
        BezierPatch patch{.points = std::vector<glm::dvec3>(16)};
        for (std::size_t k = 0; k < 16; ++k) {
            patch.points[k] = nodes[k / 4][k % 4].position;
        }
        for (const std::size_t step : {1, 4}) {
            for (std::size_t line = 0; line < 4; ++line) {
                interpolate_thirds(&patch.points[line * (5 - step)], step);
            }
        }
        if (grid_.surface.is_turned()) {
            turn_over(patch);
        }
        return patch;
    }

private:
    struct Node {
        glm::dvec2 chart;
        glm::dvec3 position;
        glm::dvec3 offset;  ///< From the surface.
    };

    /// From the points at 0, 1/3, 2/3 and 1 to the control points.
    static void interpolate_thirds(glm::dvec3* p, std::size_t step) {
        const glm::dvec3 first = p[step] - p[0];
        const glm::dvec3 second = p[2 * step] - p[3 * step];
        const glm::dvec3 chord = p[3 * step] - p[0];
        p[step] = p[0] + 3.0 * first - 1.5 * second - 7.0 / 6 * chord;
        p[2 * step] = p[3 * step] + 3.0 * second - 1.5 * first + 7.0 / 6 * chord;
    }

    glm::dvec3 surface_at(const glm::dvec2& chart) {
        return grid_.surface.at(grid_.locate(chart)).position;
    }

    Node corner(std::uint32_t point) {
        const glm::dvec2& chart = face_.gap.points[point];
        const glm::dvec3 on_surface = surface_at(chart);
        const glm::dvec3 position = point < face_.boundary.points.size()
                                        ? face_.boundary.points[point].position
                                        : on_surface;
        return {chart, position, position - on_surface};
    }

    Node on_side(std::uint32_t from, std::uint32_t to, int third) {
        if (third % 3 == 0 || from == to) {
            return corner(third == 0 ? from : to);
        }
        const double share = third / 3.0;
        if (from >= face_.boundary.points.size() || face_.boundary.points[from].next != to) {
            const glm::dvec2 chart = glm::mix(face_.gap.points[from], face_.gap.points[to], share);
            const glm::dvec3 offset = glm::mix(corner(from).offset, corner(to).offset, share);
            return {chart, surface_at(chart) + offset, offset};
        }
        const Boundary::Point& start = face_.boundary.points[from];
        const brep::Edge& edge = cutter_.body.edges[start.coedge->edge];
        const EdgeSample* const ends = &cutter_.samples[start.coedge->edge][start.sample];
        const double along = start.coedge->is_backward ? 1 - share : share;
        const double t = std::lerp(ends[0].t, ends[1].t, along);
        const auto slip = [&](const EdgeSample& end) {
            return end.position - edge.curve.at(end.t);
        };
        const glm::dvec3 position =
            edge.is_point ? start.position
                          : edge.curve.at(t) + glm::mix(slip(ends[0]), slip(ends[1]), along);
        const glm::dvec2 chart = grid_.to_chart(glm::dvec2(start.coedge->trim().at(t)));
        return {chart, position, position - surface_at(chart)};
    }

    const Cutter& cutter_;
    const CutFace& face_;
    FaceGrid& grid_;
};

PatchSet whole_patches(const PatchSet& set) {
    const Fineness coarse{.tolerance = coarse_share * set.bounds().diagonal(),
                          .angle = coarse_degrees};
    const GridPlan grids = plan_grids(set, coarse, 0);
    Cutter cutter(set, grids.pieces.set(), grids.plan.splits, grids.plan.layouts,
                  allowance_for(set, coarse), true, 0);
    std::vector<std::vector<BezierPatch>> fitted(cutter.faces.size());
    cutter.for_each(fitted.size(), [&](std::size_t i) {
        if (cutter.faces[i]->is_lost) {
            fail(ErrorCode::invalid_input, "could not mesh {}",
                 crossing_of(cutter.body.faces[i], ""));
        }
        PatchFitter fitter(cutter, i);
        for (const Quad& quad : paired_up(cutter.faces[i]->gap, *cutter.grids[i])) {
            fitted[i].push_back(fitter.fit(quad));
            fitted[i].back().domain.face =
                set.patches()[cutter.body.faces[i].first_patch].domain.face;
        }
    });
    std::vector<BezierPatch> patches;
    for (std::size_t i = 0, face = 0; i < set.patches().size();) {
        if (face < fitted.size() && cutter.body.faces[face].first_patch == i) {
            std::ranges::move(fitted[face], std::back_inserter(patches));
            i += cutter.body.faces[face++].patch_count;
        } else {
            patches.push_back(bezier_patch(set, set.patches()[i++]));
        }
    }
    if (patches.empty()) {
        fail(ErrorCode::invalid_input, "the trims leave no surface");
    }
    Extent extent;
    for (const BezierPatch& patch : patches) {
        std::ranges::for_each(patch.points, [&](const glm::dvec3& point) { extent.add(point); });
    }
    PatchSet whole = assemble(patches, {extent.min, extent.max}, 1e-9 * extent.size());
    detail::PatchSetAccess::data(whole).is_stand_in = true;
    return whole;
}

}  // namespace
}  // namespace cutting

Result<PatchSet> untrimmed(const PatchSet& set) {
    return guarded<PatchSet>([&] { return set.is_trimmed() ? cutting::whole_patches(set) : set; });
}

}  // namespace patchloom
