#include "mesh/joined_vertices.hpp"

#include <algorithm>

#include <glm/geometric.hpp>

#include "mesh/position_hash.hpp"
#include "patch/side_walk.hpp"

namespace patchloom {
namespace {

constexpr std::uint32_t unused = ~0U;
constexpr std::uint32_t any_patch = ~0U;

// 0.1°: two patches' normals may each be 0.05° out.
constexpr float normal_chord = 0.00175F;

// A cone's apex has a normal for each triangle round it. Remembering them all would be quadratic.
constexpr unsigned max_normals_at_a_point = 64;

/// For each patch, the last that shares a corner with it.
std::vector<std::uint32_t> last_neighbours_in(const PatchSet& set) {
    const auto corner = [&](const Patch& patch, std::uint32_t side) {
        return set.net(patch)[SideWalk(patch, side).at(0)];
    };
    std::vector<std::uint32_t> last_user(set.points().size());
    std::vector<std::uint32_t> last(set.patches().size());
    for (auto patch = static_cast<std::uint32_t>(last.size()); patch-- > 0;) {
        for (std::uint32_t side = 0; side < side_count; ++side) {
            std::uint32_t& user = last_user[corner(set.patches()[patch], side)];
            user = std::max(user, patch);
            last[patch] = std::max(last[patch], user);
        }
    }
    return last;
}

}  // namespace

JoinedVertices::JoinedVertices(std::uint32_t first, const PatchSet* set, Joining joining)
    : set_(set), joining_(joining), first_new_(first), end_(first) {
    // Trimmed faces meet away from their corners.
    if (set != nullptr && !set->is_trimmed()) {
        last_neighbours_ = last_neighbours_in(*set);
    }
}

void JoinedVertices::make_room(const Mesh& batch) {
    std::size_t coming = 0;
    for (const MeshPatch& part : batch.patches) {
        coming += part.boundary_vertex_count;
    }
    if (boundary_.size() + coming <= capacity_) {
        return;
    }
    std::erase_if(boundary_, [&](const Boundary& vertex) {
        return vertex.last_patch < batch.patches.front().patch;
    });
    capacity_ = 2 * boundary_.size() + coming;
    table_ = IndexTable(capacity_);
    for (std::uint32_t i = 0; i < boundary_.size(); ++i) {
        table_.insert(hash_position(boundary_[i].position), i);
    }
}

std::uint32_t JoinedVertices::number_of(const Boundary& vertex) {
    unsigned rivals = 0;
    const auto agrees = [&](std::uint32_t i) {
        const Boundary& other = boundary_[i];
        if (other.position != vertex.position) {
            return false;
        }
        ++rivals;
        return joining_ == Joining::by_position ||
               (glm::distance(other.normal, vertex.normal) <= normal_chord &&
                other.uv == vertex.uv && other.face == vertex.face);
    };
    const std::uint64_t hash = hash_position(vertex.position);
    if (const auto twin = table_.find(hash, agrees)) {
        return boundary_[*twin].number;
    }
    if (rivals < max_normals_at_a_point) {
        table_.insert(hash, static_cast<std::uint32_t>(boundary_.size()));
        boundary_.push_back(vertex);
    }
    return end_++;
}

void JoinedVertices::take(const Mesh& batch) {
    make_room(batch);
    numbers_.assign(batch.positions.size(), unused);
    for (const glm::uvec3& triangle : batch.triangles) {
        numbers_[triangle.x] = numbers_[triangle.y] = numbers_[triangle.z] = 0;
    }
    // Until it is numbered, a vertex that is used holds 0, or 1 more than its piece on a boundary.
    for (std::uint32_t piece = 0; piece < batch.patches.size(); ++piece) {
        const MeshPatch& part = batch.patches[piece];
        for (std::uint32_t& mark :
             std::span(numbers_).subspan(part.first_vertex, part.boundary_vertex_count)) {
            mark = mark == unused ? unused : piece + 1;
        }
    }
    first_new_ = end_;
    for (std::size_t vertex = 0; vertex < numbers_.size(); ++vertex) {
        std::uint32_t& mark = numbers_[vertex];
        if (mark == 0) {
            mark = end_++;
        } else if (mark != unused) {
            mark = number_of({batch.positions[vertex], batch.normals[vertex],
                              batch.uvs.empty() ? glm::vec2(0) : batch.uvs[vertex],
                              joining_ == Joining::within_faces
                                  ? set_->patches()[batch.patches[mark - 1].patch].domain.face
                                  : 0,
                              end_,
                              last_neighbours_.empty()
                                  ? any_patch
                                  : last_neighbours_[batch.patches[mark - 1].patch]});
        }
    }
}

}  // namespace patchloom
