#include "io/glb_arrays.hpp"

#include <algorithm>

#include <glm/common.hpp>

#include "core/failure.hpp"
#include "io/face_outlines.hpp"
#include "mesh/plan.hpp"

namespace patchloom {

void check_glb_size(std::uint64_t bytes) {
    if (bytes > std::numeric_limits<std::uint32_t>::max()) {
        fail(ErrorCode::limit_exceeded, "a GLB file holds at most 4 GiB; write .ply instead");
    }
}

GlbArrays::GlbArrays(const std::filesystem::path& path, MeshFeed& feed, const GltfOptions& options)
    : positions_(path),
      normals_(path),
      uvs_(path),
      faces_(path),
      indices_(path),
      options_(options),
      has_uvs_(feed.has_uvs()) {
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
    GlbRange own{.first_vertex = vertices_, .first_index = spooled_indices_};
    JoinedVertices joined(0, part.set, options_.face_ids ? Joining::within_faces : Joining::smooth);
    FaceOutlines outlines;
    const auto face_of = [&](const MeshPatch& piece) {
        return part.set->patches()[piece.patch].domain.face;
    };
    feed.as_made(part, [&](const Mesh& batch) {
        joined.take(batch);
        own.vertices = joined.end();
        own.triangles += batch.triangles.size();
        vertices_ = own.first_vertex + own.vertices;
        check_glb_size(bytes());
        auto piece = batch.patches.begin();
        joined.for_each_new([&](std::uint32_t vertex) {
            own.low = glm::min(own.low, batch.positions[vertex]);
            own.high = glm::max(own.high, batch.positions[vertex]);
            positions_.put(batch.positions[vertex]);
            normals_.put(batch.normals[vertex]);
            if (has_uvs_) {
                uvs_.put(glm::vec2(batch.uvs[vertex].x,
                                   1 - batch.uvs[vertex].y));  // glTF's v runs down.
            }
            if (options_.face_ids) {
                while (vertex >= piece->first_vertex + piece->vertex_count) {
                    ++piece;
                }
                faces_.put(static_cast<float>(face_of(*piece)));
            }
        });
        for (const glm::uvec3& triangle : batch.triangles) {
            indices_.put(joined.renumber(triangle));
            feed.tick();
        }
        for (const MeshPatch& own_piece :
             options_.edges ? std::span(batch.patches) : std::span<const MeshPatch>()) {
            outlines.take(batch, own_piece, face_of(own_piece), joined);
        }
    });
    for (const glm::uvec2& line : outlines.lines()) {
        indices_.put(line);
        ++own.lines;
    }
    spooled_indices_ += 3 * own.triangles + 2 * own.lines;
    return own;
}

std::uint64_t GlbArrays::gather(const Mesh* mesh, Stretches stretches) {
    const auto [known, is_new] = gathered_.try_emplace({mesh, std::move(stretches)}, bytes());
    if (is_new) {
        for (const auto& [first, count] : known->first.second) {
            index_bytes_ += count * of(mesh).index_size();
        }
        index_bytes_ += index_bytes_ % 4;
    }
    return known->second;
}

void GlbArrays::move_to(OutputFile& file) {
    for (OutputFile* spool : {&positions_, &normals_, &uvs_, &faces_}) {
        file.append(*spool);
    }
    std::map<std::uint64_t, const std::pair<const Mesh*, Stretches>*> in_order;
    for (const auto& [key, place] : gathered_) {
        in_order[place] = &key;
    }
    constexpr std::uint64_t block_size = 1 << 16;
    std::vector<std::uint32_t> block;
    for (const auto& [place, key] : in_order) {
        const GlbRange& range = of(key->first);
        std::uint64_t written = 0;
        for (const auto& [first, count] : key->second) {
            for (std::uint64_t done = 0; done < count; done += block_size) {
                block.resize(std::min(block_size, count - done));
                indices_.read_back(4 * (range.first_index + first + done),
                                   std::as_writable_bytes(std::span(block)));
                if (range.index_size() == 2) {
                    std::ranges::for_each(block, [&](std::uint32_t index) {
                        file.put(static_cast<std::uint16_t>(index));
                    });
                } else {
                    file.put_text({reinterpret_cast<const char*>(block.data()), 4 * block.size()});
                }
            }
            written += count * range.index_size();
        }
        file.put_text({"\0\0", written % 4});
    }
}

}  // namespace patchloom
