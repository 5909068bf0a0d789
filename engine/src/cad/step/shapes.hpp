#pragma once

#include "cad/step/geometry.hpp"
#include "cad/step/styles.hpp"

namespace patchloom::cad::step {

/// A solid, a shell or a set of surfaces, in the units of the representation that holds it.
struct Item {
    Id id;
    Units units;
};

enum class ItemKind { other, exact, tessellated, unsupported };
ItemKind kind_of_item(const Entity& item);

/// About how many faces it has.
std::size_t weight_of_item(const File& file, Id item);

Shape read_shape(const File& file, const Styles& styles, std::span<const Item> items);

}  // namespace patchloom::cad::step
