#include "viewer/widgets.hpp"

#include <cmath>

namespace patchloom::demo {

float panel_width() {
    return std::round(ems(17.5F));
}

void heading(const char* text) {
    ImGui::Dummy({0, ems(0.25F)});
    ImGui::TextDisabled("%s", text);
}

void hint(const char* text) {
    if (ImGui::IsItemHovered()) {
        ImGui::SetTooltip("%s", text);
    }
}

void figure(const char* name, const std::string& value) {
    ImGui::TextUnformatted(name);
    ImGui::SameLine(ImGui::GetContentRegionMax().x - ImGui::CalcTextSize(value.c_str()).x);
    ImGui::TextUnformatted(value.c_str());
}

void begin_card(const char* name, ImVec2 corner, float width, ImGuiWindowFlags flags) {
    const ImVec2 size = ImGui::GetIO().DisplaySize;
    const float margin = ems(0.8F);
    ImGui::SetNextWindowPos({std::lerp(panel_width() + margin, size.x - margin, corner.x),
                             std::lerp(margin, size.y - margin, corner.y)},
                            ImGuiCond_Always, corner);
    ImGui::SetNextWindowSize({width, 0});
    ImGui::Begin(name, nullptr,
                 flags | ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_NoFocusOnAppearing);
}

void ring(const Orbit& orbit, const glm::dvec3& point, float radius, ImU32 colour) {
    const glm::vec3 place = orbit.on_screen(point);
    if (orbit.orthographic || place.z > 0) {
        ImGui::GetBackgroundDrawList()->AddCircle({panel_width() + place.x, place.y}, radius,
                                                  colour, 0, ems(0.1F));
    }
}

void trace(const Orbit& orbit, std::span<const glm::dvec3> points, ImU32 colour, float width) {
    for (std::size_t i = 1; i < points.size(); ++i) {
        const glm::vec3 from = orbit.on_screen(points[i - 1]);
        const glm::vec3 to = orbit.on_screen(points[i]);
        if (orbit.orthographic || (from.z > 0 && to.z > 0)) {
            ImGui::GetBackgroundDrawList()->AddLine({panel_width() + from.x, from.y},
                                                    {panel_width() + to.x, to.y}, colour, width);
        }
    }
}

}  // namespace patchloom::demo
