#pragma once

#include <cstdint>
#include <vector>

#include "core/index_table.hpp"
#include "patchloom/mesh/mesh.hpp"
#include "patchloom/patch/patch_set.hpp"

namespace patchloom {

enum class Joining {
    smooth,        ///< Where position, normal and (u,v) agree.
    within_faces,  ///< The same, but never between two faces.
    by_position,
};

/// A mesh's vertices as files want them: one wherever patches meet with the same position, normal
/// and (u,v), and none that no triangle uses. The mesh may come in batches.
class JoinedVertices {
public:
    /// Numbers run from `first`. Given the mesh's patches, it forgets what no later one can touch.
    JoinedVertices(std::uint32_t first, const PatchSet* set, Joining joining = Joining::smooth);

    [[nodiscard]] bool is_trimmed() const { return set_ != nullptr && set_->is_trimmed(); }

    /// The next batch, to which renumber() and for_each_new() then refer.
    void take(const Mesh& batch);

    /// The first number not yet given.
    [[nodiscard]] std::uint32_t end() const { return end_; }

    [[nodiscard]] glm::uvec3 renumber(const glm::uvec3& triangle) const {
        return {numbers_[triangle.x], numbers_[triangle.y], numbers_[triangle.z]};
    }

    /// Calls visit(vertex) with the batch's index of each vertex that got a new number, in order.
    template <class Visit>
    void for_each_new(const Visit& visit) const {
        for (std::uint32_t vertex = 0, next = first_new_; next < end_; ++vertex) {
            if (numbers_[vertex] == next) {
                visit(vertex);
                ++next;
            }
        }
    }

private:
    struct Boundary {
        glm::vec3 position;
        glm::vec3 normal;
        glm::vec2 uv;
        std::uint32_t face;
        std::uint32_t number;
        std::uint32_t last_patch;  ///< That may share it.
    };

    void make_room(const Mesh& batch);
    std::uint32_t number_of(const Boundary& vertex);

    const PatchSet* set_;
    Joining joining_;
    std::vector<std::uint32_t> last_neighbours_;
    std::vector<Boundary> boundary_;
    std::size_t capacity_ = 0;
    IndexTable table_{0};
    std::vector<std::uint32_t> numbers_;
    std::uint32_t first_new_;
    std::uint32_t end_;
};

}  // namespace patchloom
