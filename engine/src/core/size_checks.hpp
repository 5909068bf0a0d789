// What builders check before they allocate.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include <glm/vec3.hpp>

namespace patchloom {

void check_model_size(std::uint64_t patches, std::uint64_t control_points);
void check_model_extent(double diagonal);

/// `owner` starts the message, as in "patch 3".
void check_degree(std::uint32_t degree, std::string_view owner);
void check_weights(std::span<const double> weights, std::size_t point_count,
                   std::string_view owner);
void check_points(std::span<const glm::dvec3> points, std::string_view owner);

/// By more than rounding. Equal weights cancel.
bool weights_differ(std::span<const double> weights);

}  // namespace patchloom
