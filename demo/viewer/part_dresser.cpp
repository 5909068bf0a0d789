#include "viewer/part_dresser.hpp"

#include <glm/packing.hpp>

#include "render/part_marks.hpp"
#include "support/must.hpp"

namespace patchloom::demo {
namespace {

/// As SceneOptions::colours packs them.
std::vector<std::uint32_t> colours_with(const Part& part, std::uint32_t selected_face) {
    constexpr glm::vec4 highlight(0.25F, 0.66F, 1, 1);
    std::vector<std::uint32_t> colours;
    for (const Patch& patch : part.patches->patches()) {
        const std::optional<glm::vec4> colour = patch.domain.face == selected_face
                                                    ? highlight
                                                    : part.label_of(patch.domain.face).colour;
        colours.push_back(colour ? glm::packUnorm4x8(*colour) : 0);
    }
    return colours;
}

}  // namespace

PartDresser::PartDresser(const gpu::LiveScene& scene, bool has_colours)
    : has_colours_(has_colours) {
    for (const gpu::InstanceHandle& part : scene.parts()) {
        plain_.push_back(must(scene.get(part)));
    }
}

void PartDresser::dress(gpu::LiveScene& scene, const Inspection& inspection) {
    const std::pair wanted(inspection.version(), inspection.section.is_on);
    if (std::exchange(dressed_for_, wanted) == wanted) {
        return;
    }
    const Assembly& model = inspection.placed();
    const std::optional<cad::FaceId>& face = inspection.face();
    const std::optional<gpu::PrototypeHandle> stale = std::exchange(highlighted_, std::nullopt);
    const std::vector<std::uint32_t> marks = inspection.section.is_on
                                                 ? section_marks(model)
                                                 : std::vector<std::uint32_t>(model.parts.size());
    for (std::uint32_t i = 0; i < plain_.size(); ++i) {
        const Part& part = model.parts[i];
        const PartState& state = inspection.states()[i];
        gpu::SceneInstance instance = plain_[i];
        instance.transform = part.placement;
        instance.is_shown = !state.is_hidden;
        instance.id |= (state.is_selected ? mark::selected : 0) |
                       (state.is_transparent ? mark::transparent : 0) | marks[i];
        if (has_colours_ && face && face->part == i) {
            instance.prototype =
                highlighted_.emplace(must(scene.add(part.patches, colours_with(part, face->face))));
            instance.material = gpu::material_of_patch;
        }
        must(scene.set(scene.parts()[i], instance));
    }
    if (stale) {
        must(scene.remove(*stale));
    }
}

}  // namespace patchloom::demo
