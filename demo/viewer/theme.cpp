#include "viewer/theme.hpp"

#include <array>
#include <cmath>
#include <fstream>

namespace patchloom::demo {
namespace {

/// The first of some common ones that is installed, or else ImGui's own.
void load_font(float pixels) {
    // Latin, Greek and Cyrillic, for the names of files.
    static constexpr std::array<ImWchar, 7> ranges{0x20, 0x24F, 0x370, 0x52F, 0x2010, 0x2027, 0};
    ImFontAtlas& fonts = *ImGui::GetIO().Fonts;
    for (const char* path :
         {"/usr/share/fonts/truetype/open-sans/OpenSans-Regular.ttf",
          "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf", "/usr/share/fonts/TTF/DejaVuSans.ttf",
          "/System/Library/Fonts/Supplemental/Arial.ttf", "C:/Windows/Fonts/segoeui.ttf"}) {
        if (std::ifstream(path)) {
            fonts.AddFontFromFileTTF(path, pixels, nullptr, ranges.data());
            return;
        }
    }
    ImFontConfig own;
    own.SizePixels = std::floor(0.8F * pixels);
    fonts.AddFontDefault(&own);
}

}  // namespace

void apply_theme(float content_scale, float pixels_per_unit) {
    load_font(std::round(18 * content_scale));
    ImGui::GetIO().FontGlobalScale = 1 / pixels_per_unit;

    ImGuiStyle& style = ImGui::GetStyle();
    style.WindowPadding = {14, 12};
    style.FramePadding = {4, 3};
    style.ItemSpacing = {6, 5};
    style.FrameRounding = style.GrabRounding = 4;
    style.WindowRounding = style.PopupRounding = 7;
    style.WindowBorderSize = 0;
    style.ScaleAllSizes(content_scale / pixels_per_unit);

    const auto paint = [&](const ImVec4& colour, std::initializer_list<ImGuiCol> parts) {
        for (const ImGuiCol part : parts) {
            style.Colors[part] = colour;
        }
    };
    paint({0.86F, 0.88F, 0.91F, 1}, {ImGuiCol_Text});
    paint({0.53F, 0.57F, 0.63F, 1}, {ImGuiCol_TextDisabled});
    paint({0.085F, 0.095F, 0.12F, 1}, {ImGuiCol_WindowBg, ImGuiCol_PopupBg});
    paint({0.16F, 0.18F, 0.22F, 1}, {ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Header,
                                     ImGuiCol_Separator, ImGuiCol_Border});
    paint({0.24F, 0.27F, 0.33F, 1}, {ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive,
                                     ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered});
    paint({0.62F, 0.34F, 0.17F, 1},
          {ImGuiCol_ButtonActive, ImGuiCol_HeaderActive, ImGuiCol_SliderGrab,
           ImGuiCol_SliderGrabActive, ImGuiCol_TextSelectedBg});
    paint(accent_colour, {ImGuiCol_CheckMark, ImGuiCol_PlotLines, ImGuiCol_PlotHistogram});
    paint({0, 0, 0, 0.7F}, {ImGuiCol_ModalWindowDimBg});
}

void wrapped_text(const std::string& text, const ImVec4& colour) {
    ImGui::PushStyleColor(ImGuiCol_Text, colour);
    ImGui::TextWrapped("%s", text.c_str());
    ImGui::PopStyleColor();
}

}  // namespace patchloom::demo
