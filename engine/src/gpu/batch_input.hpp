#pragma once

#include <cstring>
#include <span>
#include <vector>

#include "gpu/shader_interface.hpp"
#include "patchloom/patch/patch_set.hpp"

namespace patchloom::gpu {

/// What the host gives the shaders for one batch. Points are apart from the topology that indexes
/// them.
struct BatchInput {
    /// Returns their address, counted in Ts.
    template <class T>
    std::uint32_t append(std::span<const T> values) {
        constexpr std::size_t word_bytes = sizeof(std::uint32_t);
        constexpr std::size_t each = sizeof(T) / word_bytes;
        const std::size_t at = (words.size() + each - 1) / each * each;
        words.resize(at + values.size() * each);
        if (!values.empty()) {
            std::memcpy(&words[at], values.data(), values.size_bytes());
        }
        return static_cast<std::uint32_t>(at / each);
    }

    std::vector<ControlPoint> points;
    JobHeader header{};
    std::vector<std::uint32_t> words = std::vector<std::uint32_t>(
        sizeof(JobHeader) / sizeof(std::uint32_t));  ///< The header's are left blank.
};

/// The nearest float, and what that leaves over.
glm::vec2 split_number(double value);
ControlPoint split_point(const glm::dvec3& point, double weight = 0);

/// For each patch, its material or else its number.
std::vector<std::uint32_t> patch_ids(const PatchSet& set, std::span<const std::uint32_t> materials);

/// Packs runs of a set's patches, with the points and edges that they use.
class TopologyPacker {
public:
    explicit TopologyPacker(const PatchSet& set);

    /// Appends the points, nets and edge curves of a patch for each id, and returns the patches.
    std::vector<StoredPatch> pack(BatchInput& input, std::uint32_t first_patch,
                                  std::span<const std::uint32_t> ids);

    /// Before pack(), to keep the set's own order of points. Their addresses start at `first`.
    void pack_every_point(BatchInput& input, std::uint32_t first);

private:
    /// Where each of the set's points or edges is in the batch.
    struct Places {
        static constexpr std::uint32_t none = ~0U;

        void set(std::uint32_t thing, std::size_t place);
        void clear();

        std::vector<std::uint32_t> of;
        std::vector<std::uint32_t> placed;
    };

    void append_entries(std::span<const std::uint32_t> indices, std::span<const double> weights,
                        BatchInput& input);

    const PatchSet& set_;
    glm::dvec3 origin_;
    Places points_;
    Places edges_;
};

}  // namespace patchloom::gpu
