// Times our back ends beside other libraries, on the same work and threads, and prints Markdown.
#include <algorithm>
#include <array>
#include <iostream>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "bench/contestant.hpp"
#include "bench/peak_memory.hpp"
#include "bench/peers/booleans.hpp"
#include "bench/peers/brep_mesh.hpp"
#include "bench/peers/cad_files.hpp"
#include "bench/peers/cages.hpp"
#include "bench/peers/ceilings.hpp"
#include "bench/peers/deforming.hpp"
#include "bench/peers/links.hpp"
#include "bench/peers/lofts.hpp"
#include "bench/peers/vertices.hpp"
#include "core/parallel.hpp"
#include "patchloom/patchloom.hpp"

namespace patchloom::demo {
namespace {

std::unique_ptr<BackEnd> meshed(std::unique_ptr<BackEnd> back_end) {
    back_end->mesh();
    return back_end;
}

/// `trials` are the small job's and the large one's, of meshing and then of anything else.
std::string growth_of(std::span<const Trial> trials, int rounds) {
    // A virtual machine takes idle pages back, and the first run after a pause pays to fetch them.
    constexpr std::size_t least_runs = 3;
    const std::vector<double> seconds = median_seconds(trials, rounds, least_runs);
    return fmt::format("{:.1f} | {:.1f} | {}", 1e3 * seconds[0], seconds[1] / seconds[0],
                       trials.size() > 2 ? fmt::format("{:.1f}", seconds[3] / seconds[2]) : "");
}

/// Returns the bytes of the small mesh.
std::size_t print_growth(std::string_view name, BackEnd& small, BackEnd& large, int rounds) {
    const auto peak = peak_bytes_during([&] { small.mesh(); });
    const std::size_t bytes = small.size().bytes();
    const std::array<Trial, 4> trials{{{[&] { small.mesh(); }, [&] { small.release(); }},
                                       {[&] { large.mesh(); }, [&] { large.release(); }},
                                       {[&] { small.evaluate(); }},
                                       {[&] { large.evaluate(); }}}};
    fmt::print("| `{}` | {} | {} |\n", name, growth_of(trials, rounds),
               peak ? fmt::format("{:.2f}", static_cast<double>(*peak) / static_cast<double>(bytes))
                    : "unknown");
    return bytes;
}

void compare_growth(const GridWork& work, Gpu& gpu, int rounds) {
    const PatchSet larger =
        rippled_torus(10 * static_cast<std::uint32_t>(work.set.patches().size()));
    const Workload tenfold{larger, work.workload().options};
    fmt::print(
        "\n| | mesh ms | 10× patches: mesh time × | vertex time × | peak memory / output "
        "|\n|---|--:|--:|--:|--:|\n");
    print_growth("gpu", *gpu_back_end(work.workload(), gpu), *gpu_back_end(tenfold, gpu), rounds);
    const std::size_t bytes =
        print_growth("cpu", *cpu_back_end(work.workload()), *cpu_back_end(tenfold), rounds);
    const std::array fresh{fresh_memory_ceiling(bytes, work.threads),
                           fresh_memory_ceiling(10 * bytes, work.threads)};
    fmt::print("| `memset` of fresh memory | {} | |\n", growth_of(fresh, rounds));
}

void compare_meshers(const Workload& work, Gpu& gpu, int rounds) {
    BRepMeshPeer peer(work.set, work.options.tolerance);
    const std::array ours{meshed(gpu_back_end(work, gpu)), meshed(cpu_back_end(work))};
    std::vector<Trial> trials{{[&] { peer.mesh(); }, [&] { peer.release(); }}};
    for (const auto& back_end : ours) {
        trials.push_back({[&] { back_end->mesh(); }, [&] { back_end->release(); }});
    }
    const std::vector<double> seconds = median_seconds(trials, rounds);
    fmt::print("| | mesh ms | × faster | triangles | of BRepMesh's |\n|---|--:|--:|--:|--:|\n");
    const auto print_row = [&](std::string_view name, double time, std::size_t triangles) {
        fmt::print("| {} | {:.2f} | {:.1f} | {} | {:.2f} |\n", name, 1e3 * time, seconds[0] / time,
                   triangles,
                   static_cast<double>(triangles) / static_cast<double>(peer.triangle_count()));
    };
    for (std::size_t i = 0; i < ours.size(); ++i) {
        if (!is_accurate(ours[i]->deviation(), work.set)) {
            throw Stopped({.message = "a back end disagrees with the reference"});
        }
        print_row(i == 0 ? "Patchloom `gpu`" : "Patchloom `cpu`", seconds[i + 1],
                  ours[i]->size().triangles);
    }
    print_row("Open CASCADE BRepMesh", seconds[0], peer.triangle_count());
}

void introduce(std::string_view work, const Gpu& gpu) {
    fmt::print("{}, {} threads; `gpu` is {}, `cpu` uses {}.\n\n", work, thread_count(0),
               gpu.device.info().name, cpu::instruction_set());
}

struct LoftRace {
    std::string input;
    std::size_t sections = 50;
    std::size_t points = 200;
    double tolerance = 0.005;
    int rounds = 5;
    bool growth = false;

    CLI::App* add_to(CLI::App& app) {
        CLI::App* command = app.add_subcommand("loft", "Loft a blade, beside ThruSections");
        CLI::Option* file =
            command->add_option("SECTIONS", input, "Airfoils, all of one count (default: our own)");
        command->add_option("--sections", sections)->check(CLI::Range(2, 10'000))->excludes(file);
        command->add_option("--points", points)->check(CLI::Range(8, 10'000))->excludes(file);
        command->add_option("--tolerance", tolerance)->check(CLI::PositiveNumber);
        command->add_option("--rounds", rounds, "Of timing")->check(CLI::Range(1, 1000));
        command->add_flag("--growth", growth, "Also measure ten times the blade")->excludes(file);
        return command;
    }

    void run() const {
        const std::vector<Section> blade =
            input.empty() ? turbine_blade(sections, points) : must(read_sections(input));
        Gpu gpu(must(gpu::Device::create()));
        introduce(fmt::format("{} sections of {} points at tolerance {}", blade.size(),
                              blade.at(0).points.size(), tolerance),
                  gpu);
        compare_lofts(blade, tolerance, gpu, rounds);
        if (growth) {
            compare_loft_growth(sections, points, tolerance, rounds);
        }
    }
};

struct PatchRace {
    std::string input;
    std::uint32_t patch_count = standard_patch_count;
    std::uint32_t level = standard_level;
    double tolerance = 0;
    int rounds = 15;
    bool growth = false;

    void add_to(CLI::App& app) {
        CLI::Option* file = app.add_option("INPUT", input, "Patches (default: a torus)");
        app.add_option("--patches", patch_count, "Of the torus")
            ->check(CLI::Range(9U, limits::max_patches))
            ->excludes(file);
        app.add_option("--level", level)->check(CLI::Range(2U, limits::max_level));
        app.add_option("--rounds", rounds, "Of timing")->check(CLI::Range(1, 1000));
        app.add_flag("--growth", growth, "Also measure memory, and ten times the patches")
            ->excludes(file);
        app.add_option("--tolerance", tolerance, "Mesh to this, beside BRepMesh")
            ->check(CLI::PositiveNumber)
            ->excludes("--level", "--growth");
    }

    void run() const {
        const PatchSet set = input.empty() ? rippled_torus(patch_count) : must(read_patches(input));
        const GridWork work{set, level, thread_count(0)};
        Gpu gpu(must(gpu::Device::create()));
        introduce(fmt::format("{} patches at {}", set.patches().size(),
                              tolerance > 0 ? fmt::format("tolerance {}", tolerance)
                                            : fmt::format("level {}", level)),
                  gpu);
        if (tolerance > 0) {
            compare_meshers({set, {.tolerance = tolerance}}, gpu, rounds);
            return;
        }
        compare_speed(work, gpu, rounds);
        if (growth) {
            compare_growth(work, gpu, (rounds + 2) / 3);
        }
    }
};

int run(int count, char** arguments) {
    CLI::App app("Times Patchloom beside SISL, Open CASCADE and OpenSubdiv.");
    PatchRace patch_race;
    patch_race.add_to(app);
    LoftRace loft_race;
    const CLI::App* lofting = loft_race.add_to(app);
    std::uint32_t tiny_patches = 1'000'000;
    CLI::App* kinds =
        app.add_subcommand("kinds", "Other degrees, weights and tiny patches")->fallthrough();
    kinds->add_option("--tiny", tiny_patches)->check(CLI::Range(9U, limits::max_patches));
    std::size_t segments = 10'000;
    CLI::App* linking =
        app.add_subcommand("links", "Solve a ring of linked splines")->fallthrough();
    linking->add_option("--segments", segments)->check(CLI::Range(30, 1'000'000));
    std::vector<std::string> cad_files;
    CadRace cad_race;
    CLI::App* trimming = app.add_subcommand("cad", "Mesh STEP and IGES files, beside BRepMesh");
    trimming->add_option("FILES", cad_files)->required();
    trimming->add_option("--share", cad_race.share, "The tolerance, over the diagonal")
        ->check(CLI::Range(2e-6, 0.1));
    trimming->add_option("--angle", cad_race.degrees)->check(CLI::Range(1.0, 180.0));
    trimming->add_option("--rounds", cad_race.rounds, "Of timing")->check(CLI::Range(1, 1000));
    std::uint32_t faces = 10'000;
    int depth = 3;
    CLI::App* subdividing =
        app.add_subcommand("subdivision", "Mesh a cage, beside OpenSubdiv")->fallthrough();
    subdividing->add_option("--faces", faces)->check(CLI::Range(30, 1'000'000));
    subdividing->add_option("--depth", depth, "OpenSubdiv's level, whose error is matched")
        ->check(CLI::Range(1, 6));
    std::uint32_t net_size = 300;
    CLI::App* deforming =
        app.add_subcommand("deforming", "Move a model's points, beside building it again")
            ->fallthrough();
    deforming->add_option("--size", net_size)->check(CLI::Range(12, 400));
    int holes = 400;
    CLI::App* combining = app.add_subcommand("booleans", "Combine solids")->fallthrough();
    combining->add_option("--holes", holes)->check(CLI::Range(1, 10'000));
    int boxes = 17;
    combining->add_option("--boxes", boxes)->check(CLI::Range(2, 100));
    CLI11_PARSE(app, count, arguments);
    if (trimming->parsed()) {
        compare_cad_files(cad_files, cad_race);
    } else if (subdividing->parsed()) {
        compare_subdivision(studded_ball(faces), depth, patch_race.rounds);
        compare_moved_cages(studded_ball(faces), depth, patch_race.rounds);
    } else if (deforming->parsed()) {
        compare_deforming(net_size, patch_race.rounds);
    } else if (combining->parsed()) {
        compare_booleans(holes, boxes, patch_race.rounds);
    } else if (linking->parsed()) {
        compare_link_growth(segments, patch_race.rounds);
    } else if (lofting->parsed()) {
        loft_race.run();
    } else if (kinds->parsed()) {
        Gpu gpu(must(gpu::Device::create()));
        introduce("Kinds of patch", gpu);
        compare_kinds(patch_race.patch_count, tiny_patches, gpu, patch_race.rounds);
        fmt::print("\n");
        compare_oddities(patch_race.patch_count, gpu, 3 * patch_race.rounds);
    } else {
        patch_race.run();
    }
    return 0;
}

}  // namespace
}  // namespace patchloom::demo

int main(int count, char** arguments) {
    try {
        return patchloom::demo::run(count, arguments);
    } catch (const std::exception& error) {
        std::cerr << "patchloom-peers: error: " << error.what() << '\n';
        return 1;
    }
}
