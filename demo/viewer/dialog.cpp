#include "viewer/dialog.hpp"

#include <algorithm>
#include <utility>

#include <imgui.h>
#include <imgui_stdlib.h>

#include "viewer/theme.hpp"

namespace patchloom::demo {
namespace {

/// The folder that the path is in. Picking an entry changes the path.
void browse(std::string& path) {
    constexpr std::size_t most_listed = 2000;
    namespace fs = std::filesystem;
    std::error_code unreadable;
    const fs::path typed(path);
    const fs::path folder =
        typed.has_parent_path() ? typed.parent_path() : fs::current_path(unreadable);
    std::vector<std::pair<bool, std::string>> entries{{false, ".."}};  // Files after folders.
    for (fs::directory_iterator entry(folder, unreadable);
         entry != fs::directory_iterator() && entries.size() < most_listed;
         entry.increment(unreadable)) {
        if (std::string name = entry->path().filename().string(); !name.starts_with('.')) {
            entries.emplace_back(!entry->is_directory(unreadable), std::move(name));
        }
    }
    std::sort(entries.begin() + 1, entries.end());

    ImGui::BeginChild("folder", {0, ems(13)}, true);
    for (const auto& [is_file, name] : entries) {
        ImGui::PushID(name.c_str());
        if (ImGui::Selectable("##entry", is_file && typed.filename() == name)) {
            path = (is_file ? folder / name
                            : fs::absolute(folder / name / typed.filename(), unreadable)
                                  .lexically_normal())
                       .string();
        }
        ImGui::SameLine();
        ImGui::TextColored(is_file ? ImGui::GetStyleColorVec4(ImGuiCol_Text) : accent_colour,
                           "%s%s", name.c_str(), is_file ? "" : "/");
        ImGui::PopID();
    }
    ImGui::EndChild();
}

/// Returns what the button that accepts it says.
const char* show_question(Question& question, const Document& document, bool is_new) {
    constexpr std::array titles{"Open a model, or a table of sections", "Save the model as",
                                "Export the mesh as .glb, .ply, .stl or .obj",
                                "Save the picture as"};
    const std::string name = document.path().filename().string();
    switch (question.kind) {
        case Question::Kind::unsaved:
            wrapped_text("Save your edits to " + name + " first?");
            return "Save";
        case Question::Kind::reload:
            wrapped_text(name +
                         " has changed on disk. Reload it? Undo would bring your edits back.");
            return "Reload";
        case Question::Kind::overwrite:
            wrapped_text(question.path + " exists. Replace it?");
            return "Replace";
        case Question::Kind::overwrite_changed:
            wrapped_text(name +
                         " has been changed on disk by another program. Replace it? That version "
                         "will be kept beside it.");
            return "Replace";
        case Question::Kind::device_failed:
            wrapped_text(
                "The graphics device has failed, and the viewer must close. Save your edits to " +
                name + " first?");
            wrapped_text(question.fault, error_colour);
            return "Save";
        case Question::Kind::file_name:
            break;
    }
    wrapped_text(titles[static_cast<std::size_t>(question.job)]);
    ImGui::SetNextItemWidth(-1);
    if (is_new) {
        ImGui::SetKeyboardFocusHere();
    }
    ImGui::InputText("##path", &question.path, ImGuiInputTextFlags_AutoSelectAll);
    browse(question.path);
    if (!question.fault.empty()) {
        wrapped_text(question.fault, error_colour);
    }
    return question.job == FileJob::open ? "Open" : "Save";
}

}  // namespace

bool is_dialog_open() {
    return ImGui::IsPopupOpen("question");
}

void show_dialog(Workspace& work) {
    if (work.question) {
        ImGui::OpenPopup("question");
    }
    const ImVec2 size = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos({size.x / 2, size.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
    ImGui::SetNextWindowSize({std::min(ems(28), size.x), 0});
    if (!ImGui::BeginPopupModal("question", nullptr,
                                ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove)) {
        return;
    }
    if (!work.question) {
        ImGui::CloseCurrentPopup();
        ImGui::EndPopup();
        return;
    }
    const bool can_discard = work.question->can_discard();
    const bool can_cancel = work.question->kind != Question::Kind::device_failed;
    const ImVec2 button(ems(6), 0);
    const char* accept =
        show_question(*work.question, work.document, !std::exchange(work.question->shown, true));
    ImGui::Spacing();
    if (ImGui::Button(accept, button)) {
        work.accept();
    }
    ImGui::SameLine();
    if (can_discard && ImGui::Button("Discard (D)", button)) {
        work.discard_edits();
    }
    ImGui::SameLine();
    if (can_cancel && ImGui::Button("Cancel", button)) {
        work.cancel();
    }
    ImGui::EndPopup();
}

}  // namespace patchloom::demo
