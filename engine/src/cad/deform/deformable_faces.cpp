//     faces ──> sewn at rest ──> cells ──> a polynomial for each ──> patches with stencils
//                                  ^─────────────┘
//
// Where a trim is more than one polynomial can follow, its edge gets another vertex, and the cells
// are cut again.
#include "patchloom/cad/deformable_faces.hpp"

#include <algorithm>
#include <map>

#include "cad/deform/cell_fit.hpp"
#include "core/parallel.hpp"
#include "core/size_checks.hpp"
#include "mesh/trim/cut_plan.hpp"
#include "model/trim/domain_loops.hpp"
#include "model/trim/join_faces.hpp"
#include "patch/assembly.hpp"
#include "patch/deformable_builder.hpp"
#include "patch/nurbs_pieces.hpp"

namespace patchloom {
namespace deforming {
namespace {

// As for the caps of a subdivision surface: a share of the tolerance, or else half of what every
// tolerance sets aside, as a share of the diagonal.
constexpr double share_of_tolerance = 0.05;
constexpr double finest_error = 2.5e-7;

/// Each halves the pieces that fail, so this parts a trim of thousands of spans at every joint.
constexpr int most_rounds = 16;

constexpr std::uint32_t unnumbered = ~0U;

struct FittedCells {
    cells::Cells all;
    std::vector<CellFit> fits{};
};

/// The joint of the pcurve that is nearest to the side's middle, or else that middle.
double place_to_part(const cells::CellSide& side) {
    const double middle = (side.from + side.to) / 2;
    const double joint =
        std::ranges::min(side.pcurve->breaks(), {}, [&](double t) { return std::abs(t - middle); });
    return std::abs(joint - middle) < 0.499 * std::abs(side.to - side.from) ? joint : middle;
}

/// False if there is no piece of an edge to part that has not been tried.
bool part_edges(const FittedCells& made, double allowed, brep::Brep& body) {
    std::map<const TrimmedCurve*, brep::Edge*> edges;
    for (brep::Edge& edge : body.edges) {
        edges[&edge.curve] = &edge;
    }
    bool has_parted = false;
    for (std::size_t i = 0; i < made.fits.size(); ++i) {
        for (const cells::CellSide& side : made.all.cells[i].sides) {
            if (made.fits[i].error <= allowed || side.pcurve == nullptr ||
                side.pcurve->kind() == TrimmedCurve::Kind::line) {
                continue;
            }
            std::vector<double>& corners = edges.at(made.all.edges[side.edge].curve)->corners;
            const double t = place_to_part(side);
            const double near = 1e-3 * std::abs(side.to - side.from);
            if (const auto next = std::ranges::lower_bound(corners, t - near);
                next == corners.end() || *next > t + near) {
                corners.insert(next, t);
                has_parted = true;
            }
        }
    }
    return has_parted;
}

FittedCells fitted_cells(PatchSet& set, double allowed) {
    const auto body = std::make_shared<brep::Brep>(*brep::brep_of(set));
    detail::PatchSetAccess::data(set).brep = body;
    for (int round = 1;; ++round) {
        FittedCells made{cells::cut_into_cells(set, 0, cells::Planes::may_bend)};
        if (!made.all.lost_faces.empty()) {
            fail(ErrorCode::invalid_input, "could not mesh {}",
                 cutting::crossing_of(body->faces[made.all.lost_faces.front()], ""));
        }
        check_model_size(made.all.cells.size(), 0);
        made.fits.resize(made.all.cells.size());
        parallel_for(made.fits.size(), 16, 0, [&](std::size_t first, std::size_t end) {
            for (std::size_t i = first; i < end; ++i) {
                made.fits[i] = fit_cell(set, made.all.cells[i], allowed);
            }
        });
        if (round == most_rounds || !part_edges(made, allowed, *body)) {
            return made;
        }
    }
}

/// A face's control net among the caller's points.
struct FaceNet {
    /// The slots of the Bézier net over that domain, which may be whole turns from the surface's.
    [[nodiscard]] std::vector<std::uint32_t> bezier_net(const Domain& domain,
                                                        DeformableBuilder& builder) const {
        std::array<TensorAxis, 2> parts;
        for (int k = 0; k < 2; ++k) {
            const KnotAxis& axis = axes[k];
            const double period = axis.spans.back().to - axis.spans.front().from;
            const double middle = (domain.min[k] + domain.max[k]) / 2;
            const double shift = period * std::floor((middle - axis.spans.front().from) / period);
            KnotSpan span =
                *std::partition_point(axis.spans.begin(), axis.spans.end() - 1,
                                      [&](const KnotSpan& own) { return own.to < middle - shift; });
            span.from = domain.min[k] - shift;
            span.to = domain.max[k] - shift;
            parts[k] = {static_cast<std::uint32_t>(axis.degree),
                        axis.point_count,
                        {{span.first_point, bezier_extraction(axis.knots, axis.degree, span)}}};
        }
        return builder.net_of_one_span(first_point, parts[0], parts[1]);
    }

    std::array<KnotAxis, 2> axes;
    std::size_t first_point;
};

/// Makes a patch of each cell. The cells' edges and corners become the set's.
class CellPatcher {
public:
    CellPatcher(const cells::Cells& all, DeformableBuilder& builder, bool is_weighted)
        : all_(all),
          builder_(builder),
          is_weighted_(is_weighted),
          corner_points_(all.points.size(), unnumbered),
          edge_numbers_(all.edges.size(), unnumbered) {}

    void add(const cells::Cell& cell, const CellFit& fit, std::span<const std::uint32_t> net,
             const Domain& within) {
        Patch patch{static_cast<std::uint32_t>(set_.indices.size()), fit.degrees.x, fit.degrees.y};
        patch.rational = is_weighted_;
        std::vector<Term> terms(net.size());
        for (std::size_t first = 0; first < fit.weights.size(); first += net.size()) {
            for (std::size_t k = 0; k < net.size(); ++k) {
                terms[k] = {net[k], fit.weights[first + k]};
            }
            index_slots_.push_back(builder_.stencils().add(terms));
        }
        set_.indices.resize(index_slots_.size(), unnumbered);
        number_points(cell, patch);
        for (std::uint32_t side = 0; side < side_count; ++side) {
            patch.sides[side] = {edge_of(cell.sides[side], patch, side), cell.sides[side].reversed};
        }
        Extent places;
        std::array<glm::vec2, side_count>& texture = set_.texture.emplace_back();
        for (std::uint32_t k = 0; k < side_count; ++k) {
            const glm::dvec2 place = glm::mix(within.min, within.max, cell.corners[k]);
            texture[k] = place;
            places.add({place, 0});
        }
        patch.domain = {within.face, places.min, places.max};
        set_.patches.push_back(patch);
    }

    Deformable finish(double error) && {
        set_.has_own_topology = true;
        set_.approximation = error;
        index_slots_.resize(is_weighted_ ? index_slots_.size() : 0);
        return std::move(builder_).finish(std::move(set_), std::move(point_slots_),
                                          std::move(index_slots_));
    }

private:
    std::uint32_t add_point(std::size_t index) {
        point_slots_.push_back(index_slots_[index]);
        return static_cast<std::uint32_t>(point_slots_.size() - 1);
    }

    [[nodiscard]] bool is_pole(const cells::CellSide& side) const {
        const cells::CellEdge& edge = all_.edges[side.edge];
        return edge.kind == cells::CellEdge::Kind::point && edge.ends[0] == edge.ends[1];
    }

    void number_points(const cells::Cell& cell, const Patch& patch) {
        for (std::uint32_t side = 0; side < side_count; ++side) {
            const SideWalk walk(patch, side);
            const cells::CellSide& own = cell.sides[side];
            std::uint32_t& corner = corner_points_[all_.edges[own.edge].ends[own.reversed ? 1 : 0]];
            corner = corner == unnumbered ? add_point(patch.first_index + walk.at(0)) : corner;
            for (std::uint32_t i = 0; i < (is_pole(own) ? walk.degree() : 1); ++i) {
                set_.indices[patch.first_index + walk.at(i)] = corner;
            }
        }
        for (std::size_t i = patch.first_index; i < set_.indices.size(); ++i) {
            set_.indices[i] = set_.indices[i] == unnumbered ? add_point(i) : set_.indices[i];
        }
    }

    /// An edge takes its curve from the first of its sides that has the lowest degree.
    std::uint32_t edge_of(const cells::CellSide& own, const Patch& patch, std::uint32_t side) {
        const SideWalk walk(patch, side);
        std::uint32_t& number = edge_numbers_[own.edge];
        if (number == unnumbered) {
            number = static_cast<std::uint32_t>(set_.edges.size());
            set_.edges.push_back({0, unnumbered, 0, is_pole(own), is_weighted_ && !is_pole(own)});
        }
        Edge& edge = set_.edges[number];
        ++edge.uses;
        if (walk.degree() < edge.degree) {
            edge.first_index = static_cast<std::uint32_t>(set_.indices.size());
            edge.degree = walk.degree();
            for (std::uint32_t i = 0; i <= edge.degree; ++i) {
                const std::size_t at =
                    patch.first_index + walk.at(own.reversed ? edge.degree - i : i);
                set_.indices.push_back(set_.indices[at]);
                index_slots_.push_back(index_slots_[at]);
            }
        }
        return number;
    }

    const cells::Cells& all_;
    DeformableBuilder& builder_;
    bool is_weighted_;
    detail::PatchSetData set_;
    std::vector<std::uint32_t> point_slots_;
    std::vector<std::uint32_t> index_slots_;
    std::vector<std::uint32_t> corner_points_;
    std::vector<std::uint32_t> edge_numbers_;
};

Deformable traced_faces(std::span<const TrimmedFace> faces, brep::Built sewn, double tolerance) {
    ListedPoints listed;
    std::vector<FaceNet> nets;
    for (const TrimmedFace& face : faces) {
        nets.push_back({checked_axes(trimming::cropped(face)), listed.points.size()});
        listed.add(face.surface.points, face.surface.weights);
    }
    PatchSet& set = sewn.set.value();
    const double set_aside = finest_error * set.bounds().diagonal();
    const FittedCells made = fitted_cells(set, std::max(share_of_tolerance * tolerance, set_aside));
    if (made.fits.empty()) {
        fail(ErrorCode::invalid_input, "the trims leave no surface");
    }
    DeformableBuilder builder(listed, {});
    CellPatcher patcher(made.all, builder, !listed.weights.empty());
    std::vector<std::uint32_t> net;
    double error = 0;
    for (std::size_t i = 0; i < made.fits.size(); ++i) {
        const cells::Cell& cell = made.all.cells[i];
        Domain domain = set.patches()[cell.patch].domain;
        domain.face = sewn.kept[cell.face];
        if (i == 0 || cell.patch != made.all.cells[i - 1].patch) {
            net = nets[domain.face].bezier_net(domain, builder);
        }
        patcher.add(cell, made.fits[i], net, domain);
        error = std::max(error, made.fits[i].error);
    }
    return std::move(patcher).finish(error > set_aside ? error : 0);
}

}  // namespace
}  // namespace deforming

Result<Deformable> deformable_faces(std::span<const TrimmedFace> faces,
                                    const DeformableFaceOptions& options,
                                    const Topology& topology) {
    return guarded<Deformable>([&] {
        if (!(options.tolerance >= 0 && std::isfinite(options.tolerance))) {
            fail(ErrorCode::invalid_argument, "the tolerance must be 0 or more");
        }
        return deforming::traced_faces(faces, trimming::sewn_faces(faces, options.join, topology),
                                       options.tolerance);
    });
}

}  // namespace patchloom
