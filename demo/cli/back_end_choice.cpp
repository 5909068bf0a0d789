#include "cli/back_end_choice.hpp"

#include <algorithm>
#include <set>
#include <thread>

namespace patchloom::demo {
namespace {

// Opening a device and loading its pipelines: twice what lavapipe takes with a warm cache, and less
// than it takes with a cold one.
constexpr double gpu_start_seconds = 0.3;

// A vertex and its two triangles are 48 bytes. They cross the bus at 12 GB/s, which is PCIe 3 x16,
// and are copied once more at about that speed. No hardware was at hand to measure it.
constexpr double gpu_seconds_a_vertex = 8e-9;

/// On one core. The slope is from the speeds at degrees 3 and 9 in docs/performance.md, and the
/// rest allows for the triangles.
double cpu_seconds_a_vertex(const Patch& patch) {
    return 3e-9 + 0.6e-9 * std::max(patch.degree_u, patch.degree_v);
}

}  // namespace

bool gpu_would_export_sooner(const PartMeshes& planned, unsigned threads) {
    const unsigned cores = std::max(std::thread::hardware_concurrency(), 1U);
    const double workers = threads > 0 ? std::min(threads, cores) : cores;
    double saved = -gpu_start_seconds;
    std::set<const Mesh*> counted;  // Instances share theirs.
    for (std::size_t i = 0; i < planned.meshes.size(); ++i) {
        if (counted.insert(planned.meshes[i].get()).second) {
            const auto patches = planned.assembly.parts[i].patches->patches();
            for (const MeshPatch& part : planned.meshes[i]->patches) {
                saved += part.vertex_count * (cpu_seconds_a_vertex(patches[part.patch]) / workers -
                                              gpu_seconds_a_vertex);
            }
        }
    }
    return saved > 0;
}

}  // namespace patchloom::demo
