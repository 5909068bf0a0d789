// Sections for a wing or a blade, from airfoils.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <glm/vec2.hpp>

#include "patchloom/model/loft.hpp"

namespace patchloom {

struct Airfoil {
    std::string name{};

    /// For a chord of 1 along x: from the trailing edge, over the top to the nose, and back below.
    std::vector<glm::dvec2> points{};
};

/// From four digits, such as "2412" or "NACA 2412", with points crowded at both edges. The formula
/// leaves the trailing edge a little blunt.
PATCHLOOM_API Result<Airfoil> naca_airfoil(std::string_view designation,
                                           std::size_t points_per_side = 81);

/// x runs aft, y along the span, and z up.
struct Station {
    Airfoil airfoil{};
    double span = 0;
    double chord = 1;      ///< 0 brings the wing to a point.
    double twist = 0;      ///< In degrees, nose up.
    glm::dvec2 offset{0};  ///< The x and z of the leading edge, before it is twisted.
    double pivot = 0.25;   ///< What it twists about, as a share of the chord.
    std::string name{};
};

/// A loop for each station.
PATCHLOOM_API std::vector<Section> wing_sections(std::span<const Station> stations);

}  // namespace patchloom
