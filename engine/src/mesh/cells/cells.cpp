//     edges ──> samples ──> each face's triangles ──> cells ──> their bounds
//                  ^──────────────────┘
//
// An edge starts with a sample wherever it crosses a knot line of one of its faces, and at least
// every quarter turn. A face that needs more asks for them, and the faces on those edges are cut
// again.
#include "mesh/cells/cells.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "core/parallel.hpp"
#include "mesh/cells/cell_bounds.hpp"
#include "mesh/cells/face_cells.hpp"
#include "mesh/fineness.hpp"
#include "mesh/trim/creases.hpp"

namespace patchloom::cells {
namespace {

/// How often a face may ask for each kind of split.
struct Patience {
    /// A ruling's new sample calls for one across the next face. These carry it through a stepped
    /// and filleted bore, but only the first two may cut slanted edges, or a thread would never
    /// end.
    int rulings = 8;
    static constexpr int slanted_above = 6;

    /// Each halves a piece, so these take a quarter circle to under a degree even if a thin ring's
    /// two sides must take turns.
    int mendings = 12;

    /// Polygons that still cross after this many stand for curves that do.
    int clashes = 9;
};

/// Along a straight direction, triangles may as well be as long as they like.
constexpr double squashed = 1.0 / 16;

class CellCutter {
public:
    CellCutter(const PatchSet& set, unsigned threads, Planes planes)
        : set_(set),
          body_(*brep::brep_of(set)),
          users_(body_),
          threads_(body_.edges.size() < 100 ? 1 : threads),
          planes_(planes),
          size_(set.bounds().diagonal()),
          layouts_(set.patches().size(), PatchLayout{{1, 1, 1, 1}, {1, 1}}),
          grids_(body_.faces.size()),
          samples_(body_.edges.size()),
          meshes_(body_.faces.size()),
          patience_(body_.faces.size()) {}

    Cells cut() && {
        constexpr double any = std::numeric_limits<double>::infinity();
        const double shortest = 2 * float_rounding * size_;
        for_each(grids_.size(), [&](std::size_t i) {
            make_grid(i, {1e-3 * size_, any, shortest});
        });
        for_each(samples_.size(), [&](std::size_t i) {
            samples_[i] = cutting::sample_edge(body_, body_.edges[i], users_[i], grids_,
                                               {any, any, shortest});
        });
        std::vector<std::uint32_t> waiting(meshes_.size());
        std::iota(waiting.begin(), waiting.end(), 0);
        while (!waiting.empty()) {
            std::vector<std::vector<EdgeSplit>> asked(waiting.size());
            for_each(waiting.size(),
                     [&](std::size_t i) { triangulate_face(waiting[i], asked[i]); });
            waiting = grant(waiting, asked);
        }
        share_edges();
        gather_faces();
        part_coinciding_edges();
        measure_cells();
        return std::move(made_);
    }

private:
    template <class Work>
    void for_each(std::size_t count, const Work& work) const {
        parallel_for(count, 8 + count / 128, threads_, [&](std::size_t first, std::size_t last) {
            for (std::size_t i = first; i < last; ++i) {
                work(i);
            }
        });
    }

    [[nodiscard]] std::optional<int> ruled_axis(std::size_t face) const {
        const Patch& patch = set_.patches()[body_.faces[face].first_patch];
        return (patch.degree_u == 1) == (patch.degree_v == 1)
                   ? std::nullopt
                   : std::optional(patch.degree_u == 1 ? 0 : 1);
    }

    void make_grid(std::size_t number, const Allowance& allowance) {
        const brep::Face& face = body_.faces[number];
        cutting::FaceGrid& grid =
            grids_[number].emplace(face, set_, layouts_, face.first_patch, face.patch_count);
        grid.is_plane = grid.is_plane && planes_ == Planes::stay_flat;
        grid.follow_pcurves();
        cutting::find_creases(set_, allowance, grid, cutting::Creases::every_line);
        if (const std::optional<int> axis = ruled_axis(number)) {
            grid.aspect = glm::dvec2(1);
            grid.aspect[*axis] = squashed;
        } else if (!grid.is_plane) {
            // Triangles fold where they are thin in space, so they are made round there.
            // Among many patches, knot lines would then cross long fans, which takes quadratic
            // time.
            const double thinnest = face.patch_count > 16 ? 0.25 : 1e-3;
            glm::dvec2 speeds(0);
            for (const double share : {0.2, 0.5, 0.8}) {
                const FirstOrder at = grid.surface.at(grid.locate(share * grid.chart_size()));
                speeds += glm::dvec2(glm::length(at.su), glm::length(at.sv));
            }
            grid.aspect = speeds.x * speeds.y > 0
                              ? glm::max(speeds / std::max(speeds.x, speeds.y), thinnest)
                              : glm::dvec2(1);
        }
    }

    FaceMesh& mesh_with(std::uint32_t face, cutting::Boundary boundary) {
        return meshes_[face].emplace(
            Outline(body_, *grids_[face], std::move(boundary), samples_, 2e-8 * size_),
            ruled_axis(face));
    }

    void triangulate_face(std::uint32_t face, std::vector<EdgeSplit>& asked) {
        FaceMesh& mesh = mesh_with(face, {body_, body_.faces[face], *grids_[face], samples_});
        Patience& left = patience_[face];
        const auto has_asked = [&](int& count, const auto& ask) {
            if (count > 0) {
                ask();
            }
            count -= asked.empty() ? 0 : 1;
            return !asked.empty();
        };
        if (has_asked(left.clashes, [&] { mesh.ask_to_clear_chords(asked); })) {
            return;
        }
        if (!mesh.clashing().empty()) {
            untangle(face);
        } else if (!has_asked(left.rulings, [&] {
                       mesh.ask_for_rulings(left.rulings > Patience::slanted_above, asked);
                   })) {
            mesh.mend(left.mendings > 0 ? &asked : nullptr);
            left.mendings -= asked.empty() ? 0 : 1;
        }
    }

    void untangle(std::uint32_t face) {
        const cutting::Boundary tangled = meshes_[face]->outline.boundary;
        for (const bool may_untwist : {false, true}) {
            if (cutting::Boundary boundary = tangled;
                boundary.untangle(grids_[face]->aspect, may_untwist)) {
                if (FaceMesh& mesh = mesh_with(face, std::move(boundary));
                    mesh.clashing().empty()) {
                    mesh.mend(nullptr);
                    return;
                }
            }
        }
        if (tangled.is_speck(size_)) {
            mesh_with(face, tangled).span_roughly();
        }
    }

    /// Returns the faces to cut again.
    std::vector<std::uint32_t> grant(std::span<const std::uint32_t> askers,
                                     std::span<const std::vector<EdgeSplit>> asked) {
        std::vector<EdgeSplit> splits;
        std::vector<std::uint32_t> again;
        for (std::size_t i = 0; i < askers.size(); ++i) {
            splits.insert(splits.end(), asked[i].begin(), asked[i].end());
            if (!asked[i].empty()) {
                again.push_back(askers[i]);
            }
        }
        // From the last, so that the numbers of the rest hold; and one for each piece.
        std::ranges::sort(splits, std::greater(), [](const EdgeSplit& split) {
            return std::tuple(split.edge, split.piece, split.t);
        });
        for (std::size_t i = 0; i < splits.size(); ++i) {
            const auto [edge, piece, t] = splits[i];
            std::vector<cutting::EdgeSample>& along = samples_[edge];
            const brep::Edge& own = body_.edges[edge];
            const glm::dvec3 position = own.is_point ? along[0].position : own.curve.at(t);
            const double room = std::min(glm::distance(position, along[piece].position),
                                         glm::distance(position, along[piece + 1].position));
            if ((i == 0 || splits[i - 1].edge != edge || splits[i - 1].piece != piece) &&
                (own.is_point || room > 16 * float_rounding * size_)) {
                along.insert(along.begin() + piece + 1, {t, position});
                for (const brep::EdgeUse& use : users_[edge]) {
                    again.push_back(use.face);
                }
            }
        }
        std::ranges::sort(again);
        again.erase(std::unique(again.begin(), again.end()), again.end());
        return again;
    }

    void share_edges() {
        made_.points = body_.vertices;
        for (std::size_t i = 0; i < samples_.size(); ++i) {
            const brep::Edge& edge = body_.edges[i];
            const std::vector<cutting::EdgeSample>& along = samples_[i];
            shared_.first_points.push_back(static_cast<std::uint32_t>(made_.points.size()));
            shared_.first_edges.push_back(static_cast<std::uint32_t>(made_.edges.size()));
            const auto uses = users_[i];
            const bool is_seam = uses.size() == 2 && uses[0].face == uses[1].face;
            const CellEdge::Kind kind = edge.is_point ? CellEdge::Kind::point
                                        : edge.curve.kind() == TrimmedCurve::Kind::line
                                            ? CellEdge::Kind::segment
                                            : CellEdge::Kind::curve;
            std::uint32_t from = edge.vertices[0];
            for (std::size_t k = 1; k < along.size() && !uses.empty(); ++k) {
                std::uint32_t to = edge.vertices[1];
                if (k + 1 < along.size() && !edge.is_point) {
                    to = static_cast<std::uint32_t>(made_.points.size());
                    made_.points.push_back(along[k].position);
                }
                made_.edges.push_back({kind,
                                       !is_seam && !edge.is_point,
                                       1,
                                       {std::exchange(from, to), to},
                                       &edge.curve,
                                       along[k - 1].t,
                                       along[k].t});
            }
        }
        shared_.point_count = static_cast<std::uint32_t>(made_.points.size());
        shared_.edge_count = static_cast<std::uint32_t>(made_.edges.size());
        for_each(made_.edges.size(), [&](std::size_t i) {
            if (CellEdge& edge = made_.edges[i]; edge.kind == CellEdge::Kind::curve) {
                measure_curve(edge);
                edge.bend = edge.bend < float_rounding * size_ ? 0 : edge.bend;
            }
        });
    }

    void gather_faces() {
        std::vector<Cells> faces(meshes_.size());
        for_each(faces.size(), [&](std::size_t i) {
            faces[i] = cells_of_face(set_, static_cast<std::uint32_t>(i), *meshes_[i], *grids_[i],
                                     shared_);
        });
        made_.cells.reserve(
            std::transform_reduce(faces.begin(), faces.end(), std::size_t{0}, std::plus(),
                                  [](const Cells& own) { return own.cells.size(); }));
        for (std::uint32_t i = 0; i < faces.size(); ++i) {
            if (!meshes_[i]->clashing().empty()) {
                made_.lost_faces.push_back(i);
            }
            const auto more_points =
                static_cast<std::uint32_t>(made_.points.size()) - shared_.point_count;
            const auto more_edges =
                static_cast<std::uint32_t>(made_.edges.size()) - shared_.edge_count;
            made_.points.insert(made_.points.end(), faces[i].points.begin(), faces[i].points.end());
            for (CellEdge edge : faces[i].edges) {
                for (std::uint32_t& end : edge.ends) {
                    end += end >= shared_.point_count ? more_points : 0;
                }
                made_.edges.push_back(edge);
            }
            for (const Cell& cell : faces[i].cells) {
                for (CellSide& side : made_.cells.emplace_back(cell).sides) {
                    side.edge += side.edge >= shared_.edge_count ? more_edges : 0;
                }
            }
        }
    }

    /// Two edges between the same points must not both become the same segment, or four triangles
    /// would meet on it. The two sides of a lens may: it then has no triangle.
    void part_coinciding_edges() {
        std::vector<std::uint32_t> partners(made_.edges.size(), none);
        for (const Cell& cell : made_.cells) {
            std::array<std::uint32_t, side_count> real{};
            std::size_t count = 0;
            for (const CellSide& side : cell.sides) {
                real[count] = side.edge;
                count += made_.edges[side.edge].kind != CellEdge::Kind::point ? 1 : 0;
            }
            if (count == 2) {
                partners[real[0]] = real[1];
                partners[real[1]] = real[0];
            }
        }
        std::vector<std::tuple<std::uint32_t, std::uint32_t, CellEdge::Kind, std::uint32_t>> listed;
        for (std::uint32_t i = 0; i < made_.edges.size(); ++i) {
            if (const CellEdge& edge = made_.edges[i]; edge.kind != CellEdge::Kind::point) {
                listed.emplace_back(std::min(edge.ends[0], edge.ends[1]),
                                    std::max(edge.ends[0], edge.ends[1]), edge.kind, i);
            }
        }
        std::ranges::sort(listed);
        for (std::size_t first = 0, i = 1; i < listed.size(); ++i) {
            const auto [low, high, kind, number] = listed[i];
            if (low != std::get<0>(listed[first]) || high != std::get<1>(listed[first])) {
                first = i;
            } else if (kind != CellEdge::Kind::segment &&
                       partners[number] != std::get<3>(listed[first])) {
                made_.edges[number].least_rate =
                    std::max<std::uint8_t>(made_.edges[number].least_rate, 2);
            }
        }
    }

    void measure_cells() {
        parallel_for(made_.cells.size(), 128, threads_, [&](std::size_t first, std::size_t last) {
            std::optional<CellNet> net;
            for (std::size_t i = first; i < last; ++i) {
                Cell& cell = made_.cells[i];
                if (!net || cell.patch != made_.cells[i - 1].patch) {
                    net.emplace(set_, cell);
                }
                cell.bounds = bounds_of(set_, made_, cell, *net, grids_[cell.face]->is_plane);
            }
        });
    }

    const PatchSet& set_;
    const brep::Brep& body_;
    brep::EdgeUses users_;
    unsigned threads_;
    Planes planes_;
    double size_;
    std::vector<PatchLayout> layouts_;  // They give each patch one unit of its face's chart.
    std::vector<std::optional<cutting::FaceGrid>> grids_;
    std::vector<std::vector<cutting::EdgeSample>> samples_;
    std::vector<std::optional<FaceMesh>> meshes_;
    std::vector<Patience> patience_;
    SharedNumbers shared_;
    Cells made_;
};

}  // namespace

Cells cut_into_cells(const PatchSet& set, unsigned threads, Planes planes) {
    return CellCutter(set, threads, planes).cut();
}

}  // namespace patchloom::cells
