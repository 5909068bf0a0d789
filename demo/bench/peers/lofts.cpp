#include "bench/peers/lofts.hpp"

#include <array>
#include <cmath>

#include <fmt/format.h>

#include "bench/peak_memory.hpp"
#include "bench/peers/thru_sections.hpp"
#include "patchloom/patchloom.hpp"

namespace patchloom::demo {
namespace {

PatchSet solid_through(std::span<const Section> sections) {
    return must(loft(sections, {.solid = true}));
}

}  // namespace

std::vector<Section> turbine_blade(std::size_t section_count, std::size_t point_count) {
    Airfoil airfoil = must(naca_airfoil("4418", point_count / 2 + 1));
    if (airfoil.points.size() > point_count) {
        airfoil.points.erase(airfoil.points.begin() + 1);
    }
    std::vector<Station> stations;
    for (std::size_t i = 0; i < section_count; ++i) {
        const double out = static_cast<double>(i) / static_cast<double>(section_count - 1);
        const double chord = 2.6 - 2 * out + 14 * out * std::exp(-6 * out);
        Station& station = stations.emplace_back(Station{
            airfoil, 60 * out, chord, 16 * std::pow(1 - out, 2), {-chord / 4, 3 * out * out}});
        for (glm::dvec2& point : station.airfoil.points) {
            point.y *= 0.9 + 2.5 * std::exp(-7 * out);
        }
    }
    std::vector<Section> sections = wing_sections(stations);
    for (Section& section : sections) {
        section.points.pop_back();
    }
    return sections;
}

void compare_lofts(std::span<const Section> sections, double tolerance, Gpu& gpu, int rounds) {
    const TessellationOptions options{.tolerance = tolerance};
    PeerSolid peer;
    std::array<Mesh, 2> meshes;
    const std::array<Trial, 4> trials{
        {{[&] {
             meshes[0] = must(
                 gpu::tessellate(gpu.device, gpu.tessellator, solid_through(sections), options));
         }},
         {[&] { meshes[1] = must(cpu::tessellate(solid_through(sections), options)); }},
         {[&] { peer = thru_sections(sections, tolerance); }},
         {[&] { solid_through(sections); }}}};
    trials[0].timed();  // Compiles the shaders.
    const std::vector<double> seconds = median_seconds(trials, rounds);

    fmt::print(
        "| | sections to mesh, ms | × faster | triangles | volume |\n|---|--:|--:|--:|--:|\n");
    const auto print_row = [&](std::string_view name, double time, const PeerSolid& made) {
        fmt::print("| {} | {:.1f} | {:.1f} | {} | {:.5g} |\n", name, 1e3 * time, seconds[2] / time,
                   made.triangles, made.volume);
    };
    for (std::size_t i = 0; i < meshes.size(); ++i) {
        const MeshReport report = must(inspect(meshes[i]));
        if (!report.closed() ||
            std::abs(report.volume - std::abs(peer.volume)) > tolerance * report.area) {
            throw Stopped({.message = "our loft is not closed, or differs from the peer's"});
        }
        print_row(i == 0 ? "Patchloom `gpu`" : "Patchloom `cpu`", seconds[i],
                  {meshes[i].triangles.size(), report.volume});
    }
    print_row("Open CASCADE ThruSections and BRepMesh", seconds[2],
              {peer.triangles, std::abs(peer.volume)});
    fmt::print("\nOf ours, lofting takes {:.1f} ms.\n", 1e3 * seconds[3]);
}

void compare_loft_growth(std::size_t section_count, std::size_t point_count, double tolerance,
                         int rounds) {
    const std::array blades{turbine_blade(section_count, point_count),
                            turbine_blade(10 * section_count, point_count),
                            turbine_blade(section_count, 10 * point_count)};
    std::vector<Trial> trials;
    std::vector<double> bytes;
    for (const std::vector<Section>& blade : blades) {
        trials.push_back(
            {[&] { must(cpu::tessellate(solid_through(blade), {.tolerance = tolerance})); }});
        bytes.push_back(static_cast<double>(peak_bytes_during(trials.back().timed).value_or(0)));
    }
    const std::vector<double> seconds = median_seconds(trials, rounds, 3);
    fmt::print("\n| `cpu`, with ten times the | time × | peak memory × |\n|---|--:|--:|\n");
    for (const std::size_t i : {1, 2}) {
        fmt::print("| {} | {:.1f} | {:.1f} |\n", i == 1 ? "sections" : "points",
                   seconds[i] / seconds[0], bytes[i] / bytes[0]);
    }
}

}  // namespace patchloom::demo
