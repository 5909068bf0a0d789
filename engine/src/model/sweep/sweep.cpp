// Each control point of the profile is followed along the path, and all those tracks are fitted on
// the same pieces. A corner is a mitre: the section slides along the path onto the plane that
// halves the corner, where both sides then have the same points.
#include "patchloom/model/sweep.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/failure.hpp"
#include "model/loft/crossings.hpp"
#include "model/sweep/blend.hpp"
#include "model/sweep/moving_profile.hpp"
#include "model/sweep/placed_profiles.hpp"
#include "patch/assembly.hpp"
#include "patch/point_tree.hpp"
#include "patchloom/core/limits.hpp"
#include "spline/vectors.hpp"

namespace patchloom {
namespace sweeping {
namespace {

constexpr double least_corner = 1e-6;  // Radians.

/// Measured from its start, without spans of no length, and with its breaks counting the rest.
Curve usable_path(const Curve& given) {
    const double tiny = limits::min_tolerance * size_of(given);
    const Curve near = patchloom::moved_by(given, -first_point(given));
    std::vector<Bezier> spans;
    for (Bezier span : near.spans()) {
        span.points[0] = spans.empty() ? glm::dvec3(0) : spans.back().points.back();
        if (std::ranges::any_of(span.points,
                                [&](auto p) { return glm::distance(p, span.points[0]) > tiny; })) {
            spans.push_back(std::move(span));
        }
    }
    if (spans.empty()) {
        fail(ErrorCode::invalid_input, "the path has no length");
    }
    if (glm::length(spans.back().points.back()) <= tiny) {
        spans.back().points.back() = glm::dvec3(0);
    }
    return value_or_fail(Curve::create(std::move(spans)));
}

std::vector<double> even_places(std::size_t count, bool closed) {
    std::vector<double> places(count);
    for (std::size_t i = 1; i < count; ++i) {
        places[i] = static_cast<double>(i) / static_cast<double>(closed ? count : count - 1);
    }
    return places;
}

Blend blend_of_profiles(const MovingProfile& moving, std::size_t count, std::vector<double> places,
                        bool closed) {
    places = places.empty() ? even_places(count, closed) : places;
    const auto is_too_near = [](double a, double b) { return !(b - a > 1e-6); };
    if (places.size() != count || !(places[0] >= 0 && places.back() <= 1) ||
        std::ranges::adjacent_find(places, is_too_near) != places.end() ||
        (closed && is_too_near(places.back(), places[0] + 1))) {
        fail(ErrorCode::invalid_input, "each profile needs a place of its own, rising from 0 to 1");
    }
    std::vector<BezierCurve> rows(count);
    for (std::size_t i = 0; i < count; ++i) {
        rows[i] = moving.row(i);
    }
    return {std::move(places), std::move(rows), closed ? 1.0 : 0.0};
}

Blend blend_of_scales(std::span<const double> scales, bool closed) {
    std::vector<BezierCurve> rows(std::max<std::size_t>(scales.size(), 1), {Homogeneous(1)});
    for (std::size_t i = 0; i < scales.size(); ++i) {
        const bool is_end = !closed && scales.size() > 1 && (i == 0 || i + 1 == scales.size());
        if (!(std::isfinite(scales[i]) && (scales[i] > 0 || (scales[i] == 0 && is_end)))) {
            fail(ErrorCode::invalid_input, "a scale must be positive, or 0 at an end of the path");
        }
        rows[i] = {Homogeneous(scales[i])};
    }
    return {even_places(rows.size(), closed), rows, closed ? 1.0 : 0.0};
}

class Sweeper {
public:
    Sweeper(const MovingProfile& moving, std::size_t count, const Curve& path,
            const PathFrames& frames, const SweepOptions& options)
        : moving_(moving),
          path_(path),
          is_fixed_(options.frame == SweepFrame::fixed),
          is_flat_(!options.in_place),
          frames_(frames),
          profiles_(blend_of_profiles(moving, count, options.places, path.is_closed())),
          scales_(blend_of_scales(options.scales, path.is_closed())) {
        const std::vector<double> of_rail = frames.rail_joints();
        for (const std::span<const double> shares :
             {profiles_.places(), scales_.places(), std::span(of_rail)}) {
            for (const double share : shares) {
                stops_.push_back(frames_.parameter_at(share * frames_.length()));
            }
        }
        for (std::size_t joint = 0; options.rail && joint < path.spans().size(); ++joint) {
            if (is_corner(joint)) {
                fail(ErrorCode::invalid_input,
                     "a rail cannot steer round the corner {:.0f}% of the way along the path",
                     100 * frames.distance_to(static_cast<double>(joint)) / frames.length());
            }
        }
    }

    [[nodiscard]] bool has_folded() const { return fold_.has_value(); }

    std::vector<FittedPiece> pieces(double tolerance, std::vector<std::string>& warnings) {
        const Fitter fitter(tolerance);
        std::vector<FittedPiece> pieces;
        for (std::size_t first = 0, end = 1; first < path_.spans().size(); first = end++) {
            while (end < path_.spans().size() && !is_corner(end)) {
                ++end;
            }
            fit_run(run_of(first, end), fitter, pieces);
        }
        for (std::size_t i = 0; i < pieces.size(); ++i) {
            pieces[i].rows.front() = i > 0 ? pieces[i - 1].rows.back() : pieces[i].rows.front();
            pieces[i].from = frames_.distance_to(pieces[i].from) / frames_.length();
            pieces[i].to = frames_.distance_to(pieces[i].to) / frames_.length();
        }
        if (fold_) {
            warnings.push_back(fmt::format(
                "{} {:.0f}% of the way along the path, so the sweep passes through itself",
                is_fixed_ ? "the fixed profile moves backward"
                          : "the profile is wider than the bend",
                100 * *fold_ / frames_.length()));
        }
        return pieces;
    }

private:
    /// How far each control point slides to meet a corner, and over what distance that fades.
    struct Mitre {
        double distance = 0;
        std::vector<double> slides{};
        double reach = 0;
    };

    /// Spans between two corners.
    struct Run {
        std::size_t first;
        std::size_t end;
        std::array<Mitre, 2> mitres{};
        bool is_straight = false;
    };

    [[nodiscard]] std::pair<glm::dvec3, glm::dvec3> tangents_at(std::size_t joint) const {
        const std::size_t count = path_.spans().size();
        return {frames_.heading(path_.spans()[(joint + count - 1) % count].direction(1)),
                frames_.heading(path_.spans()[joint % count].direction(0))};
    }

    [[nodiscard]] bool is_corner(std::size_t joint) const {
        const auto [arriving, leaving] = tangents_at(joint);
        return !is_fixed_ && (path_.is_closed() || joint % path_.spans().size() != 0) &&
               angle_between(arriving, leaving) > least_corner;
    }

    /// From the path to each control point.
    [[nodiscard]] BezierCurve arms_at(const PathFrames::Place& place) const {
        const double share = place.distance / frames_.length();
        const glm::dmat3 axes = place.axes * scales_.at(share)[0].x;
        BezierCurve arms = profiles_.at(share);
        for (Homogeneous& arm : arms) {
            arm = {axes * glm::dvec3(arm.x, arm.y, is_flat_ ? 0 : arm.z), arm.w};
        }
        return arms;
    }

    [[nodiscard]] Mitre mitre_at(std::size_t joint, const PathFrames::Place& place) const {
        Mitre mitre{place.distance};
        if (!is_corner(joint)) {
            return mitre;
        }
        const glm::dvec3 halving = tangents_at(joint).first + tangents_at(joint).second;
        if (glm::length(halving) < 1e-3) {
            fail(ErrorCode::invalid_input, "the path doubles back {:.0f}% of the way along it",
                 100 * place.distance / frames_.length());
        }
        for (const Homogeneous& arm : arms_at(place)) {
            mitre.slides.push_back(-glm::dot(projected(arm), halving) /
                                   glm::dot(place.tangent, halving));
            mitre.reach = std::max(mitre.reach, 4 * std::abs(mitre.slides.back()));
        }
        return mitre;
    }

    [[nodiscard]] Run run_of(std::size_t first, std::size_t end) const {
        const PathFrames::Place start = frames_.at(first, 0);
        const PathFrames::Place finish = frames_.at(end - 1, 1);
        const double length = finish.distance - start.distance;
        Run run{first,
                end,
                {mitre_at(first, start), mitre_at(end, finish)},
                length <= (1 + 1e-12) * glm::distance(start.position, finish.position)};
        // On a curve, sliding leaves the true surface, so it is kept near the corner.
        for (Mitre& mitre : run.mitres) {
            mitre.reach = run.is_straight ? length : std::clamp(mitre.reach, 1e-2 * length, length);
        }
        return run;
    }

    [[nodiscard]] BezierCurve section_at(const Run& run, std::size_t span, double t) const {
        const PathFrames::Place place = frames_.at(span, t);
        BezierCurve points = arms_at(place);
        for (std::size_t i = 0; i < points.size(); ++i) {
            double slide = 0;
            for (const Mitre& mitre : run.mitres) {
                const double near =
                    std::max(1 - std::abs(place.distance - mitre.distance) / mitre.reach, 0.0);
                slide += mitre.slides.empty()
                             ? 0
                             : mitre.slides[i] * (run.is_straight ? near : near * near);
            }
            points[i] += Homogeneous(points[i].w * (place.position + slide * place.tangent), 0);
        }
        return points;
    }

    void fit_run(const Run& run, const Fitter& fitter, std::vector<FittedPiece>& pieces) {
        std::vector<double> stops = stops_;
        for (const std::size_t end : {0, 1}) {
            if (const Mitre& mitre = run.mitres[end]; !mitre.slides.empty()) {
                stops.push_back(
                    frames_.parameter_at(mitre.distance + (end == 0 ? 1 : -1) * mitre.reach));
            }
        }
        std::ranges::sort(stops);
        constexpr double sliver = 1e-4;
        for (std::size_t span = run.first; span < run.end; ++span) {
            const auto start = static_cast<double>(span);
            const std::size_t known = pieces.size();
            for (double from = start; from < start + 1;) {
                const auto next = std::ranges::upper_bound(stops, from + sliver);
                const double to =
                    next != stops.end() && *next < start + 1 - sliver ? *next : start + 1;
                fitter.fit([&](double t) { return section_at(run, span, t - start); },
                           std::exchange(from, to), to, pieces);
            }
            for (std::size_t i = known; i < pieces.size() && !fold_; ++i) {
                look_for_fold(pieces[i], span);
            }
        }
    }

    /// Where a point of the profile moves against the way that it faces.
    void look_for_fold(const FittedPiece& piece, std::size_t span) {
        for (const double t : {0.0, 0.25, 0.5, 0.75, 1.0}) {
            const PathFrames::Place place =
                frames_.at(span, std::lerp(piece.from, piece.to, t) - static_cast<double>(span));
            BezierCurve speeds(piece.rows[0].size());
            BezierCurve track(piece.rows.size());
            for (std::size_t i = 0; i < speeds.size(); ++i) {
                std::ranges::transform(piece.rows, track.begin(),
                                       [&](auto& row) { return row[i]; });
                const CurvePoint point = evaluate(track, t);
                speeds[i] = lifted(point.derivative, track[0].w);
            }
            if (moving_.least_along(speeds, place.axes[2]) < -1e-9 * frames_.length()) {
                fold_ = place.distance;
                return;
            }
        }
    }

    const MovingProfile& moving_;
    const Curve& path_;
    bool is_fixed_;
    bool is_flat_;  // The profiles are in the xy plane, but for rounding in their file.
    const PathFrames& frames_;
    Blend profiles_;
    Blend scales_;
    std::vector<double> stops_;  // Parameters where a blend has a joint.
    std::optional<double> fold_;
};

void warn_of_crossing(std::span<const BezierPatch> patches, const MovingProfile& moving,
                      bool closed, double tiny, std::vector<std::string>& warnings) {
    const auto caps = std::ranges::find_if(patches, [&](const BezierPatch& patch) {
        return patch.domain.face >= moving.wall_count();
    });
    if (const auto places = lofting::find_crossing({patches.begin(), caps}, closed, tiny)) {
        warnings.push_back(fmt::format(
            "the sweep passes through itself: the stretch {:.0f}% of the way along the path meets "
            "that at {:.0f}%",
            100 * places->first, 100 * places->second));
    }
}

/// With a twist, each point may come home to another.
void check_closes(const BezierCurve& first, const BezierCurve& last, double reach, double twist) {
    std::vector<glm::dvec3> points(first.size());
    std::ranges::transform(first, points.begin(), projected);
    std::vector<std::uint32_t> all(points.size());
    std::iota(all.begin(), all.end(), 0);
    const PointTree tree(points, std::move(all));
    for (const Homogeneous& point : last) {
        if (!tree.any_in({projected(point) - reach, projected(point) + reach},
                         [](std::uint32_t /*found*/) { return true; })) {
            fail(ErrorCode::invalid_input,
                 "round a closed path the profile must come back to itself, and with a twist of {} "
                 "degrees it does not",
                 twist);
        }
    }
}

Result<PatchSet> swept(std::span<const Section> profiles, const Curve& given,
                       SweepOptions options) {
    options.in_place |= !are_in_xy_plane(profiles);
    if (!(std::abs(options.twist) <=
          360 * static_cast<double>(limits::current(limits::Kind::helix_turns)))) {
        fail(ErrorCode::limit_exceeded, "the twist is {} degrees; the limit is {} turns",
             options.twist, limits::current(limits::Kind::helix_turns));
    }
    const Curve path = usable_path(given);
    const PathFrames frames(path, first_point(given), options);
    PlacedProfiles placed;
    if (options.in_place) {
        placed = in_path_axes(profiles, options.places, path, first_point(given), frames);
        profiles = placed.profiles;
        options.places = options.places.empty() ? placed.places : options.places;
    }
    const MovingProfile moving(profiles, {0, 0, 1}, options.solid,
                               options.solid && !path.is_closed());
    // The surface is at least as large as its path or its profile, whose nets may be twice as
    // large.
    const double tolerance = fit_share * std::max(size_of(path), extent_of(profiles[0]).size()) / 2;
    std::vector<std::string> warnings;
    Sweeper sweeper(moving, profiles.size(), path, frames, options);
    std::vector<FittedPiece> pieces = sweeper.pieces(tolerance, warnings);
    if (path.is_closed() && std::remainder(options.twist, 360) == 0) {
        pieces.back().rows.back() = pieces.front().rows.front();
    } else if (path.is_closed()) {
        check_closes(pieces.front().rows.front(), pieces.back().rows.back(), 20 * tolerance,
                     options.twist);
    }
    std::vector<BezierPatch> patches = moving.surface(pieces, warnings);
    if (options.find_crossings && !sweeper.has_folded()) {
        warn_of_crossing(patches, moving, path.is_closed(), 40 * tolerance, warnings);
    }
    for (BezierPatch& patch : patches) {
        std::ranges::for_each(patch.points,
                              [&](glm::dvec3& point) { point += first_point(given); });
    }
    return joined_with(patches, path.is_closed() ? 40 * tolerance : 0, std::move(warnings));
}

}  // namespace
}  // namespace sweeping

Result<PatchSet> sweep(std::span<const Section> profiles, const Curve& path,
                       const SweepOptions& options) {
    return guarded<PatchSet>(
        [&] { return marked_solid(sweeping::swept(profiles, path, options), options.solid); });
}

}  // namespace patchloom
