#pragma once

#include <cstring>
#include <span>
#include <vector>

#include "gpu/shader_interface.hpp"
#include "patchloom/patch/patch_set.hpp"

namespace patchloom::gpu {

inline constexpr std::uint32_t words_per_quad = 4;

/// What the host gives the shaders for one batch. Points are apart from the topology that indexes
/// them.
struct BatchInput {
    /// Starting on a quad; returns the word.
    template <class T>
    std::uint32_t append(std::span<const T> values) {
        const std::size_t at =
            (words.size() + words_per_quad - 1) / words_per_quad * words_per_quad;
        words.resize(at + values.size_bytes() / sizeof(std::uint32_t));
        if (!values.empty()) {
            std::memcpy(&words[at], values.data(), values.size_bytes());
        }
        return static_cast<std::uint32_t>(at);
    }

    std::vector<ControlPoint> points;
    Header header{};
    std::vector<std::uint32_t> words = std::vector<std::uint32_t>(
        sizeof(Header) / sizeof(std::uint32_t));  ///< The header's are left blank.
};

ControlPoint split_point(const glm::dvec3& point);

/// For each patch, its material or else its number.
std::vector<std::uint32_t> patch_ids(const PatchSet& set, std::span<const std::uint32_t> materials);

/// Packs runs of a set's patches, with the points and edges that they use.
class TopologyPacker {
public:
    explicit TopologyPacker(const PatchSet& set);

    /// A patch for each id.
    BatchInput pack(std::uint32_t first_patch, std::span<const std::uint32_t> ids);

    /// Every patch, with the points in the set's own order.
    BatchInput pack_whole(std::span<const std::uint32_t> ids);

private:
    /// Where each of the set's points or edges is in the batch.
    struct Places {
        static constexpr std::uint32_t none = ~0U;

        void set(std::uint32_t thing, std::size_t place);
        void clear();

        std::vector<std::uint32_t> of;
        std::vector<std::uint32_t> placed;
    };

    void pack_into(BatchInput& input, std::span<const Patch> patches,
                   std::span<const std::uint32_t> ids);
    void append_entries(std::span<const std::uint32_t> indices, std::span<const double> weights,
                        BatchInput& input);

    const PatchSet& set_;
    glm::dvec3 origin_;
    Places points_;
    Places edges_;
};

}  // namespace patchloom::gpu
