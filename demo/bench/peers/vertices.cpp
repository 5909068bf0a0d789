#include "bench/peers/vertices.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <glm/ext/matrix_transform.hpp>

#include "bench/peers/ceilings.hpp"
#include "bench/peers/peer.hpp"
#include "core/parallel.hpp"
#include "patchloom/model/solids.hpp"

namespace patchloom::demo {
namespace {

struct Lap {
    std::string name;
    double speed = 0;  ///< In millions of vertices a second.
    std::optional<double> error{};
};

// The first entries of a race.
enum Entry : std::size_t { on_gpu, on_cpu, first_peer };

/// Enough to show that it did the same work. Our own back ends are held to is_accurate().
bool is_plausible(const reference::Deviation& deviation, const PatchSet& set) {
    return deviation.position <= 1e-4 * set.bounds().diagonal() && deviation.normal_degrees <= 1;
}

class Race {
public:
    Race(const GridWork& work, Gpu& gpu) : work_(work) {
        add("Patchloom `gpu`", gpu_back_end(work.workload(), gpu));
        add("Patchloom `cpu`", cpu_back_end(work.workload()));
        add("SISL `s1506`", sisl_peer(work));
        add("Open CASCADE", open_cascade_peer(work));
        if (std::unique_ptr<Peer> peer = opensubdiv_peer(work)) {
            add("OpenSubdiv Bfr", std::move(peer));
        }
        end_of_peers_ = laps_.size();
    }

    void add(std::string name, std::unique_ptr<Contestant> contestant) {
        if (auto* ours = dynamic_cast<BackEnd*>(contestant.get())) {
            ours->mesh();
        }
        add_ceiling(std::move(name), [one = contestant.get()] { one->evaluate(); });
        contestants_.back() = std::move(contestant);
    }

    void add_ceiling(std::string name, Work work) {
        laps_.push_back({std::move(name)});
        trials_.push_back({std::move(work)});
        contestants_.emplace_back();
    }

    const std::vector<Lap>& run(int rounds) {
        const std::vector<double> seconds = median_seconds(trials_, rounds);
        for (std::size_t i = 0; i < seconds.size(); ++i) {
            laps_[i].speed = static_cast<double>(work_.vertex_count()) / seconds[i] / 1e6;
            if (contestants_[i]) {
                const reference::Deviation deviation = contestants_[i]->deviation();
                const bool is_peer = i >= first_peer && i < end_of_peers_;
                if (!(is_peer ? is_plausible : is_accurate)(deviation, work_.set)) {
                    throw Stopped({.message = laps_[i].name + " disagrees with the reference"});
                }
                laps_[i].error = deviation.position / work_.set.bounds().diagonal();
            }
        }
        return laps_;
    }

    [[nodiscard]] const Lap& fastest_peer() const {
        return *std::max_element(&laps_[first_peer], laps_.data() + end_of_peers_,
                                 [](const Lap& a, const Lap& b) { return a.speed < b.speed; });
    }

private:
    GridWork work_;
    std::vector<Lap> laps_;
    std::vector<Trial> trials_;
    std::vector<std::unique_ptr<Contestant>> contestants_;
    std::size_t end_of_peers_ = 0;
};

/// Side by side, in one set.
PatchSet copies_of(const PatchSet& set, std::uint32_t patch_count) {
    const auto shared = std::make_shared<PatchSet>(set);
    Assembly row;
    while (row.parts.size() * set.patches().size() < patch_count) {
        const auto place = static_cast<double>(row.parts.size());
        row.parts.push_back(
            {shared, glm::translate(glm::dmat4(1), {std::fmod(place, 32), place / 32, 0})});
    }
    return *must(flattened(row)).patches;
}

PatchSet with_one_of_degree_9(const PatchSet& set) {
    const PatchSet odd = rippled_torus(100, 9, false);
    BezierPatch patch{9, 9};
    for (const std::uint32_t index : odd.net(odd.patches().front())) {
        patch.points.push_back(odd.points()[index]);
    }
    const Assembly both{{{std::make_shared<PatchSet>(set)},
                         {std::make_shared<PatchSet>(must(PatchSet::create({&patch, 1})))}}};
    return *must(flattened(both)).patches;
}

/// The time of a vertex of `set` on the device, over that of a vertex of `plain`.
double cost_ratio(const PatchSet& set, const PatchSet& plain, std::uint32_t level, Gpu& gpu,
                  int rounds) {
    const std::array back_ends{gpu_back_end({set, {.level = level}}, gpu),
                               gpu_back_end({plain, {.level = level}}, gpu)};
    std::vector<Trial> trials;
    for (const auto& back_end : back_ends) {
        back_end->mesh();
        trials.push_back({[&] { back_end->evaluate(); }});
    }
    const std::vector<double> seconds = median_seconds(trials, rounds);
    return seconds[0] / static_cast<double>(back_ends[0]->size().vertices) /
           (seconds[1] / static_cast<double>(back_ends[1]->size().vertices));
}

}  // namespace

void compare_speed(const GridWork& work, Gpu& gpu, int rounds) {
    Race race(work, gpu);
    race.add("Patchloom `gpu`, compact",
             gpu_back_end({work.set, work.workload().options, true}, gpu));
    race.add_ceiling("a shader that only stores", store_only_ceiling(work, gpu));
    race.add_ceiling("`memset`", memset_ceiling(work));
    fmt::print("| | M vertices/s | × fastest peer | error / diagonal |\n|---|--:|--:|--:|\n");
    for (const auto& [name, speed, error] : race.run(rounds)) {
        fmt::print("| {} | {:.1f} | {:.2f} | {} |\n", name, speed,
                   speed / race.fastest_peer().speed, error ? fmt::format("{:.1e}", *error) : "");
    }
}

void compare_kinds(std::uint32_t patch_count, std::uint32_t tiny_patches, Gpu& gpu, int rounds) {
    fmt::print(
        "| M vertices/s | patches | level | `cpu` | × peer | `gpu` | × peer | fastest peer "
        "|\n|---|--:|--:|--:|--:|--:|--:|---|\n");
    const auto print_row = [&](std::string_view name, const PatchSet& set, std::uint32_t level) {
        Race race({set, level, thread_count(0)}, gpu);
        const std::vector<Lap>& laps = race.run(rounds);
        const Lap& peer = race.fastest_peer();
        fmt::print("| {} | {} | {} | {:.1f} | {:.1f} | {:.1f} | {:.2f} | {} |\n", name,
                   set.patches().size(), level, laps[on_cpu].speed, laps[on_cpu].speed / peer.speed,
                   laps[on_gpu].speed, laps[on_gpu].speed / peer.speed, peer.name);
    };
    print_row("Biquadratic", rippled_torus(patch_count, 2, false), standard_level);
    print_row("Rational bicubic", rippled_torus(patch_count, 3, true), standard_level);
    print_row("Degree 9", rippled_torus(std::max(patch_count / 4, 100U), 9, false), standard_level);
    print_row("Tiny bicubic", rippled_torus(tiny_patches), 2);
}

void compare_oddities(std::uint32_t patch_count, Gpu& gpu, int rounds) {
    fmt::print(
        "| A vertex on `gpu` | over one of | at level 8 | at level 32 |\n|---|---|--:|--:|\n");
    const auto print_row = [&](std::string_view names, const PatchSet& set, const PatchSet& plain) {
        fmt::print("| {} | {:.2f} | {:.2f} |\n", names, cost_ratio(set, plain, 8, gpu, rounds),
                   cost_ratio(set, plain, standard_level, gpu, rounds));
    };
    const auto many = [&](Result<PatchSet> one) {
        return copies_of(must(std::move(one)), patch_count);
    };
    const PatchSet tori = many(solids::torus({0, 0, 0}, {0, 0, 1}, 1, 0.3));
    print_row("Spheres | tori", many(solids::sphere({0, 0, 0}, 1)), tori);
    print_row("Capped cylinders | tori", many(solids::cylinder({0, 0, 0}, {0, 0, 1}, 1)), tori);
    const PatchSet bicubic = rippled_torus(patch_count);
    print_row("Bicubic patches and one of degree 9 | those alone", with_one_of_degree_9(bicubic),
              bicubic);
}

}  // namespace patchloom::demo
