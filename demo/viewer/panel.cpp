#include "viewer/panel.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include <fmt/format.h>

#include "viewer/widgets.hpp"

namespace patchloom::demo {
namespace {

void show_files(Workspace& work) {
    heading("GALLERY");
    Buttons exhibits(4);
    for (const Exhibit& exhibit : gallery) {
        const bool is_open = exhibit.file == nullptr
                                 ? work.document.is_animated()
                                 : is_exhibit(work.document.path()) &&
                                       work.document.path().filename() == exhibit.file;
        if (exhibits.add(exhibit.name, exhibit.about, is_open)) {
            work.open(exhibit);
        }
    }
    heading("FILE");
    Buttons files(3);
    if (files.add("Open", "Ctrl+O, or drop a file on the window")) {
        work.ask_file_name(FileJob::open);
    }
    if (files.add("Save", "Ctrl+S; with Shift, under a new name")) {
        work.save();
    }
    if (files.add("Export mesh", "Ctrl+E: .glb, .ply, .stl or .obj")) {
        work.ask_file_name(FileJob::export_mesh);
    }
    ImGui::BeginDisabled(!work.document.can_undo());
    if (files.add("Undo", "Ctrl+Z")) {
        work.document.undo();
    }
    ImGui::EndDisabled();
    ImGui::BeginDisabled(!work.document.can_redo());
    if (files.add("Redo", "Ctrl+Y")) {
        work.document.redo();
    }
    ImGui::EndDisabled();
    if (files.add("Screenshot", "Ctrl+P")) {
        work.ask_file_name(FileJob::screenshot);
    }
}

void show_loft(Workspace& work) {
    heading("LOFT");
    LoftOptions options = work.document.loft_options();
    Buttons methods(3);
    methods.choose("Spline", "M for the next: cubic, and smooth in curvature", options.method,
                   LoftMethod::spline);
    methods.choose("Ruled", "Straight from section to section", options.method, LoftMethod::ruled);
    methods.choose("Monotone", "Smooth, and never overshoots", options.method,
                   LoftMethod::monotone);
    methods.choose("Quadratic", "Rings after a kink", options.method, LoftMethod::quadratic);
    methods.choose("Global", "One polynomial through up to nine sections", options.method,
                   LoftMethod::global);
    Buttons profiles(3);
    profiles.choose("Corners", "Join the points smoothly, but keep corners", options.profile,
                    LoftProfile::automatic);
    profiles.choose("Smooth", "Join the points by a spline", options.profile, LoftProfile::smooth);
    profiles.choose("Polygon", "Join the points by lines", options.profile, LoftProfile::polygon);
    Buttons ends(2);
    ends.toggle("Solid", "Close each section, and cap the ends", options.solid);
    ends.toggle("Closed", "Join the last section back to the first", options.closed);
    const auto chosen = [](const LoftOptions& o) {
        return std::tie(o.method, o.profile, o.solid, o.closed);
    };
    if (chosen(options) != chosen(work.document.loft_options())) {
        work.loft_again(options);
    }
}

void show_look(Workspace& work) {
    heading("LOOK");
    Look& look = work.settings.look;
    Buttons modes(4);
    modes.choose("Shaded", "1: blue is the side away from the normals", look.mode, Mode::shaded);
    modes.choose("Patches", "2: a colour for each patch", look.mode, Mode::patches);
    modes.choose("Normals", "3: x, y and z as red, green and blue", look.mode, Mode::normals);
    modes.choose("Isolines", "4: lines of constant u and v", look.mode, Mode::isolines);
    Buttons more(3);
    more.choose("Zebra", "5: stripes break at a crease, and kink where curvature jumps", look.mode,
                Mode::zebra);
    more.choose("Curvature", "6: mean curvature of the exact surface", look.mode, Mode::curvature);
    more.choose("Error", "7: distance from the mesh to the exact surface", look.mode, Mode::error);
    more.toggle("Wireframe", "W", look.wireframe);
    more.toggle("Open edges", "E: edges with only one patch are green", look.open_edges);
    more.toggle("Control net", "N: drag its points to edit", work.settings.show_net);
    Buttons finish(2);
    finish.toggle("Edges", "L: the edges of faces, and silhouettes", look.edges);
    finish.toggle("Ambient occlusion", "A: shade in the hollows", look.ambient_occlusion);
    if (work.document.is_animated()) {
        Buttons(1).toggle("Play", "Space", work.playing);
    }
}

void show_camera(Workspace& work) {
    heading("CAMERA");
    Buttons camera(4);
    if (camera.add("Frame all", "F")) {
        work.frame_all();
    }
    camera.toggle("Ortho", "O: orthographic, not perspective", work.orbit.orthographic);
    camera.choose("Y up", "Turn about the y axis", work.orbit.viewpoint.up, UpAxis::y);
    camera.choose("Z up", "Turn about the z axis", work.orbit.viewpoint.up, UpAxis::z);
}

void show_tessellation(Workspace& work) {
    heading("TESSELLATION");
    Settings& settings = work.settings;
    Buttons pipelines(3);
    pipelines.choose("Compute", "T: compute shaders write a mesh", settings.pipeline,
                     gpu::Pipeline::compute);
    pipelines.choose("Tessellator", "T: tessellation shaders make it while drawing",
                     settings.pipeline, gpu::Pipeline::tessellation);
    pipelines.choose("Mesh", "T: mesh shaders make it while drawing", settings.pipeline,
                     gpu::Pipeline::mesh);
    Buttons measures(3);
    measures.choose("Pixels", "The error on screen", settings.measure, Measure::pixels);
    measures.choose("Tolerance", "The error in the model's units", settings.measure,
                    Measure::tolerance);
    measures.choose("Level", "Segments along each side of each patch", settings.measure,
                    Measure::level);

    constexpr int flags =
        ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_NoInput | ImGuiSliderFlags_NoRoundToFormat;
    ImGui::SetNextItemWidth(-1);
    if (settings.measure == Measure::pixels) {
        ImGui::SliderFloat("##pixels", &settings.pixels, 0.05F, 30, "%.2f pixels", flags);
    } else if (settings.measure == Measure::level) {
        ImGui::SliderInt("##level", &settings.level, 1, gpu::max_live_level, "level %d", flags);
    } else {
        // As a power of the model's size, since the slider's own logarithm fails on tiny numbers.
        const double diagonal = work.document.bounds().diagonal();
        auto power = static_cast<float>(std::log10(settings.tolerance / diagonal));
        if (ImGui::SliderFloat("##tolerance", &power, -6, -1,
                               fmt::format("{:.2g}", settings.tolerance).c_str(),
                               ImGuiSliderFlags_NoInput | ImGuiSliderFlags_NoRoundToFormat)) {
            settings.tolerance = static_cast<float>(diagonal * std::pow(10, power));
        }
    }
    Buttons extras(2);
    if (extras.add("Freeze camera", "C: keep this cut, and look at it from aside",
                   work.frozen.has_value())) {
        work.toggle_freeze();
    }
    ImGui::BeginDisabled(settings.pipeline != gpu::Pipeline::tessellation);
    extras.toggle("Fractional", "Vertices slide instead of popping", settings.fractional);
    ImGui::EndDisabled();
}

void show_statistics(const Workspace& work, const Statistics& statistics) {
    heading("FRAME");
    const gpu::FrameReport& report = statistics.report.cut;
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, ems(0.05F)});
    figure("Triangles", std::to_string(statistics.report.triangles()));
    figure("Patches cut", std::to_string(report.visible_patches));
    if (const std::size_t parts = work.document.parts().parts.size();
        parts > 1 || statistics.report.shared_instances > 0) {
        figure("Parts shared", fmt::format("{} of {}", statistics.report.shared_instances, parts));
    }
    if (report.coarsening > 1) {
        figure("Coarsened to fit", fmt::format("{:.1f} times", report.coarsening));
    }
    if (const auto& times = report.times) {
        for (const auto& [name, ms] : {std::pair("Culling", times->bounds_ms + times->culling_ms),
                                       {"Planning", times->planning_ms},
                                       {"Vertices", times->vertices_ms},
                                       {"Indices", times->indices_ms},
                                       {"Drawing", statistics.draw_ms}}) {
            figure(name, fmt::format("{:.2f} ms", ms));
        }
    }
    ImGui::PopStyleVar();
    if (report.times) {
        const std::vector<float>& plot = statistics.frame_ms;
        ImGui::Spacing();
        ImGui::PlotLines("##frames", plot.data(), static_cast<int>(plot.size()), 0,
                         fmt::format("{:.1f} ms on the device", plot.back()).c_str(), 0,
                         1.6F * std::ranges::max(plot),
                         {ImGui::GetContentRegionAvail().x, ems(3.2F)});
    }
}

}  // namespace

void show_panel(Workspace& work, InspectPage& inspect, const Statistics& statistics,
                const std::string& device) {
    ImGui::SetNextWindowPos({0, 0});
    ImGui::SetNextWindowSize({panel_width(), ImGui::GetIO().DisplaySize.y});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 0);
    ImGui::Begin("panel", nullptr,
                 ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove);
    ImGui::PopStyleVar();
    wrapped_text(work.title() + (work.document.is_edited() ? " (edited)" : ""), accent_colour);
    Buttons pages(2);
    pages.choose("Inspect", "P: the parts, sections and measuring", work.shows_parts, true);
    pages.choose("Files and display", "P: files, looks and tessellation", work.shows_parts, false);
    if (work.shows_parts) {
        inspect.show(work);
    } else {
        show_files(work);
        if (work.document.is_loft()) {
            show_loft(work);
        }
        show_look(work);
        show_camera(work);
        show_tessellation(work);
        show_statistics(work, statistics);
        wrapped_text(device, ImGui::GetStyleColorVec4(ImGuiCol_TextDisabled));
    }
    ImGui::End();
}

}  // namespace patchloom::demo
