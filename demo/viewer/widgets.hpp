// What the panel's pages and the cards over the picture are made of.
#pragma once

#include "viewer/orbit.hpp"
#include "viewer/theme.hpp"

namespace patchloom::demo {

/// In the cursor's units.
float panel_width();

void heading(const char* text);

/// For the last item, while the cursor is on it.
void hint(const char* text);

/// A row with the value at its right end.
void figure(const char* name, const std::string& value);

/// `corner` runs from 0 to 1 across the picture.
void begin_card(const char* name, ImVec2 corner, float width = 0,
                ImGuiWindowFlags flags = ImGuiWindowFlags_NoInputs);

/// These two draw over the picture, at points of the model.
void ring(const Orbit& orbit, const glm::dvec3& point, float radius, ImU32 colour);
void trace(const Orbit& orbit, std::span<const glm::dvec3> points, ImU32 colour, float width = 1);

/// Equal buttons, so many to a row.
class Buttons {
public:
    explicit Buttons(int per_row)
        : per_row_(per_row),
          width_((ImGui::GetContentRegionAvail().x + ImGui::GetStyle().ItemSpacing.x) /
                     static_cast<float>(per_row) -
                 ImGui::GetStyle().ItemSpacing.x) {}

    bool add(const char* label, const char* help, bool lit = false) {
        if (count_++ % per_row_ > 0) {
            ImGui::SameLine();
        }
        ImGui::PushStyleColor(ImGuiCol_Button, ImGui::GetStyleColorVec4(lit ? ImGuiCol_ButtonActive
                                                                            : ImGuiCol_Button));
        ImGui::PushStyleColor(
            ImGuiCol_ButtonHovered,
            ImGui::GetStyleColorVec4(lit ? ImGuiCol_ButtonActive : ImGuiCol_ButtonHovered));
        const bool pressed = ImGui::Button(label, {width_, 0});
        ImGui::PopStyleColor(2);
        hint(help);
        return pressed;
    }

    template <class Value>
    void choose(const char* label, const char* help, Value& current, Value value) {
        current = add(label, help, current == value) ? value : current;
    }

    void toggle(const char* label, const char* help, bool& on) { on ^= add(label, help, on); }

private:
    int per_row_;
    float width_;
    int count_ = 0;
};

}  // namespace patchloom::demo
