#include "brep/build.hpp"

#include <algorithm>

#include "brep/loops.hpp"
#include "brep/steps.hpp"
#include "core/size_checks.hpp"
#include "patch/assembly.hpp"
#include "patch/placing.hpp"
#include "patch/rational_net.hpp"
#include "patchloom/core/limits.hpp"
#include "spline/fitter.hpp"
#include "spline/vectors.hpp"

namespace patchloom::brep {
namespace {

/// Of points on its pcurves, which their control points may overshoot.
Extent sampled_extent(const Face& face) {
    Extent extent;
    for_each_coedge(face, [&](const Coedge& coedge) {
        const int steps = coedge.trim().spline() != nullptr
                              ? 8 * static_cast<int>(coedge.trim().span_count())
                              : 1;
        for (int i = 0; i <= steps; ++i) {
            extent.add(coedge.trim().along(static_cast<double>(i) / steps));
        }
    });
    return extent;
}

/// Whether the surface runs straight on from one of its lines to another value of that coordinate.
bool runs_straight_on(const SurfaceMap& map, const Extent& reached, int axis, double line,
                      double end, double face_size) {
    return std::ranges::all_of(std::array{0.0, 0.3, 0.6, 1.0}, [&](double share) {
        const auto at = [&](double value) {
            glm::dvec2 uv = glm::mix(reached.min, reached.max, share);
            uv[axis] = value;
            return map.at(uv).position;
        };
        return distance_to_chord(at(line), at(end), at(2 * line - end)) <= fit_share * face_size;
    });
}

/// A face that all but ends on one of its surface's lines ends there. A sliver of a patch beyond it
/// would magnify the noise in the pcurves, and turn triangles over.
void snap_to_breaks(const SurfaceMap& map, const Extent& reached, double face_size, int axis,
                    double& from, double& to) {
    const double noise = 2e-5 * (to - from);
    const double sliver = 1e-2 * (to - from);
    if (map.period()[axis] == 0) {
        from = from < map.domain().min[axis] + noise ? map.domain().min[axis] : from;
        to = to > map.domain().max[axis] - noise ? map.domain().max[axis] : to;
    }
    const std::vector<double> lines =
        map.has_closed_form() ? std::vector<double>() : map.breaks(axis, from, to);
    const auto may_end_at = [&](double line, double end, double overshoot) {
        return overshoot < noise || runs_straight_on(map, reached, axis, line, end, face_size);
    };
    for (const double line : lines) {
        if (line > from && line < lines.front() + sliver &&
            may_end_at(line, reached.min[axis], line - reached.min[axis])) {
            from = line;
        } else if (line < to && line > lines.back() - sliver &&
                   may_end_at(line, reached.max[axis], reached.max[axis] - line)) {
            to = line;
        }
    }
}

/// The part of its surface that a face needs.
Window window_of(const Face& face, const SurfaceMap& map, double face_size) {
    Extent extent;
    for (const Loop& loop : face.loops) {
        const Extent own = extent_of(loop);
        extent.add(own.min);
        extent.add(own.max);
    }
    Window window{extent.min, extent.max};
    const Extent reached = map.has_closed_form() ? extent : sampled_extent(face);
    const FirstOrder middle = map.at(extent.centre());
    for (const int axis : {0, 1}) {
        double& from = window.min[axis];
        double& to = window.max[axis];
        const double low = map.domain().min[axis];
        const double high = map.domain().max[axis];
        // A sliver with no width still has neighbours to keep together.
        const double least = std::min(
            1e-4 * face_size / glm::length(axis == 0 ? middle.su : middle.sv), 1e-4 * (high - low));
        const double pad = std::max(0.0, least - (to - from));
        from -= pad;
        to += pad;
        if (map.period()[axis] == 0) {
            from = std::max(low, std::min(from, high - least));
            to = std::min(high, std::max(to, low + least));
        }
        if (!(from < to && std::isfinite(to - from))) {
            fail(ErrorCode::invalid_input, "its trims enclose nothing");
        }
        snap_to_breaks(map, reached, face_size, axis, from, to);
    }
    return window;
}

PatchSet patches_of(Face& face, const SurfaceMap& map, double face_size) {
    Sheet sheet = map.sheet(window_of(face, map, face_size));
    face.arcs = sheet.arcs;
    Extent extent;
    for (BezierPatch& patch : sheet.patches) {
        check_points(patch.points, "its surface");
        std::ranges::for_each(patch.points, [&](const glm::dvec3& point) { extent.add(point); });
        if (face.is_reversed) {
            turn_over(patch);
        }
    }
    if (extent.size() < limits::min_model_size) {
        fail(ErrorCode::invalid_input, "its surface is a point");
    }
    const double reach = meeting_share * extent.size();
    PatchSet set = assemble(sheet.patches, {extent.min, extent.max}, reach);
    return map.has_closed_form() ? std::move(set) : welded(std::move(set), reach);
}

/// Coedges that are points in (u,v) too, and holes or faces that are smaller than the distance to
/// sew within.
void drop_points(Brep& body) {
    for (Face& face : body.faces) {
        for (Loop& loop : face.loops) {
            const auto is_point = [&](const Coedge& c) { return body.edges[c.edge].is_point; };
            if (std::ranges::any_of(loop, is_point)) {
                const glm::dvec3 least = 1e-4 * (extent_of(loop).max - extent_of(loop).min);
                std::erase_if(loop, [&](const Coedge& coedge) {
                    const Extent own = coedge.trim().extent();
                    return is_point(coedge) &&
                           glm::all(glm::lessThanEqual(own.max - own.min, least));
                });
            }
        }
        std::erase_if(face.loops, [&](const Loop& loop) {
            return std::ranges::all_of(
                loop, [&](const Coedge& c) { return body.edges[c.edge].is_point; });
        });
    }
}

void mend(Draft& draft, const BuildOptions& options) {
    // Roughly the shares of the time on real files, with the reading before it.
    const auto report = [&](double share) { options.progress ? options.progress(share) : void(); };
    report(0.3);
    collapse_short_edges(draft);
    if (options.heals) {
        connect_loops(draft);
        heal_faces(draft);
    }
    report(0.6);
    // Some files state an uncertainty as large as their details.
    sew(draft, options.join.distance.value_or(std::clamp(draft.body.uncertainty,
                                                         default_sewing_share * draft.size,
                                                         10 * default_sewing_share * draft.size)));
    collapse_short_edges(draft);
    drop_points(draft.body);
    find_shells(draft, options.join.unify_orientation);
    report(0.75);
}

Built gathered(Draft draft, std::vector<std::shared_ptr<const PatchSet>> sheets, bool is_solid) {
    Brep& body = draft.body;
    Built built;
    Assembly all;
    std::uint32_t first_patch = 0;
    for (std::uint32_t i = 0; i < sheets.size(); ++i) {
        Face& face = body.faces[i];
        if (const std::optional<Error>& fault = draft.faults[i]) {
            built.faults.push_back({i, face.entity, *fault});
        } else if (sheets[i]) {
            face.first_patch = first_patch;
            first_patch += face.patch_count =
                static_cast<std::uint32_t>(sheets[i]->patches().size());
            all.parts.push_back({std::move(sheets[i])});
            built.kept.push_back(i);
        }
    }
    std::erase_if(body.faces, [](const Face& face) { return face.loops.empty(); });
    if (!body.faces.empty()) {
        describe_edges(body);
        built.set = concatenated(all);
        detail::PatchSetData& data = detail::PatchSetAccess::data(*built.set);
        data.is_solid = is_solid;
        data.brep = std::make_shared<Brep>(std::move(body));
    }
    return built;
}

}  // namespace

void check_join_options(const JoinOptions& options) {
    if (options.distance && !(*options.distance >= 0 && std::isfinite(*options.distance))) {
        fail(ErrorCode::invalid_argument, "the distance to join within must be 0 or more");
    }
}

Brep healed(Brep given, const BuildOptions& options) {
    Draft draft(std::move(given), options.work);
    mend(draft, options);
    for (const std::optional<Error>& fault : draft.faults) {
        if (fault) {
            fail(fault->code, "one of its faces fails, since {}", fault->message);
        }
    }
    std::erase_if(draft.body.faces, [](const Face& face) { return face.loops.empty(); });
    return std::move(draft.body);
}

Built build_patches(Brep given, const BuildOptions& options) {
    const bool is_solid = std::ranges::all_of(
        given.faces, [&](const Face& face) { return given.shells[face.shell].solid.has_value(); });
    Draft draft(std::move(given), options.work);
    Brep& body = draft.body;
    mend(draft, options);
    std::vector<std::shared_ptr<const PatchSet>> sheets(body.faces.size());
    draft.for_each_face([&](std::uint32_t i) {
        if (!body.faces[i].loops.empty()) {
            sheets[i] = std::make_shared<PatchSet>(
                patches_of(body.faces[i], draft.map(i), draft.face_sizes[i]));
        }
    });

    return gathered(std::move(draft), std::move(sheets), is_solid);
}

}  // namespace patchloom::brep
