// A side with an end inside a piece's grid has its twin by the numbering alone. Every other side is
// matched by its ends' positions, to the bit, which is what a slicer does.
#include "mesh/verdict/mesh_judge.hpp"

#include <algorithm>

#include "mesh/triangles.hpp"
#include "mesh/verdict/strays.hpp"
#include "mesh/winding.hpp"
#include "patch/box_tree.hpp"

namespace patchloom::judging {
namespace {

std::span<const glm::uvec3> triangles_of(const Mesh& batch, const MeshPatch& piece) {
    return std::span(batch.triangles).subspan(piece.first_triangle, piece.triangle_count);
}

}  // namespace

MeshJudge::MeshJudge(const PatchSet& set, const Mesh& mesh)
    : set_(set), mesh_(mesh), shells_(set), sums_(shells_.should_be_closed.size()) {}

void MeshJudge::take(const Mesh& batch) {
    is_outer_.assign(batch.positions.size(), 0);
    for (const MeshPatch& piece : batch.patches) {
        std::fill_n(is_outer_.begin() + piece.first_vertex, piece.boundary_vertex_count, 1);
    }
    for (const MeshPatch& piece : batch.patches) {
        if (piece.triangle_count > 0) {
            measure_triangles(batch, piece);
            note_outer_sides(batch, piece);
            check_tolerance(batch, piece);
        }
    }
}

void MeshJudge::measure_triangles(const Mesh& batch, const MeshPatch& piece) {
    double twice_area = 0;
    double six_volumes = 0;
    std::size_t empty = 0;
    std::size_t flipped = 0;
    ShellSums& shell = sums_[shells_.of_patch[piece.patch]];
    for (const glm::uvec3& t : triangles_of(batch, piece)) {
        const glm::dvec3 a = batch.positions[t.x];
        const glm::dvec3 across =
            glm::cross(glm::dvec3(batch.positions[t.y]) - a, glm::dvec3(batch.positions[t.z]) - a);
        const glm::dvec3 facing = batch.normals[t.x] + batch.normals[t.y] + batch.normals[t.z];
        const double length = glm::length(across);
        twice_area += length;
        six_volumes += glm::dot(a, across);
        empty += length == 0 ? 1 : 0;
        flipped += glm::dot(across, facing) < 0 ? 1 : 0;
        if (length > shell.largest_area) {
            shell.largest_area = length;
            shell.largest = corners_of(batch, t);
        }
    }
    found_.totals.area += twice_area / 2;
    found_.totals.volume += six_volumes / 6;
    found_.totals.empty_triangles += empty;
    found_.totals.flipped_triangles += flipped;
    shell.volume += six_volumes / 6;
}

void MeshJudge::note_outer_sides(const Mesh& batch, const MeshPatch& piece) {
    for (const glm::uvec3& t : triangles_of(batch, piece)) {
        if (is_outer_[t.x] + is_outer_[t.y] + is_outer_[t.z] < 2) {
            continue;
        }
        for (const glm::uvec2 side :
             {glm::uvec2(t.x, t.y), glm::uvec2(t.y, t.z), glm::uvec2(t.z, t.x)}) {
            if (is_outer_[side.x] + is_outer_[side.y] == 2) {
                ledger_.add(batch.positions[side.x], batch.positions[side.y], piece.patch);
            }
        }
    }
}

// An arc rises from its chord by an eighth of the chord times the change in its normal. That picks
// the worst of a sample of the piece's sides, and only a suspect one is measured.
void MeshJudge::check_tolerance(const Mesh& batch, const MeshPatch& piece) {
    constexpr std::size_t stride = 7;  // Odd, so that it meets both triangles of a cell.
    const double tolerance = batch.fineness.tolerance;
    if (tolerance == 0) {
        return;
    }
    // Any that follow the grid's own fill a gap to a trim, and were measured as they were made.
    const auto triangles = triangles_of(batch, piece);
    const std::size_t own =
        std::min<std::size_t>(triangles.size(), triangle_count(batch.plan->layouts[piece.piece]));
    auto worst = static_cast<float>(8 * tolerance);
    std::optional<glm::uvec2> suspect;
    for (std::size_t i = 0; i < own; i += stride) {
        const glm::uvec3& t = triangles[i];
        for (const glm::uvec2 side :
             {glm::uvec2(t.x, t.y), glm::uvec2(t.y, t.z), glm::uvec2(t.z, t.x)}) {
            const float rise = std::abs(glm::dot(batch.positions[side.x] - batch.positions[side.y],
                                                 batch.normals[side.x] - batch.normals[side.y]));
            if (rise > worst) {
                worst = rise;
                suspect = side - piece.first_vertex;
            }
        }
    }
    if (suspect && std::max(suspect->x, suspect->y) < piece.vertex_count) {
        const Stray stray = stray_of_side(set_, batch, piece, *suspect);
        found_.stray = stray.distance > found_.stray.distance ? stray : found_.stray;
    }
}

Findings MeshJudge::finish(const std::function<void(const BatchSink&)>& replay) {
    for (const EdgeLedger::Entry& edge : ledger_.unbalanced()) {
        const std::uint32_t shell = shells_.of_patch[edge.patch];
        const bool is_open = edge.balance % 2 != 0;
        ++(is_open ? found_.totals.open_edges : found_.totals.misoriented_edges);
        sums_[shell].is_closed = false;
        if (shells_.should_be_closed[shell]) {
            (is_open ? found_.open_edges : found_.misoriented_edges)
                .add(mesh_.origin + glm::dvec3(edge.low + edge.high) / 2.0);
        }
    }
    find_inside_out(replay);
    for (const FaceExtras& face : mesh_.plan->face_extras) {
        if (face.stray && face.stray->distance > found_.stray.distance) {
            found_.stray = *face.stray;
        }
    }
    found_.edge_gap = mesh_.fineness.tolerance > 0 ? widest_edge_gap(set_) : Stray();
    return found_;
}

// A shell that faces inward is a cavity if the others wind round it. One that touches the wall may
// poke through that wall's mesh, so it is probed in its hollow as well as on its largest triangle.
void MeshJudge::find_inside_out(const std::function<void(const BatchSink&)>& replay) {
    const auto is_whole = [&](std::uint32_t shell) {
        return sums_[shell].is_closed && shells_.should_be_closed[shell] &&
               sums_[shell].largest_area > 0;
    };
    std::vector<std::uint32_t> inward;
    std::vector<Box> probes;
    for (std::uint32_t shell = 0; shell < sums_.size(); ++shell) {
        if (is_whole(shell) && sums_[shell].volume < 0) {
            const auto& [a, b, c] = sums_[shell].largest;
            const glm::dvec3 normal = glm::normalize(glm::cross(b - a, c - a));
            for (const double depth : {0.0, 2 * mesh_.fineness.tolerance}) {
                const glm::dvec3 probe = (a + b + c) / 3.0 + depth * normal;
                inward.push_back(shell);
                probes.push_back({probe, probe});
            }
        } else if (is_whole(shell)) {
            ++found_.outward_shells;
        }
    }
    std::vector<int> windings(inward.size());
    if (!inward.empty() && found_.outward_shells > 0) {
        const BoxTree tree(probes);
        replay([&](const Mesh& batch) {
            for (const MeshPatch& piece : batch.patches) {
                const std::uint32_t shell = shells_.of_patch[piece.patch];
                for (const glm::uvec3& t : triangles_of(batch, piece)) {
                    const Corners corners = corners_of(batch, t);
                    Box shadow = box_of(corners);
                    shadow.min.z = -std::numeric_limits<double>::infinity();
                    tree.for_each_meeting(shadow, [&](std::uint32_t k) {
                        windings[k] += inward[k] != shell && is_whole(shell)
                                           ? crossing_above(probes[k].min, corners)
                                           : 0;
                    });
                }
            }
        });
    }
    for (std::size_t k = 0; k < inward.size(); k += 2) {
        if (windings[k] < 1 && windings[k + 1] < 1) {
            found_.inside_out_shells.add(mesh_.origin + probes[k].min);
        }
    }
}

}  // namespace patchloom::judging
