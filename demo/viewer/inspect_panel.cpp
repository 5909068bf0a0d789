#include "viewer/inspect_panel.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <imgui.h>
#include <imgui_stdlib.h>

#include "viewer/widgets.hpp"

namespace patchloom::demo {
namespace {

void show_views(Workspace& work) {
    heading("VIEW");
    Buttons views(4);
    for (const StandardView& view : standard_views) {
        if (views.add(view.name, "V for the next", work.orbit.is_at(view))) {
            work.orbit.turn_to(view);
            work.frame_all();
        }
    }
    if (views.add("Frame", "F: fit all that is shown")) {
        work.frame_all();
    }
}

void show_section(Workspace& work) {
    Inspection& inspection = work.inspection;
    SectionSettings& section = inspection.section;
    heading("SECTION AND EXPLODED VIEW");
    Buttons axes(5);
    axes.choose("Off", "S turns it on and off", section.is_on, false);
    for (int axis = 0; axis < 3; ++axis) {
        if (axes.add(std::array{"X", "Y", "Z"}[axis], "Cut across this axis",
                     section.is_on && std::abs(section.normal[axis]) == 1)) {
            inspection.cut_across(axis, work.orbit);
        }
    }
    if (axes.add("Flip", "Keep the other side")) {
        section = {true, -section.normal, 1 - section.share};
    }
    constexpr int flags = ImGuiSliderFlags_NoInput | ImGuiSliderFlags_NoRoundToFormat;
    if (const std::optional<SectionPlane> plane = inspection.section_plane()) {
        const double sign = plane->normal.x + plane->normal.y + plane->normal.z < 0 ? -1 : 1;
        ImGui::SetNextItemWidth(-1);
        ImGui::SliderFloat("##section", &section.share, 0, 1,
                           fmt::format("cut at {:.5g}", sign * plane->offset + 0.0).c_str(), flags);
    }
    ImGui::BeginDisabled(inspection.states().size() < 2);
    ImGui::SetNextItemWidth(-1);
    if (float amount = inspection.explosion();
        ImGui::SliderFloat("##explode", &amount, 0, 2, "exploded %.2f", flags)) {
        work.attempt([&] { inspection.explode(amount); });
    }
    ImGui::EndDisabled();
}

void show_tools(Workspace& work) {
    Inspection& inspection = work.inspection;
    heading("A CLICK");
    Tool tool = inspection.tool();
    Buttons tools(3);
    tools.choose("Selects", "A face; click it again for its part", tool, Tool::select);
    tools.choose("Measures", "D: between two corners, edges or faces", tool, Tool::measure);
    tools.choose("Takes points", "D again: measure between any two points", tool,
                 Tool::measure_points);
    inspection.use(tool);

    heading("PARTS");
    const std::optional<std::uint32_t> node = inspection.node();
    Buttons parts(4);
    ImGui::BeginDisabled(!node);
    if (parts.add("Hide", "H") && node) {
        inspection.toggle(*node, &PartState::is_hidden);
    }
    if (parts.add("Isolate", "I: hide all the rest")) {
        work.isolate();
    }
    if (parts.add("Ghost", "X: make it transparent, or opaque again") && node) {
        inspection.toggle(*node, &PartState::is_transparent);
    }
    ImGui::EndDisabled();
    if (parts.add("Show all", "U")) {
        inspection.show_all();
    }
}

/// A branch is shown as its first part is, so that a row costs the same however much it holds.
const PartState& state_of(Inspection& inspection, std::uint32_t node) {
    const auto nodes = inspection.tree().nodes().subspan(node);
    const auto first = std::ranges::find_if(
        nodes, [](const AssemblyTree::Node& one) { return one.part.has_value(); });
    return inspection.states()[first->part.value_or(0)];
}

void show_row(Workspace& work, std::uint32_t number) {
    Inspection& inspection = work.inspection;
    const AssemblyTree::Node& node = inspection.tree().nodes()[number];
    const PartState state = state_of(inspection, number);
    ImGui::PushID(static_cast<int>(number));
    if (bool is_shown = !state.is_hidden; ImGui::Checkbox("##shown", &is_shown)) {
        inspection.toggle(number, &PartState::is_hidden);
    }
    ImGui::SameLine(0, ems(0.2F + 0.7F * static_cast<float>(std::min(node.depth, 10U))));
    if (node.part) {
        ImGui::Dummy({ImGui::GetFrameHeight(), 0});
    } else if (ImGui::ArrowButton("##open", node.is_open || inspection.tree().is_searching()
                                                ? ImGuiDir_Down
                                                : ImGuiDir_Right)) {
        inspection.tree().toggle(number);
    }
    ImGui::SameLine(0, ems(0.2F));
    const ImVec2 at = ImGui::GetCursorScreenPos();
    if (ImGui::Selectable("##row", inspection.node() == number)) {
        work.attempt([&] { inspection.select_node(number); });
    }
    hint(node.name.c_str());
    // A name is never a label, in which ImGui would take ## for a command.
    ImGui::GetWindowDrawList()->AddText(
        at,
        ImGui::GetColorU32(state.is_hidden || state.is_transparent ? ImGuiCol_TextDisabled
                                                                   : ImGuiCol_Text),
        node.name.c_str());
    ImGui::PopID();
}

}  // namespace

void InspectPage::show_tree(Workspace& work) {
    AssemblyTree& tree = work.inspection.tree();
    ImGui::SetNextItemWidth(-1);
    if (std::exchange(work.wants_search, false)) {
        ImGui::SetKeyboardFocusHere();
    }
    ImGui::InputTextWithHint("##search", "Search (Ctrl+F)", &search_);
    tree.search(search_);

    ImGui::BeginChild("tree", {0, std::max(ImGui::GetContentRegionAvail().y, ems(8))});
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, 0});
    const float pitch = ImGui::GetTextLineHeightWithSpacing();
    // A click on a row may change them.
    const std::vector<std::uint32_t> rows(tree.rows().begin(), tree.rows().end());
    if (const std::optional<std::uint32_t> node = work.inspection.node();
        std::exchange(scrolled_to_, node) != node && node) {
        const float top =
            pitch * static_cast<float>(std::ranges::lower_bound(rows, *node) - rows.begin());
        if (top < ImGui::GetScrollY() ||
            top + pitch > ImGui::GetScrollY() + ImGui::GetWindowHeight()) {
            ImGui::SetScrollY(top - ImGui::GetWindowHeight() / 2);
        }
    }
    ImGuiListClipper clipper;
    clipper.Begin(static_cast<int>(rows.size()), pitch);
    while (clipper.Step()) {
        for (int row = clipper.DisplayStart; row < clipper.DisplayEnd; ++row) {
            show_row(work, rows[row]);
        }
    }
    ImGui::PopStyleVar();
    ImGui::EndChild();
}

void InspectPage::show(Workspace& work) {
    show_views(work);
    show_section(work);
    show_tools(work);
    show_tree(work);
}

}  // namespace patchloom::demo
