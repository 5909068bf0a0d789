#include "io/glb_arrays.hpp"

#include <glm/common.hpp>

#include "core/failure.hpp"
#include "mesh/plan.hpp"

namespace patchloom {

void check_glb_size(std::uint64_t bytes) {
    if (bytes > std::numeric_limits<std::uint32_t>::max()) {
        fail(ErrorCode::limit_exceeded, "a GLB file holds at most 4 GiB; write .ply instead");
    }
}

GlbArrays::GlbArrays(const std::filesystem::path& path, MeshFeed& feed)
    : positions_(path),
      normals_(path),
      uvs_(path),
      indices_(path),
      uv_bytes_(feed.has_uvs() ? 8 : 0) {
    std::vector<const PlacedMesh*> distinct;
    std::size_t triangles = 0;
    for (const PlacedMesh& part : feed.parts()) {
        if (ranges_.try_emplace(part.mesh).second) {
            distinct.push_back(&part);
            triangles += triangle_count(*part.mesh);
        }
    }
    check_glb_size(triangles * sizeof(glm::uvec3));
    feed.expect(triangles);
    for (const PlacedMesh* part : distinct) {
        ranges_[part->mesh] = store(*part, feed);
    }
}

GlbRange GlbArrays::store(const PlacedMesh& part, MeshFeed& feed) {
    GlbRange own{.first_vertex = vertices_, .first_triangle = triangles_};
    JoinedVertices joined(0, part.set);
    feed.as_made(part, [&](const Mesh& batch) {
        joined.take(batch);
        own.vertices = joined.end();
        own.triangles += batch.triangles.size();
        vertices_ = own.first_vertex + own.vertices;
        triangles_ = own.first_triangle + own.triangles;
        check_glb_size(bytes());
        joined.for_each_new([&](std::uint32_t vertex) {
            own.low = glm::min(own.low, batch.positions[vertex]);
            own.high = glm::max(own.high, batch.positions[vertex]);
            positions_.put(batch.positions[vertex]);
            normals_.put(batch.normals[vertex]);
            if (uv_bytes_ > 0) {
                uvs_.put(batch.uvs[vertex]);
            }
        });
        for (const glm::uvec3& triangle : batch.triangles) {
            indices_.put(joined.renumber(triangle));
            feed.tick();
        }
    });
    return own;
}

void GlbArrays::move_to(OutputFile& file) {
    for (OutputFile* spool : {&positions_, &normals_, &uvs_, &indices_}) {
        file.append(*spool);
    }
}

}  // namespace patchloom
