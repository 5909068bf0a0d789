// Each region of patches becomes a face. The sides of patches on its boundary are chained into
// edges, which end where a third region comes in, at a grid's corners, and at kinks.
#include "brep/from_patches.hpp"

#include <algorithm>
#include <map>

#include "brep/patch_grid.hpp"
#include "brep/patch_regions.hpp"
#include "brep/recognise.hpp"
#include "core/failure.hpp"
#include "patch/assembly.hpp"
#include "patch/rational_net.hpp"
#include "spline/fitter.hpp"
#include "spline/vectors.hpp"

namespace patchloom::brep {
namespace {

/// A patch's side that lies on its region's boundary, in the direction of that boundary.
struct Rim {
    Side side;
    std::array<std::uint32_t, 2> ends;  ///< Points of the set.
    std::array<glm::dvec2, 2> uvs{};    ///< In a grid.
};

using RimLoop = std::vector<Rim>;

class PatchConverter {
public:
    PatchConverter(const PatchSet& set, const std::vector<bool>& wanted)
        : set_(set),
          // Twice a sweep's own error, since three of its points stand for the rest.
          tolerance_(2 * fit_share * set.bounds().diagonal() + 4 * rounding_reach(set.bounds())),
          regions_(set, wanted, tolerance_) {}

    Brep convert() && {
        const std::uint32_t shell = body_.add_shell(Brep::ShellRole::sheet);
        std::vector<std::vector<RimLoop>> boundaries;
        for (std::uint32_t i = 0; i < regions_.all.size(); ++i) {
            const PatchRegion& region = regions_.all[i];
            Face& face = body_.faces.emplace_back();
            face.shell = shell;
            face.entity.number = set_.patches()[region.patches[0]].domain.face;
            boundaries.push_back(region.normal ? flat_face(i, face) : grid_face(region, face));
        }
        find_vertices(boundaries);
        for (std::size_t i = 0; i < boundaries.size(); ++i) {
            Face& face = body_.faces[i];
            const bool is_grid = !regions_.all[i].normal;
            for (RimLoop& rims : boundaries[i]) {
                face.loops.push_back(loop_of(rims, is_grid));
            }
            if (is_grid) {
                simplify_surface(face, tolerance_);
            }
        }
        return std::move(body_);
    }

private:
    void add_rim(std::uint32_t patch, std::uint32_t k, RimLoop& rims,
                 const std::array<glm::dvec2, 2>& uvs = {}) const {
        const Side& side = set_.patches()[patch].sides[k];
        const std::span<const std::uint32_t> points = set_.curve(set_.edges()[side.edge]);
        if (!set_.edges()[side.edge].collapsed) {
            rims.push_back({side,
                            side.reversed ? std::array{points.back(), points.front()}
                                          : std::array{points.front(), points.back()},
                            uvs});
        }
    }

    std::vector<RimLoop> flat_face(std::uint32_t number, Face& face) const {
        const PatchRegion& region = regions_.all[number];
        const glm::dvec3 normal = region.normal.value();
        face.surface = make_surface(
            Plane{Frame::about(set_.points()[set_.net(set_.patches()[region.patches[0]])[0]],
                               normal, any_across(normal))});
        RimLoop rims;
        for (const std::uint32_t patch : region.patches) {
            for (std::uint32_t k = 0; k < side_count; ++k) {
                const std::optional<PatchSide> other = regions_.beyond(patch, k);
                if (!other || regions_.of_patch[other->patch] != number) {
                    add_rim(patch, k, rims);
                }
            }
        }
        std::multimap<std::uint32_t, Rim> leaving;
        std::ranges::for_each(rims, [&](const Rim& rim) { leaving.insert({rim.ends[0], rim}); });
        std::vector<RimLoop> loops;
        while (!leaving.empty()) {
            RimLoop& loop = loops.emplace_back();
            for (auto next = leaving.begin();
                 next != leaving.end() && (loop.empty() || loop.back().ends[1] != loop[0].ends[0]);
                 next = leaving.find(loop.back().ends[1])) {
                loop.push_back(leaving.extract(next).mapped());
            }
        }
        return loops;
    }

    std::vector<RimLoop> grid_face(const PatchRegion& region, Face& face) {
        std::vector<BezierPatch> patches;
        for (const std::uint32_t patch : region.patches) {
            patches.push_back(bezier_patch(set_, set_.patches()[patch]));
        }
        const GridLines lines = smooth_lines(patches, region.columns);
        face.surface = make_surface(nurbs_of_grid(patches, lines));
        const glm::ivec2 size(region.columns, patches.size() / region.columns);
        const std::array<glm::ivec2, side_count> steps{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
        const auto uv = [&](glm::ivec2 node) {
            return glm::dvec2(lines[0][node.x], lines[1][node.y]);
        };
        RimLoop rims;
        glm::ivec2 node(0);
        for (std::uint32_t k = 0; k < side_count; ++k) {
            const std::size_t first = rims.size();
            for (int i = 0; i < size[static_cast<int>(k % 2)]; ++i, node += steps[k]) {
                const glm::ivec2 cell = glm::min(glm::min(node, node + steps[k]), size - 1);
                add_rim(region.patches[cell.y * size.x + cell.x], k, rims,
                        {uv(node), uv(node + steps[k])});
            }
            if (first < rims.size()) {
                add_vertex(rims[first].ends[0]);
                add_vertex(rims.back().ends[1]);
            }
        }
        return {rims};
    }

    void add_vertex(std::uint32_t point) {
        if (!vertices_.contains(point)) {
            vertices_[point] = body_.add_vertex(set_.points()[point]);
        }
    }

    [[nodiscard]] Bezier span_of(const Rim& rim) const {
        const Bezier span =
            bezier_of(curve_of(set_, set_.edges()[rim.side.edge], set_.origin()), set_.origin());
        return rim.side.reversed ? span.reversed() : span;
    }

    void find_vertices(std::span<const std::vector<RimLoop>> boundaries) {
        constexpr double least_kink = 1e-3;  // Radians, as between the patches of one grid.
        std::map<std::uint32_t, std::pair<std::uint32_t, std::uint32_t>> passed;  // Two edges.
        for (const std::vector<RimLoop>& loops : boundaries) {
            for (const RimLoop& rims : loops) {
                for (std::size_t i = 0; i < rims.size(); ++i) {
                    const Rim& before = rims[(i + rims.size() - 1) % rims.size()];
                    const Rim& after = rims[i];
                    const std::pair<std::uint32_t, std::uint32_t> edges =
                        std::minmax(before.side.edge, after.side.edge);
                    const auto [known, is_new] = passed.try_emplace(after.ends[0], edges);
                    if (known->second != edges ||
                        (is_new && angle_between(span_of(before).direction(1),
                                                 span_of(after).direction(0)) > least_kink)) {
                        add_vertex(after.ends[0]);
                    }
                }
            }
        }
    }

    Loop loop_of(RimLoop& rims, bool has_pcurves) {
        const auto starts_edge = [&](const Rim& rim) { return vertices_.contains(rim.ends[0]); };
        std::rotate(rims.begin(), std::ranges::find_if(rims, starts_edge), rims.end());
        Loop loop;
        for (auto first = rims.begin(), last = first; first != rims.end(); first = last) {
            last = std::find_if(first + 1, rims.end(), starts_edge);
            Coedge& coedge = loop.emplace_back(coedge_of({first, last}));
            if (has_pcurves) {
                const TrimmedCurve& curve = body_.edges[coedge.edge].curve;
                const std::array ends{first->uvs[0], last[-1].uvs[1]};
                const int start = coedge.is_backward ? 1 : 0;
                coedge.pcurve = TrimmedCurve::segment({ends[start], 0}, {ends[1 - start], 0},
                                                      curve.start(), curve.end());
            }
        }
        return loop;
    }

    Coedge coedge_of(std::span<const Rim> rims) {
        const Side& side = rims[0].side;
        if (const auto known = made_.find(side.edge); known != made_.end()) {
            return {known->second.edge, known->second.reversed != side.reversed};
        }
        add_vertex(rims[0].ends[0]);
        add_vertex(rims.back().ends[1]);
        std::vector<Bezier> spans;
        for (const Rim& rim : rims) {
            spans.push_back(span_of(rim));
            made_[rim.side.edge] = {static_cast<std::uint32_t>(body_.edges.size()),
                                    rim.side.reversed};
        }
        const TrimmedCurve curve(evenly_paced(value_or_fail(Curve::create(std::move(spans)))));
        return {body_.add_edge(simplest(curve, tolerance_),
                               {vertices_[rims[0].ends[0]], vertices_[rims.back().ends[1]]})};
    }

    const PatchSet& set_;
    double tolerance_;
    PatchRegions regions_;
    Brep body_;
    std::map<std::uint32_t, std::uint32_t> vertices_;  // By the set's points.
    std::map<std::uint32_t, Side> made_;               // Which edge each of the set's is part of.
};

}  // namespace

Brep brep_of_patches(const PatchSet& set, std::uint32_t first_face, std::uint32_t end_face) {
    std::vector<bool> wanted;
    for (const Patch& patch : set.patches()) {
        wanted.push_back(!patch.collapsed && patch.domain.face >= first_face &&
                         patch.domain.face < end_face);
    }
    for (const Face& face : trimmed_faces(set)) {
        std::fill_n(wanted.begin() + face.first_patch, face.patch_count, false);
    }
    return PatchConverter(set, wanted).convert();
}

}  // namespace patchloom::brep
