// Solids whose boxes do not meet are taken together as one layer, so a plate with thousands of
// holes is one boolean of two solids.
#include "cad/boolean/many_solids.hpp"

#include <algorithm>

#include "cad/boolean/operands.hpp"
#include "cad/boolean/trouble.hpp"
#include "cad/boolean/two_solids.hpp"
#include "spline/fitter.hpp"

namespace patchloom::cad::boolean {
namespace {

/// Of the result's size, in the order in which they are tried. The first covers the errors of two
/// fitted operands. Each other is far enough from it that no one gap is doubtful under both.
constexpr std::array tolerance_shares{5 * fit_share, 40 * fit_share, 0.5 * fit_share,
                                      300 * fit_share};

Box hull_of(const Box& a, const Box& b) {
    return {glm::min(a.min, b.min), glm::max(a.max, b.max)};
}

/// Each solid goes into the first layer in which it meets no other.
std::vector<Solid> layers_of(std::vector<Solid> solids) {
    std::vector<Box> boxes;
    for (const Solid& solid : solids) {
        const double margin = meeting_share * solid.box.diagonal();
        boxes.push_back({solid.box.min - margin, solid.box.max + margin});
    }
    const BoxTree tree(boxes);
    std::vector<Solid> layers;
    std::vector<std::size_t> layer_of;
    for (std::size_t i = 0; i < solids.size(); ++i) {
        std::vector<bool> is_taken(layers.size() + 1);
        tree.for_each_meeting(boxes[i], [&](std::uint32_t other) {
            if (other < i) {
                is_taken[layer_of[other]] = true;
            }
        });
        const std::size_t layer = layer_of.emplace_back(
            std::find(is_taken.begin(), is_taken.end(), false) - is_taken.begin());
        if (layer == layers.size()) {
            layers.push_back(std::move(solids[i]));
        } else {
            append(solids[i].body, layers[layer].body);
            layers[layer].box = hull_of(layers[layer].box, solids[i].box);
        }
    }
    return layers;
}

Solid combined(Operation operation, const Solid& first, const Solid& second) {
    if (first.body.faces.empty()) {
        return {};
    }
    const Box box =
        operation == Operation::unite ? hull_of(first.box, second.box)
        : operation == Operation::subtract || first.box.diagonal() < second.box.diagonal()
            ? first.box
            : second.box;
    std::optional<Trouble> trouble;
    for (const double share : tolerance_shares) {
        try {
            return {combine_two(operation, first.body, second.body, share * box.diagonal()), box};
        } catch (const Trouble& found) {
            trouble = trouble.value_or(found);
        }
    }
    throw Trouble(trouble.value());
}

Solid folded(Operation operation, Solid first, std::span<const Solid> rest) {
    for (const Solid& next : rest) {
        first = combined(operation, first, next);
    }
    return first;
}

Solid union_of(std::vector<Solid> solids) {
    std::vector<Solid> layers = layers_of(std::move(solids));
    return folded(Operation::unite, std::move(layers[0]), std::span(layers).subspan(1));
}

std::vector<Solid> all_in(std::span<std::vector<Solid>> operands) {
    std::vector<Solid> all;
    for (std::vector<Solid>& operand : operands) {
        std::ranges::move(operand, std::back_inserter(all));
    }
    return all;
}

}  // namespace

brep::Brep combine_many(Operation operation, std::vector<std::vector<Solid>> operands) {
    if (operation == Operation::unite) {
        return union_of(all_in(operands)).body;
    }
    std::vector<Solid> rest;
    if (operation == Operation::subtract) {
        rest = layers_of(all_in(std::span(operands).subspan(1)));
    } else {
        for (std::vector<Solid>& operand : std::span(operands).subspan(1)) {
            rest.push_back(union_of(std::move(operand)));
        }
    }
    return folded(operation, union_of(std::move(operands[0])), rest).body;
}

}  // namespace patchloom::cad::boolean
