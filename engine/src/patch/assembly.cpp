#include "patch/assembly.hpp"

#include <algorithm>
#include <limits>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "core/cancellation.hpp"
#include "core/size_checks.hpp"
#include "patch/point_pool.hpp"
#include "patch/shared_edges.hpp"
#include "spline/vectors.hpp"

namespace patchloom {
namespace {

bool is_collapsed(const PatchSet& set, const Patch& patch, double reach) {
    const auto net = set.net(patch);
    const std::size_t row = patch.degree_u + 1;

    const auto offset = [&](std::uint32_t index) {
        return set.points()[index] - set.points()[net[0]];
    };
    const glm::dvec3 along = offset(net[row - 1]);
    const glm::dvec3 over = offset(net[net.size() - row]);
    if (squared_length(glm::cross(along, over)) >
        4 * reach * reach * (squared_length(along) + squared_length(over))) {
        return false;
    }
    bool moves_in_u = false;
    bool moves_in_v = false;
    glm::dvec3 longest(0);
    for (std::size_t start = 0; start < net.size(); start += row) {
        for (std::size_t i = 0; i < row; ++i) {
            moves_in_u |= net[start + i] != net[start];
            moves_in_v |= net[start + i] != net[i];
            const glm::dvec3 arm = offset(net[start + i]);
            longest = glm::dot(arm, arm) > glm::dot(longest, longest) ? arm : longest;
        }
    }
    const auto on_the_line = [&](std::uint32_t index) {
        return glm::length(glm::cross(offset(index), longest)) <= reach * glm::length(longest);
    };
    return !moves_in_u || !moves_in_v || std::all_of(net.begin(), net.end(), on_the_line);
}

}  // namespace

double rounding_reach(const Box& box) {
    const double farthest = glm::length(glm::max(glm::abs(box.min), glm::abs(box.max)));
    return 1e-13 * box.diagonal() + 8 * std::numeric_limits<double>::epsilon() * farthest;
}

void mark_collapsed_patches(PatchSet& set) {
    const double reach = rounding_reach(set.bounds());
    for (Patch& patch : detail::PatchSetAccess::data(set).patches) {
        patch.collapsed = is_collapsed(set, patch, reach);
    }
}

PatchStream stream_of(std::span<const BezierPatch> patches, const Box& bounds) {
    PatchStream stream{patches.size(), 0, bounds, [patches](const PatchSink& sink) {
                           for (const BezierPatch& patch : patches) {
                               sink(patch);
                           }
                       }};
    for (const BezierPatch& patch : patches) {
        stream.point_count += patch.points.size();
    }
    return stream;
}

detail::PatchSetData pooled(const PatchStream& patches) {
    check_model_size(patches.patch_count, patches.point_count);
    detail::PatchSetData data{.bounds = patches.hull};
    PointPool pool(patches.hull, rounding_reach(patches.hull), patches.point_count);
    data.patches.reserve(patches.patch_count);
    data.indices.reserve(2 * patches.point_count);  // The edges add theirs.
    patches.make([&](const BezierPatch& patch) {
        cancellation_point();
        const bool rational = weights_differ(patch.weights);
        data.patches.push_back({.first_index = static_cast<std::uint32_t>(data.indices.size()),
                                .degree_u = patch.degree_u,
                                .degree_v = patch.degree_v,
                                .domain = patch.domain,
                                .rational = rational});
        if (rational) {
            data.weights.resize(data.indices.size(), 1);
            data.weights.insert(data.weights.end(), patch.weights.begin(), patch.weights.end());
        }
        pool.add(patch.points, data.indices);
    });
    data.weights.resize(data.weights.empty() ? 0 : data.indices.size(), 1);
    data.points = std::move(pool).release();
    return data;
}

PatchSet with_shared_edges(detail::PatchSetData data, double reach) {
    find_shared_edges(data, reach);
    PatchSet set = detail::PatchSetAccess::wrap(std::move(data));
    mark_collapsed_patches(set);
    return set;
}

PatchSet assemble(std::span<const BezierPatch> patches, const Box& bounds, double reach) {
    return with_shared_edges(pooled(stream_of(patches, bounds)), reach);
}

}  // namespace patchloom
