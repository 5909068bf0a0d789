#pragma once

#include "patchloom/model/network.hpp"

namespace patchloom::networks {

struct Turn {
    std::size_t side = 0;
    bool is_backward = false;
};

void check_side_count(std::size_t count);

/// The way round a Coons patch's sides, from the first as it is given, whose gaps are least. It
/// fails if one is still wider than `reach`.
std::vector<Turn> way_round(std::span<const NamedCurve> sides, double reach);

}  // namespace patchloom::networks
