#include "gpu/scene/rung_store.hpp"

#include "gpu/compact_normal.hpp"

namespace patchloom::gpu {

void RungStore::measure(SceneRoom& room) const {
    room.rung_vertices = vertices_.end();
    room.rung_triangles = triangles_.end();
}

void RungStore::measure_with(const RungMesh& mesh, SceneRoom& room) {
    room.rung_vertices = vertices_.end_after(mesh.positions.size());
    room.rung_triangles = triangles_.end_after(2 * mesh.triangles.size());
}

RungStore::Place RungStore::add(const RungMesh& mesh) {
    const Place place{vertices_.take(mesh.positions.size()),
                      triangles_.take(2 * mesh.triangles.size()), ++version_};
    arrays_[0].write<glm::vec3>(place.vertices.first, mesh.positions);
    std::uint64_t vertex = place.vertices.first;
    const auto put = [&](std::size_t binding, const auto& value) {
        if (layout_.strides()[binding] == sizeof(value)) {
            arrays_[binding].write(vertex, std::span(&value, 1));
        }
    };
    for (const RungMesh::Attributes& attributes : mesh.attributes) {
        put(1, attributes.normal);
        put(1, folded_normal(attributes.normal));
        put(2, attributes.uv);
        put(3, glm::uvec2(attributes.id, 0));
        put(4, attributes.tangent);
        ++vertex;
    }
    std::vector<glm::uvec3> both_ways = mesh.triangles;
    for (const glm::uvec3& t : mesh.triangles) {
        both_ways.emplace_back(t.x, t.z, t.y);
    }
    arrays_.back().write<glm::uvec3>(place.triangles.first, both_ways);
    return place;
}

void RungStore::remove(Place& place) noexcept {
    version_ += place.vertices.count > 0 ? 1 : 0;
    vertices_.give_back(place.vertices);
    triangles_.give_back(place.triangles);
}

}  // namespace patchloom::gpu
