#include "viewer/annotations.hpp"

#include <algorithm>
#include <cmath>

#include "viewer/widgets.hpp"

namespace patchloom::demo {
namespace {

ImU32 packed(const glm::vec3& colour) {
    return ImGui::GetColorU32({colour.r, colour.g, colour.b, 1});
}

void show_notice(Notice& notice) {
    const float room = ImGui::GetIO().DisplaySize.x - panel_width() - ems(1.6F);
    begin_card("notice", {0.5F, 0},
               std::min(room, ImGui::CalcTextSize(notice.text.c_str()).x + ems(2)), 0);
    wrapped_text(notice.text, notice.kind == Notice::Kind::error ? error_colour
                              : notice.kind == Notice::Kind::warning
                                  ? warning_colour
                                  : ImGui::GetStyleColorVec4(ImGuiCol_Text));
    if (ImGui::IsWindowHovered() && ImGui::IsMouseClicked(ImGuiMouseButton_Left)) {
        notice = {};
    }
    ImGui::End();
}

void show_legend(const Legend& legend) {
    begin_card("legend", {0, 1});
    ImGui::TextUnformatted(legend.title.c_str());
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const ImVec2 bar(ems(14), ems(0.7F));
    ImDrawList& list = *ImGui::GetWindowDrawList();
    constexpr float steps = 32;
    for (int step = 0; step < static_cast<int>(steps); ++step) {
        const float from = static_cast<float>(step) / steps;
        const ImU32 left = packed(legend.colour_at(from));
        const ImU32 right = packed(legend.colour_at(from + 1 / steps));
        list.AddRectFilledMultiColor({at.x + from * bar.x, at.y},
                                     {at.x + (from + 1 / steps) * bar.x, at.y + bar.y}, left, right,
                                     right, left);
    }
    for (int place = 0; place < 3; ++place) {
        const std::string label = legend.label(place);
        list.AddText(
            {at.x + static_cast<float>(place) / 2 * (bar.x - ImGui::CalcTextSize(label.c_str()).x),
             at.y + ems(0.85F)},
            ImGui::GetColorU32(ImGuiCol_Text), label.c_str());
    }
    ImGui::Dummy({bar.x, ems(1.7F)});
    ImGui::End();
}

void show_loft_key() {
    constexpr std::array meanings{"P  through the sections; drag these", "A  along them",
                                  "B  across them", "C  across the A"};
    begin_card("loft key", {1, 1});
    for (std::size_t i = 0; i < meanings.size(); ++i) {
        ImGui::TextColored({dot_colours[i][0], dot_colours[i][1], dot_colours[i][2], 1}, "%s",
                           meanings[i]);
    }
    ImGui::End();
}

constexpr ImU32 curve_colour = IM_COL32(190, 210, 240, 120);

void show_dots(const Orbit& orbit, std::span<const glm::dvec3> points) {
    const ImU32 dot = packed({dot_colours[0][0], dot_colours[0][1], dot_colours[0][2]});
    const float half = ems(0.11F);
    for (const glm::dvec3& point : points) {
        const glm::vec3 place = orbit.on_screen(point);
        const ImVec2 at(panel_width() + place.x, place.y);
        if (orbit.orthographic || place.z > 0) {
            ImGui::GetBackgroundDrawList()->AddRectFilled({at.x - half, at.y - half},
                                                          {at.x + half, at.y + half}, dot);
        }
    }
}

void show_cage(const Orbit& orbit, const Cage& cage) {
    constexpr ImU32 crease_colour = IM_COL32(255, 226, 110, 255);
    std::span<const std::uint32_t> rest = cage.face_points;
    for (const std::uint32_t size : cage.face_sizes) {
        for (std::uint32_t k = 0; k < size; ++k) {
            trace(orbit, std::array{cage.points[rest[k]], cage.points[rest[(k + 1) % size]]},
                  curve_colour);
        }
        rest = rest.subspan(size);
    }
    for (const Crease& crease : cage.creases) {
        trace(orbit, std::array{cage.points[crease.from], cage.points[crease.to]}, crease_colour,
              ems(0.12F));
    }
}

void show_outlines(const Workspace& work) {
    if (const Cage* const cage = work.document.cage()) {
        show_cage(work.orbit, *cage);
    }
    for (const Section& section : work.document.sections()) {
        trace(work.orbit, section.points, curve_colour);
        for (const std::vector<glm::dvec3>& hole : section.holes) {
            trace(work.orbit, hole, curve_colour);
        }
    }
    for (const Curve& curve : work.document.curves()) {
        const int steps = std::clamp(1024 / static_cast<int>(curve.spans().size()), 1, 24);
        std::vector<glm::dvec3> points{curve.at(curve.start())};
        for (const Bezier& span : curve.spans()) {
            for (int step = 1; step <= steps; ++step) {
                points.push_back(span.at(static_cast<double>(step) / steps));
            }
        }
        trace(work.orbit, points, curve_colour);
    }
    show_dots(work.orbit, work.document.handles());
}

}  // namespace

void show_annotations(Workspace& work, const std::optional<Legend>& legend,
                      std::optional<std::size_t> handle) {
    const Document& document = work.document;
    if (!work.notice.text.empty()) {
        show_notice(work.notice);
    }
    if (legend) {
        show_legend(*legend);
    }
    if (work.settings.show_net && !document.shows_net()) {
        show_outlines(work);
    }
    if (work.settings.show_net && document.is_biquadratic()) {
        show_loft_key();
        for (const glm::dvec3& point : document.handles_off_the_net()) {
            ring(work.orbit, point, ems(0.25F), IM_COL32_WHITE);
        }
    } else {
        const char* help = "Drag to orbit   ·   Right-drag to pan   ·   Scroll to zoom";
        const ImVec2 size = ImGui::GetIO().DisplaySize;
        ImGui::GetBackgroundDrawList()->AddText(
            {size.x - ImGui::CalcTextSize(help).x - ems(1), size.y - ems(1.8F)},
            ImGui::GetColorU32(ImGuiCol_TextDisabled), help);
    }
    if (handle && *handle < document.handles().size()) {
        ring(work.orbit, document.handles()[*handle], ems(0.5F), IM_COL32_WHITE);
    }
}

}  // namespace patchloom::demo
