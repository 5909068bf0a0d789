// patchloom-live-cad FILE...: a live scene of each model beside the fixed mesher, in the time to
// get ready, the triangles, the error, and whether it is closed. It fails if one that is closed
// when exported is open live.
#include <cmath>
#include <filesystem>
#include <set>

#include <fmt/format.h>

#include "bench/timing.hpp"
#include "mesh/hausdorff.hpp"
#include "patchloom/cpu/tessellate.hpp"
#include "patchloom/gpu/tessellate.hpp"
#include "patchloom/io/read.hpp"
#include "patchloom/mesh/inspect.hpp"
#include "patchloom/mesh/part_meshes.hpp"
#include "support/gpu.hpp"

namespace patchloom::demo {
namespace {

/// Of the diagonal: what the clock is for, and about half a pixel when the model fills a picture.
constexpr double timed_share = 1e-4;
constexpr double judged_share = 7.5e-4;

/// As the tool does it: the parts are planned side by side, and each is evaluated once.
void tessellate_once(const Assembly& model, double tolerance) {
    const PartMeshes planned = must(plan_parts(model, {.tolerance = tolerance}));
    std::set<const Mesh*> done;
    for (std::size_t i = 0; i < planned.meshes.size(); ++i) {
        if (done.insert(planned.meshes[i].get()).second) {
            must(cpu::stream(*planned.assembly.parts[i].patches, *planned.meshes[i],
                             [](const Mesh&) { return Status(Done{}); }));
        }
    }
}

Mesh fixed_mesh(const Assembly& model, double tolerance) {
    return must(
        merged(must(tessellate_parts(model, {.tolerance = tolerance},
                                     [](const PatchSet& set, const TessellationOptions& options) {
                                         return cpu::tessellate(set, options);
                                     }))));
}

/// From the middles of the sides and of the triangles of one to the other.
double farthest(const Mesh& from, const Mesh& to) {
    const TriangleTree tree(to.positions, to.triangles);
    double most = 0;
    std::uint32_t nearest = 0;
    for (std::size_t i = 0; i < from.triangles.size(); i += 1 + from.triangles.size() / 100'000) {
        const glm::uvec3& t = from.triangles[i];
        const glm::dmat3 corners(from.positions[t.x], from.positions[t.y], from.positions[t.z]);
        for (const glm::dvec3& weights :
             {glm::dvec3(1.0 / 3), {0.5, 0.5, 0}, {0, 0.5, 0.5}, {0.5, 0, 0.5}}) {
            most = std::max(
                most, tree.distance(corners * weights + from.origin - to.origin, most, nearest));
        }
    }
    return most;
}

struct Row {
    double time_ratio;
    double triangle_ratio;
    bool has_opened;
};

Row race(Gpu& gpu, const std::filesystem::path& path) {
    const Assembly model = must(read_model(path));
    const Box box = bounds_of(model);
    const double tolerance = judged_share * box.diagonal();
    const auto make_scene = [&] {
        return must(gpu::LiveScene::create(gpu.tessellator, model, {.first_vertices = 1 << 16}));
    };
    gpu::LiveScene scene = make_scene();
    const gpu::View view{.tolerance = static_cast<float>(tolerance),
                         .cull = false,
                         .origin = box.centre(),
                         .share = false};
    must(gpu::settle(gpu.device, gpu.tessellator, scene, view));
    const Mesh live = must(gpu::read_back(gpu.device, scene));
    const std::array<Trial, 2> trials{
        {{[&] { tessellate_once(model, timed_share * box.diagonal()); }},
         {make_scene, [&] { static_cast<void>(gpu.tessellator.begin_frame()); }}}};
    const std::vector<double> seconds = median_seconds(trials, 3);

    const Mesh fixed = fixed_mesh(model, tolerance);
    const Mesh fine = fixed_mesh(model, tolerance / 20);
    const MeshReport exported = must(inspect(fixed));
    const MeshReport cut = must(inspect(live));
    const Row row{
        seconds[1] / seconds[0],
        static_cast<double>(live.triangles.size()) / static_cast<double>(fixed.triangles.size()),
        exported.closed() && !cut.closed()};
    fmt::print("{:32.32} {:8.1f} {:6.2f} {:9} {:6.2f} {:6.2f} {:>7} {:6} {:6}\n",
               path.filename().string(), 1e3 * seconds[1], row.time_ratio, live.triangles.size(),
               row.triangle_ratio, std::max(farthest(live, fine), farthest(fine, live)) / tolerance,
               cut.closed()        ? "yes"
               : exported.closed() ? "NO"
                                   : "neither",
               cut.triangles_against_normals, exported.triangles_against_normals);
    std::fflush(stdout);
    return row;
}

int race_all(std::span<char*> paths) {
    Gpu gpu(must(gpu::Device::create()), 1);
    fmt::print(
        "On {}. Ratios are of the live scene to the fixed mesher.\n{:32} {:>8} {:>6} {:>9} {:>6} "
        "{:>6} {:>7} {:>6} {:>6}\n",
        gpu.device.info().name, "", "ready ms", "ratio", "triangles", "ratio", "error", "closed",
        "folded", "fixed");
    glm::dvec2 logs(0);
    glm::dvec2 worst(0);
    int opened = 0;
    for (const char* const path : paths) {
        const Row row = race(gpu, path);
        logs += glm::dvec2(std::log(row.time_ratio), std::log(row.triangle_ratio)) /
                static_cast<double>(paths.size());
        worst = glm::max(worst, {row.time_ratio, row.triangle_ratio});
        opened += row.has_opened ? 1 : 0;
    }
    fmt::print(
        "time: geometric mean {:.2f}, worst {:.2f}; triangles: {:.2f} and {:.2f}; {} open only "
        "live\n",
        std::exp(logs.x), worst.x, std::exp(logs.y), worst.y, opened);
    return opened == 0 ? 0 : 1;
}

}  // namespace
}  // namespace patchloom::demo

int main(int count, char** words) {
    try {
        if (count < 2) {
            fmt::print(stderr, "usage: patchloom-live-cad FILE...\n");
            return 2;
        }
        return patchloom::demo::race_all({words + 1, words + count});
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
