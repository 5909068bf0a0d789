#include "patchloom/patch/patch_set.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "core/failure.hpp"
#include "patch/point_pool.hpp"
#include "patch/shared_edges.hpp"
#include "patch/size_checks.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom {
namespace {

void validate(const BezierPatch& patch, std::size_t number) {
    for (const std::uint32_t degree : {patch.degree_u, patch.degree_v}) {
        if (degree < 1 || degree > limits::max_degree) {
            fail(degree < 1 ? ErrorCode::invalid_input : ErrorCode::limit_exceeded,
                 "patch {} has degree {}; degrees run from 1 to {}", number, degree,
                 limits::max_degree);
        }
    }
    const std::size_t wanted = std::size_t{patch.degree_u + 1} * (patch.degree_v + 1);
    if (patch.points.size() != wanted) {
        fail(ErrorCode::invalid_input, "patch {} has {} control points, but its degrees need {}",
             number, patch.points.size(), wanted);
    }
    for (const glm::dvec3& point : patch.points) {
        for (const double value : {point.x, point.y, point.z}) {
            if (!std::isfinite(value)) {
                fail(ErrorCode::invalid_input, "patch {} has a coordinate that is not finite",
                     number);
            }
            if (std::abs(value) > limits::max_coordinate) {
                fail(ErrorCode::limit_exceeded, "patch {} has the coordinate {}; the limit is {}",
                     number, value, limits::max_coordinate);
            }
        }
    }
}

Box bounds_of(std::span<const BezierPatch> patches) {
    Box box{patches.front().points.front(), patches.front().points.front()};
    for (const BezierPatch& patch : patches) {
        for (const glm::dvec3& point : patch.points) {
            box = {glm::min(box.min, point), glm::max(box.max, point)};
        }
    }
    return box;
}

/// How far apart two routes through double arithmetic may leave what should be one point.
double rounding_reach(const Box& box) {
    const double farthest = glm::length(glm::max(glm::abs(box.min), glm::abs(box.max)));
    return 1e-13 * box.diagonal() + 8 * std::numeric_limits<double>::epsilon() * farthest;
}

bool is_collapsed(const PatchSet& set, const Patch& patch, double reach) {
    const auto net = set.net(patch);
    const std::size_t row = patch.degree_u + 1;
    bool moves_in_u = false;
    bool moves_in_v = false;
    glm::dvec3 longest(0);
    const auto offset = [&](std::uint32_t index) {
        return set.points()[index] - set.points()[net[0]];
    };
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

double Box::diagonal() const {
    return glm::distance(min, max);
}

glm::dvec3 PatchSet::origin() const {
    return glm::length(bounds_.centre()) > bounds_.diagonal() ? bounds_.centre() : glm::dvec3(0);
}

Result<PatchSet> PatchSet::create(std::span<const BezierPatch> patches) {
    return guarded<PatchSet>([&] {
        if (patches.empty()) {
            fail(ErrorCode::invalid_input, "there are no patches");
        }
        std::size_t point_count = 0;
        for (std::size_t i = 0; i < patches.size(); ++i) {
            validate(patches[i], i + 1);
            point_count += patches[i].points.size();
        }
        check_model_size(patches.size(), point_count);

        PatchSet set;
        set.bounds_ = bounds_of(patches);
        if (set.bounds_.diagonal() < limits::min_model_size) {
            fail(ErrorCode::limit_exceeded, "the model is {} across; the least is {}",
                 set.bounds_.diagonal(), limits::min_model_size);
        }
        const double reach = rounding_reach(set.bounds_);
        PointPool pool(set.bounds_, reach, point_count);
        set.patches_.reserve(patches.size());
        for (const BezierPatch& patch : patches) {
            set.patches_.push_back({.first_index = static_cast<std::uint32_t>(set.indices_.size()),
                                    .degree_u = patch.degree_u,
                                    .degree_v = patch.degree_v,
                                    .domain = patch.domain});
            for (const glm::dvec3& point : patch.points) {
                set.indices_.push_back(pool.add(point));
            }
        }
        set.points_ = std::move(pool).release();
        set.edges_ = find_shared_edges(set.points_, set.patches_, set.indices_);

        bool has_area = false;
        for (Patch& patch : set.patches_) {
            patch.collapsed = is_collapsed(set, patch, reach);
            has_area |= !patch.collapsed;
        }
        if (!has_area) {
            fail(ErrorCode::invalid_input, "there is no surface: each patch is a point or a curve");
        }
        return set;
    });
}

}  // namespace patchloom
