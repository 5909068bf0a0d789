#pragma once

#include <string>

#include <imgui.h>

namespace patchloom::demo {

inline const ImVec4 accent_colour{0.96F, 0.6F, 0.33F, 1};
inline const ImVec4 warning_colour{0.98F, 0.83F, 0.4F, 1};
inline const ImVec4 error_colour{1, 0.5F, 0.47F, 1};

/// `content_scale` is the window's, and `pixels_per_unit` how much of that the system does itself.
void apply_theme(float content_scale, float pixels_per_unit);

/// A length in lines of text, so that it follows the scale.
inline float ems(float count) {
    return count * ImGui::GetFontSize();
}

/// Users' text is never taken for a format.
void wrapped_text(const std::string& text,
                  const ImVec4& colour = ImGui::GetStyleColorVec4(ImGuiCol_Text));

}  // namespace patchloom::demo
