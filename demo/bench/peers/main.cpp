// Times our back ends beside other libraries, on the same work and threads, and prints Markdown.
#include <algorithm>
#include <array>
#include <iostream>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "bench/peak_memory.hpp"
#include "bench/peers/ceilings.hpp"
#include "bench/peers/peer.hpp"
#include "core/parallel.hpp"
#include "patchloom/patchloom.hpp"

namespace patchloom::demo {
namespace {

struct Named {
    std::string name;
    std::unique_ptr<Contestant> contestant;
};

/// Enough to show that it did the same work. Our own back ends are held to is_accurate().
bool is_plausible(const reference::Deviation& deviation, const PatchSet& set) {
    return deviation.position <= 1e-4 * set.bounds().diagonal() && deviation.normal_degrees <= 1;
}

std::unique_ptr<BackEnd> meshed(std::unique_ptr<BackEnd> back_end) {
    back_end->mesh();
    return back_end;
}

void compare_speed(const Workload& work, Gpu& gpu, int rounds) {
    constexpr std::size_t ours = 2;
    const std::array<Named, 5> entries{{{"Patchloom `gpu`", meshed(gpu_back_end(work, gpu))},
                                        {"Patchloom `cpu`", meshed(cpu_back_end(work))},
                                        {"SISL `s1506`", sisl_peer(work)},
                                        {"Open CASCADE", open_cascade_peer(work)},
                                        {"OpenSubdiv Bfr", opensubdiv_peer(work)}}};
    std::vector<Trial> trials;
    trials.reserve(entries.size() + 2);
    for (const Named& entry : entries) {
        trials.push_back({[&] { entry.contestant->evaluate(); }});
    }
    trials.push_back({store_only_ceiling(work, gpu)});
    trials.push_back({memset_ceiling(work)});
    const std::vector<double> seconds = median_seconds(trials, rounds);
    const double fastest_peer = *std::min_element(&seconds[ours], &seconds[entries.size()]);

    fmt::print("| | M vertices/s | × fastest peer | error / diagonal |\n|---|--:|--:|--:|\n");
    const auto print_row = [&](std::string_view name, std::size_t i, std::string_view error) {
        fmt::print("| {} | {:.1f} | {:.2f} | {} |\n", name,
                   static_cast<double>(work.vertex_count()) / seconds[i] / 1e6,
                   fastest_peer / seconds[i], error);
    };
    for (std::size_t i = 0; i < entries.size(); ++i) {
        const reference::Deviation deviation = entries[i].contestant->deviation();
        if (!(i < ours ? is_accurate : is_plausible)(deviation, work.set)) {
            throw Stopped({.message = entries[i].name + " disagrees with the reference"});
        }
        print_row(entries[i].name, i,
                  fmt::format("{:.1e}", deviation.position / work.set.bounds().diagonal()));
    }
    print_row("a shader that only stores", entries.size(), "");
    print_row("`memset`", entries.size() + 1, "");
}

void print_growth(std::string_view name, const Workload& work, BackEnd& small, BackEnd& large,
                  int rounds) {
    const auto peak = peak_bytes_during([&] { small.mesh(); });
    const auto bytes = static_cast<double>(output_bytes(work, small));
    const std::array<Trial, 4> trials{{{[&] { small.mesh(); }, [&] { small.release(); }},
                                       {[&] { large.mesh(); }, [&] { large.release(); }},
                                       {[&] { small.evaluate(); }},
                                       {[&] { large.evaluate(); }}}};
    const std::vector<double> seconds = median_seconds(trials, rounds);
    fmt::print("| `{}` | {:.1f} | {} | {:.1f} | {:.1f} |\n", name, 1e3 * seconds[0],
               peak ? fmt::format("{:.2f}", static_cast<double>(*peak) / bytes) : "unknown",
               seconds[1] / seconds[0], seconds[3] / seconds[2]);
}

void compare_growth(const Workload& work, Gpu& gpu, int rounds) {
    const PatchSet larger =
        rippled_torus(10 * static_cast<std::uint32_t>(work.set.patches().size()));
    const Workload tenfold{larger, work.level, work.threads};
    fmt::print(
        "\n| | mesh ms | peak memory / output | 10× patches: mesh time × | vertex time × |\n"
        "|---|--:|--:|--:|--:|\n");
    print_growth("gpu", work, *gpu_back_end(work, gpu), *gpu_back_end(tenfold, gpu), rounds);
    print_growth("cpu", work, *cpu_back_end(work), *cpu_back_end(tenfold), rounds);
}

int run(int count, char** arguments) {
    std::string input;
    std::uint32_t patch_count = standard_patch_count;
    std::uint32_t level = standard_level;
    int rounds = 15;
    bool growth = false;
    CLI::App app("Times Patchloom beside SISL, Open CASCADE and OpenSubdiv.");
    CLI::Option* file = app.add_option("INPUT", input, "Bicubic patches (default: a torus)");
    app.add_option("--patches", patch_count, "Of the torus")
        ->check(CLI::Range(9U, limits::max_patches))
        ->excludes(file);
    app.add_option("--level", level)->check(CLI::Range(2U, limits::max_level));
    app.add_option("--rounds", rounds, "Of timing")->check(CLI::Range(1, 1000));
    app.add_flag("--growth", growth, "Also measure memory, and ten times the patches")
        ->excludes(file);
    CLI11_PARSE(app, count, arguments);

    const PatchSet set = input.empty() ? rippled_torus(patch_count) : must(read_patches(input));
    const Workload work{set, level, thread_count(0)};
    Gpu gpu(must(gpu::Device::create()));
    fmt::print("{} bicubic patches at level {}, {} threads; `gpu` is {}, `cpu` uses {}.\n\n",
               set.patches().size(), level, work.threads, gpu.device.info().name,
               cpu::instruction_set());
    compare_speed(work, gpu, rounds);
    if (growth) {
        compare_growth(work, gpu, (rounds + 2) / 3);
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
