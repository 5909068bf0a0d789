#pragma once

#include <cstdint>
#include <vector>

#include "patchloom/mesh/mesh.hpp"

namespace patchloom {

/// A mesh's vertices as files want them: one wherever patches meet with the same position, normal
/// and (u,v), and none that no triangle uses. It renumbers, and copies nothing.
class JoinedVertices {
public:
    explicit JoinedVertices(const Mesh& mesh);

    [[nodiscard]] std::uint32_t count() const { return count_; }

    [[nodiscard]] glm::uvec3 renumber(const glm::uvec3& triangle) const {
        return {numbers_[triangle.x], numbers_[triangle.y], numbers_[triangle.z]};
    }

    /// Calls visit(vertex) with the mesh's index of each kept vertex, in their new order.
    template <class Visit>
    void for_each(const Visit& visit) const {
        for (std::uint32_t vertex = 0, next = 0; next < count_; ++vertex) {
            if (numbers_[vertex] == next) {
                visit(vertex);
                ++next;
            }
        }
    }

private:
    std::vector<std::uint32_t> numbers_;
    std::uint32_t count_ = 0;
};

}  // namespace patchloom
