#include "patchloom/patch/patch_set.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "patch/assembly.hpp"
#include "patch/mending.hpp"
#include "patchloom/core/limits.hpp"
#include "spline/extent.hpp"

namespace patchloom {
namespace {

constexpr double default_join_distance = 1e-5;  // Of the diagonal: files keep about six digits.

void check_request(std::size_t patch_count, const JoinOptions& options) {
    if (patch_count == 0) {
        fail(ErrorCode::invalid_input, "there are no patches");
    }
    if (options.distance && !(*options.distance >= 0 && std::isfinite(*options.distance))) {
        fail(ErrorCode::invalid_argument, "the distance to join within must be 0 or more");
    }
}

Box validated_bounds(std::span<const BezierPatch> patches) {
    Box box{glm::dvec3(limits::max_coordinate), glm::dvec3(-limits::max_coordinate)};
    for (std::size_t i = 0; i < patches.size(); ++i) {
        check_patch(patches[i], i + 1);
        for (const glm::dvec3& point : patches[i].points) {
            box = {glm::min(box.min, point), glm::max(box.max, point)};
        }
    }
    return box;
}

/// Nothing, if the cuts do not come to an end.
std::optional<PatchSet> without_t_junctions(PatchSet set, double reach) {
    constexpr int most_rounds = 64;
    const std::size_t most_patches = std::min<std::size_t>(64 * set.patches().size() + 1024,
                                                           limits::current(limits::Kind::patches));
    bool endless = false;
    for (int round = 0; round < most_rounds && !endless; ++round) {
        const auto pieces = cut_at_t_junctions(set, reach, most_patches, endless);
        if (!pieces.empty()) {
            set = welded(assemble(pieces, set.bounds(), reach), reach);
        } else if (!endless) {
            return set;
        }
    }
    return std::nullopt;
}

/// `pool` gives the patches with their points pooled. It is called again if cutting them fails.
Result<PatchSet> joined(const std::function<detail::PatchSetData()>& pool,
                        const JoinOptions& options) {
    Box bounds;
    double reach = 0;
    const auto uncut = [&] {
        detail::PatchSetData data = pool();
        bounds = data.bounds;
        reach = join_reach(bounds, options);
        return welded(with_shared_edges(std::move(data), reach), reach);
    };
    std::vector<std::string> warnings;
    std::optional<PatchSet> set = uncut();
    set = without_t_junctions(*std::move(set), reach);
    if (!set) {
        set = uncut();
        warnings.emplace_back(
            "T-junctions were left open: the cuts that would join them never close on themselves");
    }
    if (options.unify_orientation) {
        if (const auto turned = unify_orientation(*set, warnings); !turned.empty()) {
            set = assemble(turned, bounds, reach);
        }
    }
    if (std::ranges::all_of(set->patches(), &Patch::collapsed)) {
        fail(ErrorCode::invalid_input, "there is no surface: each patch is a point or a curve");
    }
    return {*std::move(set), std::move(warnings)};
}

}  // namespace

void check_patch(const BezierPatch& patch, std::size_t number) {
    const std::string name = std::string("patch ").append(fmt::format_int(number).c_str());
    check_degree(patch.degree_u, name);
    check_degree(patch.degree_v, name);
    check_weights(patch.weights, patch.points.size(), name);
    const std::size_t wanted = std::size_t{patch.degree_u + 1} * (patch.degree_v + 1);
    if (patch.points.size() != wanted) {
        fail(ErrorCode::invalid_input, "patch {} has {} control points, but its degrees need {}",
             number, patch.points.size(), wanted);
    }
    check_points(patch.points, name);
}

double join_reach(const Box& bounds, const JoinOptions& options) {
    return std::max(options.distance.value_or(default_join_distance * bounds.diagonal()),
                    rounding_reach(bounds));
}

PatchSet welded(PatchSet set, double reach) {
    // Poles, then corners.
    for (int round = 0; round < 3; ++round) {
        const std::vector<BezierPatch> patches = weld_corners(set, reach);
        if (patches.empty()) {
            break;
        }
        set = assemble(patches, set.bounds(), reach);
    }
    return set;
}

Result<PatchSet> set_of_stream(const PatchStream& patches, const JoinOptions& options) {
    check_request(patches.patch_count, options);
    check_model_extent(patches.hull.diagonal());
    const auto pool = [&] {
        Extent extent;
        PatchStream checked = patches;
        checked.make = [&](const PatchSink& sink) {
            std::size_t number = 0;
            patches.make([&](const BezierPatch& patch) {
                check_patch(patch, ++number);
                std::ranges::for_each(patch.points, [&](const glm::dvec3& p) { extent.add(p); });
                sink(patch);
            });
        };
        detail::PatchSetData data = pooled(checked);
        check_model_extent(extent.size());
        data.bounds = {extent.min, extent.max};
        return data;
    };
    return joined(pool, options);
}

double Box::diagonal() const {
    return glm::distance(min, max);
}

glm::dvec3 origin_for(const Box& bounds) {
    return glm::length(bounds.centre()) > bounds.diagonal() ? bounds.centre() : glm::dvec3(0);
}

glm::dvec3 PatchSet::origin() const {
    return origin_for(bounds());
}

PatchSet PatchSet::without_texture() const {
    PatchSet copy = *this;
    copy.data_.texture = {};
    return copy;
}

Result<PatchSet> PatchSet::create(std::span<const BezierPatch> patches,
                                  const JoinOptions& options) {
    return guarded<PatchSet>([&] {
        check_request(patches.size(), options);
        const Box bounds = validated_bounds(patches);
        check_model_extent(bounds.diagonal());
        return joined([&] { return pooled(stream_of(patches, bounds)); }, options);
    });
}

}  // namespace patchloom
