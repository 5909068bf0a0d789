// Sends vertices to memory past the caches, so that no line is read only to be overwritten. Highway
// includes this once for each instruction set.
#if defined(PATCHLOOM_CPU_STREAMED_ARRAY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PATCHLOOM_CPU_STREAMED_ARRAY_INL
#undef PATCHLOOM_CPU_STREAMED_ARRAY_INL
#else
#define PATCHLOOM_CPU_STREAMED_ARRAY_INL
#endif

#include <cstring>

#include <hwy/cache_control.h>

#include "cpu/lanes-inl.hpp"
#include "patchloom/mesh/mesh.hpp"

HWY_BEFORE_NAMESPACE();
namespace patchloom::cpu::HWY_NAMESPACE {

/// Consecutive patches are written in a buffer that stays in the cache, and leave it in whole
/// lines. Places are counted in floats from the start of the mesh's array, which is the start of a
/// line.
class StreamedArray {
public:
    /// For patches of up to `most_vertices`, from that one on.
    StreamedArray(MeshArray<glm::vec3>& array, std::uint32_t first, std::uint32_t most_vertices)
        : target_(&array.front().x),
          buffer_(3 * (std::size_t{most_vertices} + lanes) + 2 * line),
          own_first_(std::size_t{3} * first),
          sent_(own_first_ / line * line),
          buffer_first_(sent_) {}

    /// Where to write the next patch, with room to spill a vector past its end.
    HWY_INLINE glm::vec3* begin_patch(std::uint32_t first_vertex) {
        send_before(first_vertex);
        std::memmove(buffer_.data(), &buffer_[sent_ - buffer_first_], line * sizeof(float));
        buffer_first_ = sent_;
        return reinterpret_cast<glm::vec3*>(
            &buffer_[std::size_t{3} * first_vertex - buffer_first_]);
    }

    /// Call it often, so that memory and arithmetic work at once.
    HWY_INLINE void send_before(std::uint32_t vertex) {
        const std::size_t end = std::size_t{3} * vertex / line * line;
        if (HWY_UNLIKELY(sent_ < own_first_ && sent_ < end)) {
            copy(own_first_, sent_ += line);
        }
        const float* from = buffer_.data() + (sent_ - buffer_first_);
        for (std::size_t at = sent_; at < end; at += lanes, from += lanes) {
            hn::Stream(hn::Load(tag, from), tag, target_ + at);
        }
        sent_ = std::max(sent_, end);
    }

    void finish(std::uint32_t end_vertex) {
        send_before(end_vertex);
        copy(std::max(sent_, own_first_), std::size_t{3} * end_vertex);
        hwy::FlushStream();
    }

private:
    static constexpr std::size_t line = 16;

    /// For a line that is partly another thread's.
    void copy(std::size_t first, std::size_t end) {
        std::memcpy(target_ + first, &buffer_[first - buffer_first_],
                    (end - first) * sizeof(float));
    }

    float* target_;
    MeshArray<float> buffer_;
    std::size_t own_first_;
    std::size_t sent_;
    std::size_t buffer_first_;
};

}  // namespace patchloom::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
