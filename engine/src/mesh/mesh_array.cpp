#include "patchloom/mesh/mesh_array.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace patchloom::detail {
namespace {

constexpr std::size_t cache_line = 64;
constexpr std::size_t huge_page = std::size_t{2} << 20;

std::align_val_t alignment_for(std::size_t bytes) {
    return std::align_val_t{bytes >= 2 * huge_page ? huge_page : cache_line};
}

}  // namespace

void* allocate_mesh_bytes(std::size_t bytes) {
    void* memory = ::operator new(bytes, alignment_for(bytes));
#ifdef __linux__
    if (alignment_for(bytes) == std::align_val_t{huge_page}) {
        madvise(memory, bytes, MADV_HUGEPAGE);  // Only a hint: failure changes nothing.
    }
#endif
    return memory;
}

void free_mesh_bytes(void* memory, std::size_t bytes) noexcept {
    ::operator delete(memory, alignment_for(bytes));
}

}  // namespace patchloom::detail
