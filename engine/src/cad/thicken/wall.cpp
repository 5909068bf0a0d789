#include "cad/thicken/wall.hpp"

#include <algorithm>
#include <map>

#include "brep/patch_grid.hpp"
#include "brep/recognise.hpp"
#include "cad/thicken/skin.hpp"
#include "spline/fitter.hpp"

namespace patchloom::cad::thickening {
namespace {

class WallBuilder {
public:
    WallBuilder(const Base& base, double inner, double outer)
        : base_(base),
          distances_{inner, outer},
          skins_{Skin(base, inner), Skin(base, outer)},
          tolerance_(fit_share * base.size) {}

    Wall build() && {
        brep::Brep& body = wall_.body;
        body.add_shell(brep::Brep::ShellRole::outer);
        for (const Skin& skin : skins_) {
            for (std::uint32_t i = 0; i < base_.body.vertices.size(); ++i) {
                body.add_vertex(skin.vertex(i));
            }
            wall_.error = std::max(wall_.error, skin.error());
        }
        for (std::uint32_t edge = 0; edge < base_.body.edges.size(); ++edge) {
            add_edges(edge);
        }
        for (const std::uint32_t k : {1, 0}) {
            for (std::uint32_t face = 0; face < base_.body.faces.size(); ++face) {
                if (!base_.roles[face].is_open) {
                    add_face(k, face);
                }
            }
        }
        return std::move(wall_);
    }

private:
    [[nodiscard]] std::uint32_t vertex_of(std::uint32_t skin, std::uint32_t vertex) const {
        return skin * static_cast<std::uint32_t>(base_.body.vertices.size()) + vertex;
    }

    /// Both skins' curves on the same pieces, as the rim between them needs.
    [[nodiscard]] std::vector<FittedPiece> pieces_of(std::uint32_t edge) const {
        std::vector<double> joints = skins_[0].joints_of(edge);
        std::ranges::copy(skins_[1].joints_of(edge), std::back_inserter(joints));
        std::ranges::sort(joints);
        const double end = joints.back();
        const double sliver = 1e-4 * (end - joints[0]);
        joints.erase(std::unique(joints.begin(), joints.end(),
                                 [&](double a, double b) { return b - a < sliver; }),
                     joints.end());
        joints.back() = end;
        // An edge is no smoother than the fitted surfaces that it lies on.
        const Fitter fitter(std::max(tolerance_, wall_.error), 5, 5);
        std::vector<FittedPiece> pieces;
        for (std::size_t i = 1; i < joints.size(); ++i) {
            fitter.fit(
                [&](double t) {
                    return BezierCurve{lifted(skins_[0].on_edge(edge, t), 1),
                                       lifted(skins_[1].on_edge(edge, t), 1)};
                },
                joints[i - 1], joints[i], pieces);
        }
        return pieces;
    }

    void add_edges(std::uint32_t edge) {
        const brep::Edge& given = base_.body.edges[edge];
        std::vector<brep::EdgeUse> walls;
        std::ranges::copy_if(
            base_.uses[edge], std::back_inserter(walls),
            [&](const brep::EdgeUse& use) { return !base_.roles[use.face].is_open; });
        if (given.is_point || walls.empty()) {
            return;
        }
        const std::vector<FittedPiece> pieces = pieces_of(edge);
        brep::GridLines lines{{{pieces[0].from}, {0, 1}}};
        std::vector<BezierPatch> patches;
        std::array<std::vector<Bezier>, 2> spans;
        for (const FittedPiece& piece : pieces) {
            lines[0].push_back(piece.to);
            BezierPatch& patch = patches.emplace_back(BezierPatch{5, 1});
            for (const std::size_t k : {0, 1}) {
                Bezier& span = spans[k].emplace_back();
                std::ranges::transform(piece.rows, std::back_inserter(span.points),
                                       [&](const BezierCurve& row) { return projected(row[k]); });
                std::ranges::copy(span.points, std::back_inserter(patch.points));
            }
        }
        for (const std::uint32_t k : {0, 1}) {
            edges_[edge][k] = wall_.body.add_edge(
                skins_[k].is_base()
                    ? given.curve
                    : brep::simplest(
                          TrimmedCurve(value_or_fail(Curve::create(std::move(spans[k]), lines[0]))),
                          2 * tolerance_),
                {vertex_of(k, given.vertices[0]), vertex_of(k, given.vertices[1])});
        }
        if (walls.size() == 1) {
            add_rim(edge, walls[0], brep::nurbs_of_grid(patches, lines));
        }
    }

    /// With a pcurve that says roughly where it lies, for healing to correct.
    [[nodiscard]] brep::Coedge coedge_on(std::uint32_t edge, bool is_backward,
                                         const TrimmedCurve& pcurve) const {
        const TrimmedCurve& curve = wall_.body.edges[edge].curve;
        return {edge, is_backward, pcurve.over(curve.start(), curve.end())};
    }

    void add_rim(std::uint32_t edge, const brep::EdgeUse& wall, NurbsSurface surface) {
        const brep::Edge& given = base_.body.edges[edge];
        const brep::Face& beside = base_.body.faces[wall.face];
        const auto post = [&](int end) {
            const std::array ends{vertex_of(0, given.vertices[end]),
                                  vertex_of(1, given.vertices[end])};
            if (!posts_.contains(ends[0])) {
                posts_[ends[0]] =
                    wall_.body.add_edge(TrimmedCurve::segment(wall_.body.vertices[ends[0]],
                                                              wall_.body.vertices[ends[1]]),
                                        ends);
            }
            const double t = given.curve.parameter(end);
            return coedge_on(posts_[ends[0]], end == 0,
                             TrimmedCurve::segment({t, 0, 0}, {t, 1, 0}));
        };
        const auto rail = [&](int k) {
            return coedge_on(
                edges_[edge][k], k == 1,
                TrimmedCurve::segment({given.curve.start(), k, 0}, {given.curve.end(), k, 0}));
        };
        brep::Face face{.surface = brep::make_surface(std::move(surface)),
                        .loops = {{rail(0), post(1), rail(1), post(0)}},
                        .is_reversed = wall.coedge->is_backward != beside.is_reversed,
                        .entity = beside.entity};
        simplify_surface(face, 4 * tolerance_);
        wall_.body.faces.push_back(std::move(face));
        wall_.distances.push_back(0);
    }

    void add_face(std::uint32_t k, std::uint32_t number) {
        const brep::Face& given = base_.body.faces[number];
        brep::Face face = base_.roles[number].is_at_tip && !skins_[k].is_base()
                              ? ruled_to_apex(k, given.loops[0])
                              : on_skin(k, number);
        face.is_reversed = face.is_reversed != (given.is_reversed != (k == 0));
        face.entity = given.entity;
        wall_.body.faces.push_back(std::move(face));
        wall_.distances.push_back(std::abs(distances_[k]));
    }

    /// The loop is of a collar, a spoke, perhaps a pole, and another spoke.
    [[nodiscard]] brep::Face ruled_to_apex(std::uint32_t k, const brep::Loop& loop) const {
        const std::uint32_t collar = edges_.at(loop[0].edge)[k];
        const TrimmedCurve& curve = wall_.body.edges[collar].curve;
        std::vector<BezierPatch> patches;
        for (Bezier& span : curve.bezier_spans()) {
            const std::size_t count = span.points.size();
            span.points.resize(2 * count, skins_[k].vertex(base_.body.head(loop[1])));
            const std::vector<double> weights = span.weights;
            span.weights.insert(span.weights.end(), weights.begin(), weights.end());
            patches.push_back(
                {static_cast<std::uint32_t>(count - 1), 1, span.points, {}, span.weights});
        }
        const auto side = [&](const brep::Coedge& given, glm::dvec3 from, glm::dvec3 to) {
            return coedge_on(edges_.at(given.edge)[k], given.is_backward,
                             given.is_backward ? TrimmedCurve::segment(to, from)
                                               : TrimmedCurve::segment(from, to));
        };
        const double first = curve.start();
        const double last = curve.end();
        brep::Face face{
            .surface = brep::make_surface(brep::nurbs_of_grid(patches, {{curve.breaks(), {0, 1}}})),
            .loops = {{side(loop[0], {first, 0, 0}, {last, 0, 0}),
                       side(loop[1], {last, 0, 0}, {last, 1, 0}),
                       side(loop.back(), {first, 1, 0}, {first, 0, 0})}}};
        simplify_surface(face, 4 * tolerance_);
        return face;
    }

    [[nodiscard]] brep::Face on_skin(std::uint32_t k, std::uint32_t number) const {
        brep::Face face{.surface = skins_[k].surface(number)};
        for (const brep::Loop& loop : base_.body.faces[number].loops) {
            brep::Loop& made = face.loops.emplace_back();
            for (const brep::Coedge& coedge : loop) {
                if (!base_.body.edges[coedge.edge].is_point) {
                    made.push_back(
                        coedge_on(edges_.at(coedge.edge)[k], coedge.is_backward, coedge.trim()));
                }
            }
        }
        return face;
    }

    const Base& base_;
    std::array<double, 2> distances_;
    std::array<Skin, 2> skins_;
    double tolerance_;
    Wall wall_;
    std::map<std::uint32_t, std::array<std::uint32_t, 2>> edges_;  // By the base's.
    std::map<std::uint32_t, std::uint32_t> posts_;                 // By their inner vertices.
};

}  // namespace

Wall wall_between(const Base& base, double inner, double outer) {
    return WallBuilder(base, inner, outer).build();
}

}  // namespace patchloom::cad::thickening
