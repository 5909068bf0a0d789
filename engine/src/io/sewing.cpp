#include "io/sewing.hpp"

#include "model/trim/join_faces.hpp"
#include "patch/mending.hpp"
#include "patch/overlaps.hpp"

namespace patchloom {

Result<PatchSet> sewn_if_needed(Result<PatchSet> joined, const JoinOptions& options,
                                const std::function<std::vector<TrimmedFace>()>& faces) {
    if (!joined) {
        return joined;
    }
    const double reach = join_reach(joined->bounds(), options);
    if (!has_overlapping_open_edges(*joined, reach)) {
        return joined;
    }
    const std::vector<TrimmedFace> all = faces();
    brep::Built sewn = trimming::join_faces(all, {reach, options.unify_orientation}, {});
    if (!sewn.set || sewn.kept.size() != all.size()) {
        return joined;
    }
    return *std::move(sewn.set);
}

std::vector<TrimmedFace> faces_of(std::span<const BezierPatch> patches) {
    const auto axis_of = [](std::uint32_t degree) {
        NurbsAxis axis{degree, std::vector<double>(degree + 1, 0)};
        axis.knots.resize(2 * axis.knots.size(), 1);
        return axis;
    };
    std::vector<TrimmedFace> faces;
    for (const BezierPatch& patch : patches) {
        faces.push_back(
            {{axis_of(patch.degree_u), axis_of(patch.degree_v), patch.points, patch.weights}});
    }
    return faces;
}

}  // namespace patchloom
