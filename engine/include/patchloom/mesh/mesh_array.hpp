#pragma once

#include <cstddef>
#include <new>
#include <vector>

#include "patchloom/core/export.h"

namespace patchloom {
namespace detail {

PATCHLOOM_API void* allocate_mesh_bytes(std::size_t bytes);
PATCHLOOM_API void free_mesh_bytes(void* memory, std::size_t bytes) noexcept;

template <class T>
struct MeshAllocator {
    using value_type = T;

    MeshAllocator() = default;
    template <class U>
    explicit MeshAllocator(const MeshAllocator<U>& /*other*/) {}

    T* allocate(std::size_t count) {
        return static_cast<T*>(allocate_mesh_bytes(count * sizeof(T)));
    }
    void deallocate(T* memory, std::size_t count) noexcept {
        free_mesh_bytes(memory, count * sizeof(T));
    }
    template <class U>
    void construct(U* place) {
        ::new (static_cast<void*>(place)) U;
    }
    bool operator==(const MeshAllocator& /*other*/) const { return true; }
};

}  // namespace detail

/// A std::vector that leaves new elements unset and asks for huge pages. Clearing and faulting in
/// a large mesh would otherwise take longer than computing it.
template <class T>
using MeshArray = std::vector<T, detail::MeshAllocator<T>>;

}  // namespace patchloom
