#include "mesh/trim/cutter.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include <glm/geometric.hpp>

#include "core/index_table.hpp"
#include "core/parallel.hpp"
#include "mesh/trim/creases.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cutting {
namespace {

/// Calls visit(chord) for each side between two points of the boundary that is not on it.
template <class Visit>
void for_each_chord(const CutFace& face, const Visit& visit) {
    const std::vector<Boundary::Point>& points = face.boundary.points;
    for (const glm::uvec3& t : face.gap.triangles) {
        for (int k = 0; k < 3; ++k) {
            const std::uint32_t from = t[k];
            const std::uint32_t to = t[(k + 1) % 3];
            // Beside a pole, a triangle with no area is left out, and its two sides are one.
            const std::uint32_t apex = t[(k + 2) % 3];
            if (std::max(from, to) < points.size() && points[from].key < points[to].key &&
                points[from].next != to &&
                (apex >= points.size() ||
                 (points[apex].key != points[from].key && points[apex].key != points[to].key))) {
                visit(Chord(points[from].key, points[to].key));
            }
        }
    }
}

/// The area of a fold along the whole boundary as wide as the tolerance, and a hundredth of the
/// face's square. Trims that fold more do not say where the face is.
double largest_blemish(const Boundary& boundary, const Allowance& allowance) {
    double length = 0;
    for (const Boundary::Point& point : boundary.points) {
        length += glm::distance(point.position, boundary.points[point.next].position);
    }
    return 0.01 * std::pow(boundary.extent().size(), 2) + allowance.distance * length;
}

/// Abreast of the place that it should face, unless that is all but an end. Or else the middle.
double split_of(const TrimmedCurve& curve, double from, double to,
                const std::optional<glm::dvec3>& facing) {
    constexpr double least_share = 1e-3;
    const double t = facing ? curve.part(from, to).nearest(*facing) : from;
    return std::min(t - from, to - t) > least_share * (to - from) ? t : (from + to) / 2;
}

/// It is reported as astray.
CutFace spanned(const Boundary& boundary, const FaceGrid& grid) {
    const Extent extent = boundary.extent();
    CutFace face{boundary, Gap(grid), {.worst = Stray{extent.centre(), extent.size() / 2}}};
    std::ranges::transform(boundary.points, std::back_inserter(face.gap.points),
                           &Boundary::Point::chart);
    face.gap.triangles = boundary.spanning_triangles();
    return face;
}

}  // namespace

Cutter::Cutter(const PatchSet& whole, const PatchSet& pieces, std::span<const Split> splits,
               std::span<const PatchLayout> layouts, const Allowance& allowance, bool for_patches,
               unsigned threads)
    : body(*brep::brep_of(whole)),
      grids(body.faces.size()),
      samples(body.edges.size()),
      faces(body.faces.size()),
      users_(body),
      allowance_(allowance),
      size_(whole.bounds().diagonal()),
      for_patches_(for_patches),
      threads_(threads) {
    std::vector<std::uint32_t> first_pieces(whole.patches().size() + 1);
    for (std::size_t i = 0; i < whole.patches().size(); ++i) {
        first_pieces[i + 1] = first_pieces[i] + (splits.empty() ? 1 : splits[i].x * splits[i].y);
    }
    for (std::size_t i = 0; i < grids.size(); ++i) {
        const std::uint32_t first = first_pieces[body.faces[i].first_patch];
        grids[i].emplace(
            body.faces[i], pieces, layouts, first,
            first_pieces[body.faces[i].first_patch + body.faces[i].patch_count] - first);
    }
    for_each(grids.size(), [&](std::size_t i) { find_creases(pieces, allowance_, *grids[i]); });
    for_each(samples.size(), [&](std::size_t i) {
        samples[i] = sample_edge(body, body.edges[i], users_[i], grids, allowance_);
    });
    std::vector<std::uint32_t> waiting(faces.size());
    std::iota(waiting.begin(), waiting.end(), 0);
    // Parting a chord may leave a triangle that needs shorter segments, which make new chords.
    constexpr int most_passes = 3;
    for (int pass = 1; !waiting.empty(); ++pass) {
        cut_all(std::exchange(waiting, {}));
        if (!for_patches) {
            const std::vector<std::uint32_t> parted = part_shared_chords();
            waiting = pass < most_passes ? halve_segments(parted, true) : waiting;
        }
    }
}

void Cutter::for_each(std::size_t count, const std::function<void(std::size_t)>& work) const {
    // Starting a thread costs as much as a few simple faces do.
    const bool is_small =
        std::ranges::all_of(grids, [](const auto& grid) { return grid->is_plane; }) &&
        body.edges.size() < 200;
    parallel_for(count, 1 + count / 128, is_small ? 1 : threads_,
                 [&](std::size_t first, std::size_t last) {
                     for (std::size_t i = first; i < last; ++i) {
                         work(i);
                     }
                 });
}

CutFace Cutter::filled(Boundary boundary, FaceGrid& grid, const std::set<Chord>* taken) const {
    FillRules rules{allowance_, for_patches_, taken};
    Gap gap(boundary, grid, !for_patches_);
    Flaws flaws = fill(gap, boundary, grid, samples, rules);
    // Where a sliver is narrower than its edges are off its surface, or the surface itself folds,
    // more points only make more triangles that face the wrong way.
    if (flaws.folded > 0 && !for_patches_ && !grid.is_plane) {
        rules.mends_folds = false;
        Gap plain(boundary, grid, true);
        if (Flaws others = fill(plain, boundary, grid, samples, rules);
            others.folded < flaws.folded) {
            return {std::move(boundary), std::move(plain), std::move(others)};
        }
    }
    return {std::move(boundary), std::move(gap), std::move(flaws)};
}

void Cutter::cut(std::uint32_t face, bool may_untangle, const std::set<Chord>* taken) {
    FaceGrid& grid = *grids[face];
    CutFace& made =
        faces[face].emplace(filled(Boundary(body, body.faces[face], grid, samples), grid, taken));
    if (made.flaws.clashing.empty() || !may_untangle) {
        return;
    }
    const Boundary tangled = made.boundary;
    double least = largest_blemish(tangled, allowance_);
    made.boundary.points.clear();
    made = {std::move(made.boundary), Gap(grid), {}, true};
    for (const bool may_untwist : {false, true}) {
        if (Boundary boundary = tangled; least > 0 && boundary.untangle(grid.aspect, may_untwist)) {
            CutFace other = filled(std::move(boundary), grid, taken);
            if (other.flaws.clashing.empty() && other.flaws.folded_area < least) {
                least = other.flaws.folded_area;
                made = std::move(other);
            }
        }
    }
    if (made.is_lost && tangled.is_speck(size_)) {
        made = spanned(tangled, grid);
    }
}

// Coarse polygons may cross where their curves do not, in the chart or only in space. Halving a
// segment changes both its faces.
void Cutter::cut_all(std::vector<std::uint32_t> waiting) {
    constexpr int patient_rounds = 6;
    // Each round quarters a segment's sag, so these take it from the whole model to float rounding.
    constexpr int refining_rounds = 12;
    for (int round = 0; !waiting.empty(); ++round) {
        for_each(waiting.size(), [&](std::size_t i) { cut(waiting[i], round > patient_rounds); });
        waiting = round == patient_rounds ? undo_halving(waiting)
                                          : halve_segments(waiting, round < refining_rounds);
    }
}

std::vector<std::uint32_t> Cutter::undo_halving(std::span<const std::uint32_t> just_cut) {
    std::set<std::uint32_t> edges;
    std::set<std::uint32_t> again(just_cut.begin(), just_cut.end());
    for (const std::uint32_t face : just_cut) {
        const std::vector<Boundary::Point>& points = faces[face]->boundary.points;
        for (const std::uint32_t segment : faces[face]->flaws.clashing) {
            if (segment < points.size()) {
                edges.insert(points[segment].coedge->edge);
            }
        }
    }
    // They most often cross at a cusp, round which a limit on the angle would crowd samples.
    Allowance coarse = allowance_;
    coarse.radians =
        std::isfinite(coarse.distance) ? std::numeric_limits<double>::infinity() : coarse.radians;
    coarse.distance = std::max(coarse.distance / 4, coarse.shortest_step);
    for (const std::uint32_t edge : edges) {
        samples[edge] = sample_edge(body, body.edges[edge], users_[edge], grids, coarse);
        crossing_edges_.insert(edge);
        std::ranges::for_each(users_[edge],
                              [&](const brep::EdgeUse& use) { again.insert(use.face); });
    }
    return {again.begin(), again.end()};
}

std::optional<std::uint32_t> Cutter::point_under_bow(
    std::uint32_t segment, std::span<const Boundary::Point> points) const {
    const Boundary::Point& from = points[segment];
    const glm::dvec3 chord = points[from.next].position - from.position;
    const std::vector<EdgeSample>& along = samples[from.coedge->edge];
    const double middle = (along[from.sample].t + along[from.sample + 1].t) / 2;
    const double bow = distance_to_chord(body.edges[from.coedge->edge].curve.at(middle),
                                         from.position, from.position + chord);
    std::optional<std::uint32_t> found;
    double least = 0.499;  // From the middle, as a share of the chord.
    for (std::uint32_t i = 0; i < points.size(); ++i) {
        const glm::dvec3 arm = points[i].position - from.position;
        const double share = glm::dot(arm, chord) / squared_length(chord);
        if (std::abs(share - 0.5) < least && points[i].coedge != from.coedge &&
            glm::length(arm - share * chord) < 8 * share * (1 - share) * bow) {
            least = std::abs(share - 0.5);
            found = i;
        }
    }
    return found;
}

std::vector<std::uint32_t> Cutter::halve_segments(std::span<const std::uint32_t> just_cut,
                                                  bool may_refine) {
    // By edge and sample, with any place to face.
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::optional<glm::dvec3>, std::greater<>>
        halved;
    std::set<std::uint32_t> again;
    for (const std::uint32_t face : just_cut) {
        const std::vector<Boundary::Point>& points = faces[face]->boundary.points;
        const Flaws& flaws = faces[face]->flaws;
        if (!flaws.clashing.empty()) {
            again.insert(face);
        }
        std::vector<LongSegment> wanted;
        for (const std::uint32_t segment : flaws.clashing) {
            // Searching is quadratic, and a face that clashes all over is broken anyway.
            const bool may_search = segment < points.size() && flaws.clashing.size() < 512;
            wanted.push_back(
                {segment, may_search ? point_under_bow(segment, points) : std::nullopt});
        }
        for (const auto& [segment, opposite] :
             wanted.empty() && may_refine ? flaws.too_long : wanted) {
            if (segment < points.size() &&
                !crossing_edges_.contains(points[segment].coedge->edge) &&
                glm::distance(points[segment].position, points[points[segment].next].position) >
                    16 * allowance_.shortest_step) {
                halved.try_emplace(
                    {points[segment].coedge->edge, points[segment].sample},
                    opposite ? std::optional(points[*opposite].position) : std::nullopt);
            }
        }
    }
    for (const auto& [segment, facing] : halved) {
        const auto [edge, sample] = segment;
        const double t = split_of(body.edges[edge].curve, samples[edge][sample].t,
                                  samples[edge][sample + 1].t, facing);
        samples[edge].insert(samples[edge].begin() + sample + 1, {t, body.edges[edge].curve.at(t)});
        for (const brep::EdgeUse& user : users_[edge]) {
            again.insert(user.face);
        }
    }
    return {again.begin(), again.end()};
}

// Two faces that touch along a curve may each cut the same corner off it. Four triangles would then
// meet on one side.
std::vector<std::uint32_t> Cutter::part_shared_chords() {
    struct Owned {
        Chord chord;
        std::uint32_t face;
    };
    constexpr std::uint32_t no_face = ~0U;
    std::size_t most = body.edges.size();
    std::ranges::for_each(faces,
                          [&](const auto& face) { most += face->boundary.points.size() * 3; });
    std::vector<Owned> known;
    IndexTable table(most);
    std::set<Chord> taken;
    std::set<std::uint32_t> again;
    const auto meet = [&](const Chord& chord, std::uint32_t face, bool is_kept) {
        const std::uint64_t hash = hash_combine(hash_combine(0, chord.first), chord.second);
        if (const auto twin =
                table.find(hash, [&](std::uint32_t i) { return known[i].chord == chord; })) {
            taken.insert(chord);
            again.insert(known[*twin].face != no_face ? known[*twin].face : face);
        } else if (is_kept) {
            table.insert(hash, static_cast<std::uint32_t>(known.size()));
            known.push_back({chord, face});
        }
    };
    for (std::size_t i = 0; i < samples.size(); ++i) {
        if (samples[i].size() == 2 && !body.edges[i].is_point) {
            meet(std::minmax<PointKey>(body.edges[i].vertices[0], body.edges[i].vertices[1]),
                 no_face, true);
        }
    }
    // Two planes cannot, so theirs are only looked up, and last.
    for (const bool planes : {false, true}) {
        for (std::uint32_t face = 0; face < faces.size(); ++face) {
            if (grids[face]->is_plane == planes) {
                for_each_chord(*faces[face],
                               [&](const Chord& chord) { meet(chord, face, !planes); });
            }
        }
    }
    again.erase(no_face);
    std::vector<std::uint32_t> waiting(again.begin(), again.end());
    for_each(waiting.size(), [&](std::size_t i) { cut(waiting[i], true, &taken); });
    return waiting;
}

}  // namespace patchloom::cutting
