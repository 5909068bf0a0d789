#pragma once

#include <span>

#include "patchloom/model/loft.hpp"
#include "support/gpu.hpp"

namespace patchloom::demo {

/// A tapered, twisted and bent turbine blade, 60 long, of airfoils with a blunt trailing edge.
std::vector<Section> turbine_blade(std::size_t section_count, std::size_t point_count);

/// Prints the time from sections to a solid's mesh, beside Open CASCADE's.
void compare_lofts(std::span<const Section> sections, double tolerance, Gpu& gpu, int rounds);

/// Prints how time and memory grow with ten times the blade's sections, and its points.
void compare_loft_growth(std::size_t section_count, std::size_t point_count, double tolerance,
                         int rounds);

}  // namespace patchloom::demo
