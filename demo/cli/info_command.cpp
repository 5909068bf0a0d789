#include <map>

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/fineness.hpp"
#include "patchloom/patchloom.hpp"

namespace patchloom::demo {
namespace {

using Degrees = std::pair<std::uint32_t, std::uint32_t>;

std::map<Degrees, std::size_t> count_degrees(const PatchSet& set) {
    std::map<Degrees, std::size_t> counts;
    for (const Patch& patch : set.patches()) {
        ++counts[{patch.degree_u, patch.degree_v}];
    }
    return counts;
}

std::string point_text(const glm::dvec3& point) {
    return fmt::format("({:.9g}, {:.9g}, {:.9g})", point.x, point.y, point.z);
}

const char* continuity_of(const Smoothness& smoothness) {
    return smoothness.g0_edges > 0 ? "G0" : smoothness.g1_edges > 0 ? "G1" : "G2";
}

std::string smoothness_text(const Smoothness& smoothness) {
    const std::string sharpest =
        fmt::format(" (up to {:.3g} degrees)", smoothness.sharpest_degrees);
    return fmt::format("{}: of the shared edges, {} are G2, {} G1 and {} creases{}",
                       continuity_of(smoothness), smoothness.g2_edges, smoothness.g1_edges,
                       smoothness.g0_edges, smoothness.g0_edges > 0 ? sharpest : "");
}

Json point_json(const glm::dvec3& point) {
    return {point.x, point.y, point.z};
}

}  // namespace

void info_command(const Request& request, Console& console) {
    const Part model = load_model(request, console);
    const PatchSet& set = *model.patches;
    const Mesh mesh = console.take(tessellate(set), request.input);
    const MeshReport report = must(inspect(mesh));
    const EdgeCounts edges = must(count_edges(set));
    const Smoothness smoothness = must(measure_smoothness(set));
    if (report.misoriented_edges > 0) {
        console.warn(request.input.string() +
                     ": some neighbouring patches face opposite ways; --orient turns them");
    }

    std::string text;
    const auto row = [&](std::string_view name, const auto& value) {
        text += fmt::format("{:<16}{}\n", name, value);
    };
    row("patches", set.patches().size());
    Json degrees = Json::array();
    for (const auto& [degree, count] : count_degrees(set)) {
        row("",
            fmt::format("{} of degree {} in u and {} in v", count, degree.first, degree.second));
        degrees.push_back({{"u", degree.first}, {"v", degree.second}, {"patches", count}});
    }
    if (set.is_trimmed()) {
        row("trimmed faces", edges.trimmed_faces);
    }
    row("rational", set.is_rational() ? "yes" : "no");
    row("control points", set.points().size());
    row("control box", point_text(set.bounds().min) + " to " + point_text(set.bounds().max));
    row("edges", fmt::format("{} shared, {} open, {} non-manifold, {} collapsed", edges.shared,
                             edges.open, edges.non_manifold, edges.collapsed));
    row("continuity", smoothness_text(smoothness));
    row("closed", report.closed() ? "yes" : "no");
    row("area", fmt::format("{:.5g} (of the mesh at {})", report.area, text_of(mesh.fineness)));
    if (report.closed()) {
        row("volume",
            fmt::format("{:.5g}{}", report.volume, report.volume < 0 ? " (faces inward)" : ""));
    }
    console.finish({{"patches", set.patches().size()},
                    {"degrees", degrees},
                    {"trimmed_faces", edges.trimmed_faces},
                    {"rational", set.is_rational()},
                    {"control_points", set.points().size()},
                    {"min", point_json(set.bounds().min)},
                    {"max", point_json(set.bounds().max)},
                    {"shared_edges", edges.shared},
                    {"open_edges", edges.open},
                    {"non_manifold_edges", edges.non_manifold},
                    {"collapsed_edges", edges.collapsed},
                    {"continuity", continuity_of(smoothness)},
                    {"g0_edges", smoothness.g0_edges},
                    {"g1_edges", smoothness.g1_edges},
                    {"g2_edges", smoothness.g2_edges},
                    {"sharpest_crease", smoothness.sharpest_degrees},
                    {"closed", report.closed()},
                    {"tolerance", mesh.fineness.tolerance},
                    {"area", report.area},
                    {"volume", report.closed() ? Json(report.volume) : Json()}},
                   text);
}

}  // namespace patchloom::demo
