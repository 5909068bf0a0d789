#pragma once

#include "gpu/ladder/rung_mesh.hpp"
#include "gpu/scene/budget.hpp"
#include "gpu/scene/heap.hpp"
#include "gpu/scene/mirror.hpp"

namespace patchloom::gpu {

/// The vertices and triangles of every rung of a scene, laid out as a cut mesh is.
class RungStore {
public:
    /// The attributes by their bindings, and then the triangles.
    static constexpr std::size_t array_count = 6;

    struct Place {
        Heap::Part vertices;
        Heap::Part triangles;       ///< With their mirror images.
        std::uint64_t version = 0;  ///< The store's, when it was added.
    };

    explicit RungStore(VertexLayout layout) : layout_(layout) {}

    /// Sets how much of the room rungs take, or would with some more.
    void measure(SceneRoom& room) const;
    void measure_with(const RungMesh& mesh, SceneRoom& room);

    Place add(const RungMesh& mesh);
    void remove(Place& place) noexcept;

    /// It rises with each rung that is added or removed.
    [[nodiscard]] std::uint64_t version() const { return version_; }

    [[nodiscard]] std::span<Mirror, array_count> arrays() { return arrays_; }
    [[nodiscard]] std::span<const Mirror, array_count> arrays() const { return arrays_; }

private:
    VertexLayout layout_;
    std::uint64_t version_ = 0;
    Heap vertices_;
    Heap triangles_;
    std::array<Mirror, array_count> arrays_;
};

}  // namespace patchloom::gpu
