#include "viewer/markers.hpp"

#include <algorithm>

#include "viewer/widgets.hpp"

namespace patchloom::demo {
namespace {

constexpr ImU32 outline_colour = IM_COL32(110, 200, 255, 255);
constexpr ImU32 gap_colour = IM_COL32(255, 226, 110, 255);

void show_triad(const Orbit& orbit) {
    constexpr std::array colours{IM_COL32(240, 110, 120, 255), IM_COL32(120, 215, 130, 255),
                                 IM_COL32(120, 160, 255, 255)};
    const glm::mat3 turn = orbit.viewpoint.turn();
    const ImVec2 centre(ImGui::GetIO().DisplaySize.x - ems(2.6F),
                        ImGui::GetIO().DisplaySize.y - ems(4.4F));
    std::array axes{0, 1, 2};
    std::ranges::sort(axes, {}, [&](int axis) { return turn[axis].z; });
    ImDrawList& list = *ImGui::GetBackgroundDrawList();
    for (const int axis : axes) {
        const auto along = [&](float length) {
            return ImVec2(centre.x + ems(length) * turn[axis].x,
                          centre.y - ems(length) * turn[axis].y);
        };
        const char* const name = std::array{"x", "y", "z"}[axis];
        list.AddLine(centre, along(1.5F), colours[axis], ems(0.11F));
        list.AddText({along(2).x - ImGui::CalcTextSize(name).x / 2, along(2).y - ems(0.55F)},
                     colours[axis], name);
    }
}

void show_readout(const Orbit& orbit, const Readout& readout) {
    for (const std::vector<glm::dvec3>& outline : readout.outlines) {
        trace(orbit, outline, outline_colour, ems(0.12F));
        if (outline.size() == 1) {
            ring(orbit, outline[0], ems(0.25F), outline_colour);
        }
    }
    if (readout.gap) {
        trace(orbit, std::array{readout.gap->from, readout.gap->to}, gap_colour, ems(0.12F));
        ring(orbit, readout.gap->from, ems(0.15F), gap_colour);
        ring(orbit, readout.gap->to, ems(0.15F), gap_colour);
    }
    begin_card("readout", {1, 0}, ems(14));
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, ems(0.05F)});
    for (const Readout::Row& row : readout.rows) {
        if (row.value.empty()) {
            wrapped_text(row.name, accent_colour);
        } else {
            figure(row.name.c_str(), row.value);
        }
    }
    ImGui::PopStyleVar();
    ImGui::End();
}

void show_progress(Workspace& work, const Opening& opening) {
    begin_card("progress", {0.5F, 0.9F}, ems(18), 0);
    wrapped_text("Opening " + opening.path().filename().string());
    ImGui::ProgressBar(static_cast<float>(opening.progress()), {-1, 0},
                       opening.progress() > 0 ? nullptr : "reading");
    if (Buttons(1).add("Cancel", "Escape")) {
        work.cancel_opening();
    }
    ImGui::End();
}

}  // namespace

void show_markers(Workspace& work, bool is_making_scene) {
    if (!work.settings.show_net) {
        show_triad(work.orbit);
    }
    if (!work.inspection.readout().rows.empty()) {
        show_readout(work.orbit, work.inspection.readout());
    }
    if (const Opening* const opening = work.opening()) {
        show_progress(work, *opening);
    } else if (is_making_scene) {
        begin_card("progress", {0.5F, 0.9F}, ems(18), 0);
        wrapped_text("Preparing " + work.title());
        ImGui::End();
    }
}

}  // namespace patchloom::demo
