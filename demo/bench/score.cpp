#include "bench/score.hpp"

#include <array>

#include "bench/peak_memory.hpp"

namespace patchloom::demo {

Score score(BackEnd& back_end) {
    const Work mesh = [&] { back_end.mesh(); };
    const Work release = [&] { back_end.release(); };
    Score score;
    score.first_mesh_seconds = seconds_taken(mesh);
    release();
    double once = 0;
    score.peak_bytes = peak_bytes_during([&] { once = seconds_taken(mesh); });

    // Long runs vary little, and would keep the user waiting.
    const int rounds = once < 0.3 ? 7 : once < 3 ? 3 : 1;
    const std::array<Trial, 2> trials{{{mesh, release}, {[&] { back_end.evaluate(); }}}};
    const std::vector<double> seconds = median_seconds(trials, rounds);
    score.mesh_seconds = seconds[0];
    score.size = back_end.size();
    score.vertices_per_second = static_cast<double>(score.size.vertices) / seconds[1];

    score.deviation = back_end.deviation();
    score.read_back_seconds = back_end.read_back_seconds();
    release();
    return score;
}

}  // namespace patchloom::demo
