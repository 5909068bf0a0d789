#pragma once

#include "support/shapes.hpp"

namespace patchloom::test {

enum class Awkward { bumpy, twisted, thin, ribbon, pole, doubled, flat, uneven, wild };
inline constexpr int awkward_kinds = 9;

/// Whether a patch of this kind has a normal everywhere, so that no triangle has cause to fold.
bool is_regular(Awkward kind);

/// A random patch of a kind that meshers get wrong. About half have weights.
BezierPatch awkward_patch(Awkward kind, Random& random);

}  // namespace patchloom::test
