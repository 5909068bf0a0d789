#include "io/mesh_feed.hpp"

#include <cmath>
#include <utility>

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "core/failure.hpp"
#include "mesh/part_meshes.hpp"
#include "mesh/plan.hpp"
#include "patch/assembly.hpp"
#include "patch/placing.hpp"

namespace patchloom {
namespace {

// Of the diagonal: half of what the back ends may be out by.
constexpr double negligible_rounding = 5e-7;

// Instances are copied from batches that are kept, up to about 100 MB of them.
constexpr std::size_t most_kept_triangles = 1 << 22;

std::vector<Run> runs_of(const Part& part, const Mesh& mesh) {
    std::vector<Run> runs;
    std::optional<std::uint32_t> last_face;
    for (const MeshPatch& piece : mesh.patches) {
        const std::uint32_t face = part.patches->patches()[piece.patch].domain.face;
        if (piece.triangle_count == 0) {
            continue;
        }
        if (std::exchange(last_face, face) != face) {
            Label label = part.label_of(face);
            if (runs.empty() || runs.back().name != label.name ||
                runs.back().colour != label.colour || runs.back().material != label.material) {
                runs.push_back({piece.first_triangle, 0, std::move(label.name), label.colour,
                                std::move(label.material)});
            }
        }
        runs.back().count = piece.first_triangle + piece.triangle_count - runs.back().first;
    }
    return runs;
}

/// The most that rounding to a float moves a number of this range.
double rounding_within(double low, double high) {
    if (low == high) {
        return std::abs(low - static_cast<float>(low));
    }
    return std::ldexp(1.0, std::ilogb(std::max(-low, high)) - std::numeric_limits<float>::digits);
}

}  // namespace

MeshFeed::MeshFeed(const Mesh& mesh, Progress progress)
    : progress_(std::move(progress)), origin_(mesh.origin) {
    add({.mesh = &mesh, .runs = {{0, static_cast<std::uint32_t>(mesh.triangles.size())}}});
    bounds_ = {true_position(mesh, 0), true_position(mesh, 0)};
    for (std::uint32_t vertex = 0; origin_ != glm::dvec3(0) && vertex < mesh.positions.size();
         ++vertex) {
        const glm::dvec3 position = true_position(mesh, vertex);
        bounds_ = {glm::min(bounds_.min, position), glm::max(bounds_.max, position)};
    }
}

MeshFeed::MeshFeed(const PartMeshes& parts, Streamer streamer, Progress progress)
    : streamer_(std::move(streamer)), progress_(std::move(progress)) {
    check_meshes(parts);
    for (std::size_t i = 0; i < parts.meshes.size(); ++i) {
        const Part& part = parts.assembly.parts[i];
        add({parts.meshes[i].get(), part.patches.get(), part.placement,
             runs_of(part, *parts.meshes[i]), part.parent.get()});
        has_tree_ |= part.parent != nullptr;
    }
    bounds_ = bounds_of(parts.assembly);
    const bool is_in_place = parts_.size() == 1 && parts_[0].placement == glm::dmat4(1);
    origin_ = is_in_place ? parts_[0].mesh->origin : origin_for(bounds_);
    metres_per_unit_ = parts.assembly.metres_per_unit;
    has_tree_ |= parts_.size() == 1 && parts.assembly.reader;
}

void MeshFeed::add(PlacedMesh part) {
    const Mesh& mesh = *part.mesh;
    const bool is_streamed = streamer_ && is_only_planned(mesh);
    if (instance_counts_[&mesh]++ == 0 && !is_streamed) {
        if (mesh.triangles.empty()) {
            fail(ErrorCode::invalid_argument, "the mesh has no triangles");
        }
        check_well_formed(mesh);
    }
    const bool has_uvs = is_streamed ? mesh.plan->uvs : !mesh.uvs.empty();
    if (std::exchange(has_uvs_, has_uvs) != has_uvs && !parts_.empty()) {
        fail(ErrorCode::invalid_argument, "either every part has (u,v), or none");
    }
    expected_ = triangle_count_ += patchloom::triangle_count(mesh);
    parts_.push_back(std::move(part));
}

double MeshFeed::loss_in_floats() const {
    glm::dvec3 loss(0);
    for (int axis = 0; axis < 3 && origin_ != glm::dvec3(0); ++axis) {
        loss[axis] = rounding_within(bounds_.min[axis], bounds_.max[axis]);
    }
    return glm::length(loss) > negligible_rounding * bounds_.diagonal() ? glm::length(loss) : 0;
}

void MeshFeed::as_made(const PlacedMesh& part, const BatchSink& sink) {
    if (is_only_planned(*part.mesh)) {
        value_or_fail(streamer_(*part.set, *part.mesh, sink));
    } else {
        sink(*part.mesh);
    }
}

void MeshFeed::replay(const PlacedMesh& part, const BatchSink& sink) {
    const std::size_t triangles = patchloom::triangle_count(*part.mesh);
    std::vector<Mesh>& kept = kept_batches_[part.mesh];
    if (kept.empty() && is_only_planned(*part.mesh) && instance_counts_[part.mesh] > 1 &&
        kept_triangles_ + triangles <= most_kept_triangles) {
        kept_triangles_ += triangles;
        as_made(part, [&](const Mesh& batch) { kept.push_back(batch); });
    }
    if (kept.empty()) {
        as_made(part, sink);
    }
    for (const Mesh& batch : kept) {
        sink(batch);
    }
}

void MeshFeed::in_place(const PlacedMesh& part, const BatchSink& sink) {
    replay(part, [&](const Mesh& batch) {
        if (part.placement == glm::dmat4(1) && batch.origin == origin_) {
            sink(batch);
            return;
        }
        Mesh moved{.origin = origin_};
        append_placed(batch, part.placement, 0, moved);
        sink(moved);
    });
}

void MeshFeed::in_place(const BatchSink& sink) {
    for (const PlacedMesh& part : parts_) {
        in_place(part, sink);
    }
}

std::uint32_t MeshFeed::joined_in_place(const JoinedSink& sink) {
    std::uint32_t count = 0;
    for (const PlacedMesh& part : parts_) {
        JoinedVertices vertices(count, part.set);
        in_place(part, [&](const Mesh& batch) {
            vertices.take(batch);
            sink(batch, vertices);
        });
        count = vertices.end();
    }
    return count;
}

}  // namespace patchloom
