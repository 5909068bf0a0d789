#include "io/face_outlines.hpp"

#include <algorithm>
#include <set>

namespace patchloom {

void FaceOutlines::take(const Mesh& batch, const MeshPatch& piece, std::uint32_t face,
                        const JoinedVertices& joined) {
    const auto place_of = [&](std::uint32_t vertex) {
        const glm::vec3& point = batch.positions[vertex];
        return std::array{point.x, point.y, point.z};
    };
    const auto is_inner = [&](std::uint32_t vertex) {
        return vertex >= piece.first_vertex + piece.boundary_vertex_count &&
               vertex < piece.first_vertex + piece.vertex_count;
    };
    // A trimmed face's other pieces may use this one's inner vertices, and would not know them as
    // such.
    const bool is_alone = !joined.is_trimmed();
    for (std::uint32_t i = 0; i < piece.triangle_count; ++i) {
        const glm::uvec3& triangle = batch.triangles[piece.first_triangle + i];
        const glm::uvec3 numbers = joined.renumber(triangle);
        for (int k = 0; k < 3; ++k) {
            const int next = (k + 1) % 3;
            const Ends ends = std::minmax({place_of(triangle[k]), place_of(triangle[next])});
            if (ends.first == ends.second ||
                (is_alone && (is_inner(triangle[k]) || is_inner(triangle[next])))) {
                continue;
            }
            if (const auto [side, is_new] =
                    unpaired_.try_emplace({face, ends}, numbers[k], numbers[next]);
                !is_new) {
                unpaired_.erase(side);
            }
        }
    }
}

std::vector<glm::uvec2> FaceOutlines::lines() const {
    std::set<Ends> seen;
    std::vector<glm::uvec2> all;
    for (const auto& [key, line] : unpaired_) {
        if (seen.insert(key.second).second) {
            all.push_back(line);
        }
    }
    return all;
}

}  // namespace patchloom
