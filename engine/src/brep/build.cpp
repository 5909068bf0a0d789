#include "brep/build.hpp"

#include <algorithm>

#include "brep/loops.hpp"
#include "brep/steps.hpp"
#include "core/size_checks.hpp"
#include "patch/assembly.hpp"
#include "patch/placing.hpp"
#include "patch/rational_net.hpp"
#include "patchloom/core/limits.hpp"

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

/// A face that all but ends on one of its surface's lines ends there. A sliver of a patch beyond it
/// would magnify the noise in the pcurves, and turn triangles over.
void snap_to_breaks(const SurfaceMap& map, const Extent& reached, int axis, double& from,
                    double& to) {
    const double slack = 5e-4 * (to - from);
    const double low = map.domain().min[axis];
    const double high = map.domain().max[axis];
    if (map.period()[axis] == 0) {
        from = from < low + slack / 50 ? low : from;
        to = to > high - slack / 50 ? high : to;
    }
    if (!map.has_closed_form()) {
        const std::vector<double> lines = map.breaks(axis, from, to);
        const double margin = 40 * slack;
        for (const double line : lines) {
            from = line < std::min(reached.min[axis] + slack, lines.front() + margin) ? line : from;
            to = line > std::max(reached.max[axis] - slack, lines.back() - margin)
                     ? std::min(line, to)
                     : to;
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
        snap_to_breaks(map, reached, axis, from, to);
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

/// Such a loop is a hole, or a face, that is smaller than the distance to sew within.
void drop_point_loops(Brep& body) {
    for (Face& face : body.faces) {
        std::erase_if(face.loops, [&](const Loop& loop) {
            return std::ranges::all_of(
                loop, [&](const Coedge& c) { return body.edges[c.edge].is_point; });
        });
    }
}

}  // namespace

void check_join_options(const JoinOptions& options) {
    if (options.distance && !(*options.distance >= 0 && std::isfinite(*options.distance))) {
        fail(ErrorCode::invalid_argument, "the distance to join within must be 0 or more");
    }
}

Built build_patches(Brep given, const BuildOptions& options) {
    const bool is_solid = std::ranges::all_of(
        given.faces, [&](const Face& face) { return given.shells[face.shell].solid.has_value(); });
    Draft draft(std::move(given), options.work);
    Brep& body = draft.body;
    collapse_short_edges(draft);
    if (options.heals) {
        connect_loops(draft);
        heal_faces(draft);
    }
    // Some files state an uncertainty as large as their details.
    sew(draft, options.join.distance.value_or(std::clamp(body.uncertainty,
                                                         default_sewing_share * draft.size,
                                                         10 * default_sewing_share * draft.size)));
    collapse_short_edges(draft);
    drop_point_loops(body);
    find_shells(draft, options.join.unify_orientation);
    std::vector<std::shared_ptr<const PatchSet>> sheets(body.faces.size());
    draft.for_each_face([&](std::uint32_t i) {
        if (!body.faces[i].loops.empty()) {
            sheets[i] = std::make_shared<PatchSet>(
                patches_of(body.faces[i], draft.map(i), draft.face_sizes[i]));
        }
    });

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

}  // namespace patchloom::brep
