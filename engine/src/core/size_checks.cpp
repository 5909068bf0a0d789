#include "core/size_checks.hpp"

#include <algorithm>
#include <cmath>

#include "core/failure.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom {

void check_model_size(std::uint64_t patches, std::uint64_t control_points) {
    if (patches > limits::current(limits::Kind::patches)) {
        fail(ErrorCode::limit_exceeded, "the model needs {} patches; the limit is {}", patches,
             limits::current(limits::Kind::patches));
    }
    if (control_points > limits::current(limits::Kind::control_points)) {
        fail(ErrorCode::limit_exceeded, "the model needs {} control points; the limit is {}",
             control_points, limits::current(limits::Kind::control_points));
    }
}

void check_model_extent(double diagonal) {
    if (!(diagonal >= limits::min_model_size)) {
        fail(ErrorCode::limit_exceeded, "the model is {} across; the least is {}", diagonal,
             limits::min_model_size);
    }
}

void check_degree(std::uint32_t degree, std::string_view owner) {
    if (degree < 1 || degree > limits::current(limits::Kind::degree)) {
        fail(degree < 1 ? ErrorCode::invalid_input : ErrorCode::limit_exceeded,
             "{} has degree {}; degrees run from 1 to {}", owner, degree,
             limits::current(limits::Kind::degree));
    }
}

void check_weights(std::span<const double> weights, std::size_t point_count,
                   std::string_view owner) {
    if (weights.empty()) {
        return;
    }
    if (weights.size() != point_count) {
        fail(ErrorCode::invalid_input, "{} has {} weights for {} control points", owner,
             weights.size(), point_count);
    }
    for (const double weight : weights) {
        if (!(weight > 1 / limits::max_coordinate && weight < limits::max_coordinate)) {
            fail(ErrorCode::invalid_input,
                 "{} has the weight {}; weights must be positive and finite", owner, weight);
        }
    }
    const auto [least, most] = std::minmax_element(weights.begin(), weights.end());
    if (*most > limits::max_weight_ratio * *least) {
        fail(ErrorCode::limit_exceeded, "{} has weights from {} to {}; the limit is a ratio of {}",
             owner, *least, *most, limits::max_weight_ratio);
    }
}

void check_points(std::span<const glm::dvec3> points, std::string_view owner) {
    for (const glm::dvec3& point : points) {
        if (std::abs(point.x) + std::abs(point.y) + std::abs(point.z) <= limits::max_coordinate) {
            continue;
        }
        for (const double value : {point.x, point.y, point.z}) {
            if (!std::isfinite(value)) {
                fail(ErrorCode::invalid_input, "{} has a coordinate that is not finite", owner);
            }
            if (std::abs(value) > limits::max_coordinate) {
                fail(ErrorCode::limit_exceeded, "{} has the coordinate {}; the limit is {}", owner,
                     value, limits::max_coordinate);
            }
        }
    }
}

bool weights_differ(std::span<const double> weights) {
    return std::any_of(weights.begin(), weights.end(),
                       [&](double weight) { return std::abs(weight / weights[0] - 1) > 1e-13; });
}

}  // namespace patchloom
