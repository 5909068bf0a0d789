#include "bench/peers/cad_files.hpp"

#include <array>
#include <set>

#include <fmt/format.h>

#include "bench/peers/brep_mesh.hpp"
#include "bench/peers/true_error.hpp"
#include "bench/timing.hpp"
#include "patchloom/patchloom.hpp"
#include "support/must.hpp"

namespace patchloom::demo {
namespace {

struct MeshingOutcome {
    double ratio;
    std::size_t ours;
    std::size_t theirs;
    bool is_sound;
};

MeshingOutcome race_on(const std::string& file, const CadRace& race) {
    const Assembly model = must(cad::read_with(file, {.reader = CadReader::native}));
    const OcctFile theirs(file);
    const TessellationOptions options{.tolerance = race.share * bounds_of(model).diagonal(),
                                      .angle = race.degrees};
    BRepMeshPeer peer(theirs.shape, options.tolerance, race.degrees);
    PartMeshes ours;
    const std::array<Trial, 2> trials{
        {{[&] { peer.mesh(); }, [&] { peer.release(); }},
         {[&] { ours = must(tessellate_parts(model, options, tessellate)); }, [&] { ours = {}; }}}};
    const std::vector<double> seconds = median_seconds(trials, race.rounds);

    TrueError error;
    std::size_t faces = 0;
    std::set<const Mesh*> seen;
    for (std::size_t i = 0; i < ours.meshes.size(); ++i) {
        if (seen.insert(ours.meshes[i].get()).second) {
            error.add(error_of(*model.parts[i].patches, *ours.meshes[i], theirs));
            faces += must(count_edges(*model.parts[i].patches)).trimmed_faces;
        }
    }
    const TrueError peer_error = error_of(theirs, options.tolerance);
    fmt::print("| {} | {} | {} | {:.1f} | {:.1f} | {} | {} | {:.2f} | {:.2f} | {:.2f} | {:.2f} |\n",
               std::filesystem::path(file).filename().string(), faces, error.unmatched_faces,
               1e3 * seconds[1], seconds[0] / seconds[1], ours.triangle_count(),
               peer.triangle_count(), error.whole / options.tolerance,
               error.less_gaps / options.tolerance, peer_error.whole / options.tolerance,
               peer_error.less_gaps / options.tolerance);
    return {seconds[0] / seconds[1], ours.triangle_count(), peer.triangle_count(),
            error.less_gaps <= options.tolerance && model.lost_faces.empty() &&
                ours.lost_faces().empty()};
}

}  // namespace

void compare_cad_files(std::span<const std::string> files, const CadRace& race) {
    fmt::print(
        "| | faces | unchecked | meshing alone, ms | × faster | triangles | BRepMesh's | error / "
        "tolerance | less gaps | "
        "BRepMesh's | less gaps |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|\n");
    MeshingOutcome all{1, 0, 0, true};
    std::string unsound;
    for (const std::string& file : files) {
        const MeshingOutcome one = race_on(file, race);
        all = {all.ratio * std::pow(one.ratio, 1 / static_cast<double>(files.size())),
               all.ours + one.ours, all.theirs + one.theirs, all.is_sound && one.is_sound};
        unsound = one.is_sound ? unsound : file;
    }
    fmt::print("| geometric mean, and totals | | | | {:.1f} | {} | {} | | | | |\n", all.ratio,
               all.ours, all.theirs);
    if (!all.is_sound) {
        throw Stopped(
            {.message = "a face is lost, or the mesh is beyond the tolerance and the file's gaps",
             .file = unsound});
    }
}

}  // namespace patchloom::demo
