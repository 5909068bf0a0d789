#include "cad/boolean/solids.hpp"

#include <algorithm>

#include "brep/baked.hpp"
#include "brep/build.hpp"
#include "brep/from_patches.hpp"
#include "cad/boolean/operands.hpp"
#include "patch/assembly.hpp"
#include "patchloom/mesh/inspect.hpp"

namespace patchloom::cad::boolean {

Solid solid_of(const Part& part, Palette& palette) {
    const std::shared_ptr<const PatchSet> set = value_or_fail(flattened({{part}})).patches;
    Solid solid{brep::brep_of_patches(*set), set->bounds()};
    if (!solid.body.faces.empty()) {
        solid.body = healed(std::move(solid.body), {.join = {.unify_orientation = true}});
    }
    if (set->is_trimmed()) {
        brep::Brep trimmed = brep::baked(*set);
        for (brep::Face& face : trimmed.faces) {
            face.entity = {set->patches()[face.first_patch].domain.face};
        }
        append(trimmed, solid.body);
    }
    for (brep::Face& face : solid.body.faces) {
        const Colour colour = part.label_of(static_cast<std::uint32_t>(face.entity.number)).colour;
        face.entity.number =
            static_cast<std::uint64_t>(std::ranges::find(palette, colour) - palette.begin());
        palette.resize(std::max(palette.size(), face.entity.number + 1), colour);
    }
    return solid;
}

Part part_of(brep::Brep body, const Palette& palette, double approximation) {
    brep::Built built = build_patches(std::move(body), {.heals = false});
    if (!built.set || !built.faults.empty() || value_or_fail(count_edges(*built.set)).open > 0) {
        fail(ErrorCode::invalid_input, "the result is not a closed solid{}",
             built.faults.empty()
                 ? ""
                 : ": one of its faces fails, since " + built.faults[0].error.message);
    }
    detail::PatchSetAccess::data(*built.set).approximation = approximation;
    Part part{std::make_shared<PatchSet>(*std::move(built.set))};
    const std::span<const brep::Face> faces = brep::trimmed_faces(*part.patches);
    for (std::uint32_t i = 0; i < faces.size(); ++i) {
        if (const Colour& colour = palette[faces[i].entity.number];
            i == 0 || colour != part.labels.back().colour) {
            part.labels.push_back({i, "", colour});
        }
    }
    return part;
}

}  // namespace patchloom::cad::boolean
