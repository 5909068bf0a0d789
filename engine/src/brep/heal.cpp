#include <algorithm>

#include "brep/loops.hpp"
#include "brep/region.hpp"
#include "brep/steps.hpp"
#include "brep/unwrap.hpp"
#include "spline/ring.hpp"

namespace patchloom::brep {
namespace {

bool has_all_pcurves(const Face& face) {
    bool has_all = !face.loops.empty();
    for_each_coedge(face, [&](const Coedge& coedge) { has_all &= coedge.pcurve.has_value(); });
    return has_all;
}

void choose_sheet(Draft& draft, std::uint32_t number) {
    Face& face = draft.body.faces[number];
    const Surface& surface = *face.surface;
    if (surface.as<Cone>() == nullptr && surface.as<Torus>() == nullptr &&
        surface.as<Revolution>() == nullptr) {
        return;
    }
    std::vector<glm::dvec3> points;
    for_each_coedge(face, [&](const Coedge& coedge) {
        const TrimmedCurve& curve = draft.body.edges[coedge.edge].curve;
        points.insert(points.end(), {curve.along(0.2), curve.along(0.7)});
    });
    if (std::shared_ptr<const Surface> sheet = sheet_through(surface, points)) {
        // Where a torus passes through its axis, it turns inside out.
        if (sheet->as<Torus>() != nullptr) {
            face.is_reversed ^= true;
            std::ranges::for_each(face.loops, reverse);
        }
        draft.set_surface(number, std::move(sheet));
        for_each_coedge(face, [](Coedge& coedge) { coedge.pcurve.reset(); });
    }
}

/// An edge that runs through a pole jumps in (u,v) there.
void split_at_poles(Draft& draft, std::uint32_t face) {
    const Precision precision = draft.precision(face);
    for (const Pole& pole : draft.map(face).poles()) {
        for_each_coedge(draft.body.faces[face], [&](const Coedge& coedge) {
            const TrimmedCurve& curve = draft.body.edges[coedge.edge].curve;
            const Extent box = curve.extent();
            const double reach = std::min(precision.gap, 1e-3 * box.size());
            if (coedge.pcurve ||
                glm::distance(pole.point, glm::clamp(pole.point, box.min, box.max)) > reach) {
                return;
            }
            const double t = curve.nearest(pole.point);
            const auto is_clear = [&](double share) {
                return glm::distance(curve.along(share), pole.point) > 2.5 * reach;
            };
            if (glm::distance(curve.at(t), pole.point) <= reach && is_clear(0) && is_clear(1)) {
                draft.split_edge(coedge.edge, t);
            }
        });
    }
}

void check_ends(const Brep& body, const Edge& edge, double widest) {
    for (const int end : {0, 1}) {
        if (const double gap =
                glm::distance(body.vertices[edge.vertices[end]], edge.curve.along(end));
            !(gap <= widest)) {
            fail(ErrorCode::invalid_input, "one of its vertices lies {:.3g} from its edge", gap);
        }
    }
}

/// Each edge is sought from where the last ended.
void project_loop(const Draft& draft, std::uint32_t face, std::size_t first, Loop& loop) {
    const SurfaceMap& map = draft.map(face);
    const Precision precision = draft.precision(face);
    // Real files have gaps of a tenth of a small face. Far beyond that, the wrong entity is named.
    const double widest = std::max(0.25 * draft.face_sizes[face], 0.01 * draft.size);
    std::optional<glm::dvec2> last;
    for (std::size_t i = 0; i < loop.size(); ++i) {
        Coedge& coedge = loop[(first + i) % loop.size()];
        const TrimmedCurve& curve = draft.body.edges[coedge.edge].curve;
        check_ends(draft.body, draft.body.edges[coedge.edge], widest);
        const double start = coedge.is_backward ? curve.end() : curve.start();
        Projection found = coedge.pcurve
                               ? corrected(curve, *coedge.pcurve, map, precision)
                               : project(curve, map, precision,
                                         last ? std::optional(Hint{start, *last}) : std::nullopt);
        if (!(found.gap <= widest && std::isfinite(found.pcurve.extent().size()))) {
            fail(ErrorCode::invalid_input, "one of its edges lies {:.3g} from its surface",
                 found.gap);
        }
        coedge.pcurve = std::move(found.pcurve);
        if (!map.has_closed_form()) {
            last = coedge.finish();
        }
    }
}

// A seam may be on either side of its surface, so a loop is best followed from another edge. If it
// has no other, as on a twisted ring, it is followed from each, and the widest is kept.
void project_loops(Draft& draft, std::uint32_t face) {
    constexpr std::size_t most_starts = 8;
    for (Loop& loop : draft.body.faces[face].loops) {
        const std::size_t starts =
            draft.map(face).has_closed_form() ? 0 : std::min(loop.size(), most_starts);
        std::size_t first = 0;
        while (first < starts && std::ranges::count(loop, loop[first].edge, &Coedge::edge) > 1) {
            ++first;
        }
        if (first < starts || starts == 0) {
            project_loop(draft, face, first, loop);
            continue;
        }
        const Loop given = loop;
        double widest = -1;
        for (first = 0; first < starts; ++first) {
            Loop other = given;
            for (Coedge& coedge : other) {
                coedge.pcurve = first == 0 ? coedge.pcurve : std::nullopt;
            }
            project_loop(draft, face, first, other);
            if (const double area = std::abs(Ring(polygon_of(other)).area); area > 1.001 * widest) {
                widest = area;
                loop = std::move(other);
            }
        }
    }
}

/// The direction in which the faces that are sure of theirs run along each edge.
class Witnesses {
public:
    explicit Witnesses(const Brep& body) : senses_(body.edges.size()) {}

    void add(const Face& face) {
        for_each_coedge(face, [&](const Coedge& coedge) {
            if (coedge.edge < senses_.size()) {
                senses_[coedge.edge] += sense_of(face, coedge);
            }
        });
    }

    /// Neighbours run along their edge in opposite directions.
    void correct(Face& face) const {
        for (Loop& loop : face.loops) {
            int agreement = 0;
            for (const Coedge& coedge : loop) {
                agreement += coedge.edge < senses_.size()
                                 ? senses_[coedge.edge] * sense_of(face, coedge)
                                 : 0;
            }
            if (agreement > 0) {
                reverse(loop);
            }
        }
    }

private:
    static int sense_of(const Face& face, const Coedge& coedge) {
        return coedge.is_backward != face.is_reversed ? -1 : 1;
    }

    std::vector<int> senses_;
};

}  // namespace

void heal_faces(Draft& draft) {
    Brep& body = draft.body;
    draft.for_each_face_in_turn([&](std::uint32_t face) {
        choose_sheet(draft, face);
        split_at_poles(draft, face);
    });
    draft.update_all();
    std::vector<bool> gave_pcurves;
    std::ranges::transform(body.faces, std::back_inserter(gave_pcurves), has_all_pcurves);
    draft.for_each_face([&](std::uint32_t face) { project_loops(draft, face); });

    // On a closed surface only a loop's direction tells which side is meant, so those come last.
    Witnesses witnesses(body);
    for (const bool is_closed : {false, true}) {
        draft.for_each_face_in_turn([&](std::uint32_t i) {
            Face& face = body.faces[i];
            if (draft.map(i).is_closed() != is_closed) {
                return;
            }
            if (is_closed && !gave_pcurves[i]) {
                witnesses.correct(face);
            }
            draft.update(face);
            unwrap_loops(draft, i, gave_pcurves[i]);
            if (bound_region(draft, i) && !is_closed) {
                witnesses.add(face);
            }
        });
    }
    draft.update_all();
}

}  // namespace patchloom::brep
