#include "gpu/live/seams.hpp"

#include <algorithm>

#include "gpu/shader_interface.hpp"
#include "patch/side_walk.hpp"

namespace patchloom::gpu {

std::vector<std::uint32_t> list_seams(const PatchSet& set, std::span<const std::uint32_t> addresses,
                                      std::uint32_t first_word) {
    // A vertex evaluates each, so an apex of many patches is left to an even sample of them.
    constexpr std::size_t longest_list = 16;

    struct Member {
        std::uint64_t seam;  // An edge, or after all those a point.
        std::uint32_t slot;
        std::uint32_t entry;
    };
    std::vector<Member> members;
    std::uint32_t first_slot = 0;
    for (const Patch& patch : set.patches()) {
        for (std::uint32_t side = 0; side < side_count; ++side) {
            const std::uint32_t entry = 8 * addresses[first_slot / glsl::seam_words] + 2 * side;
            members.push_back({patch.sides[side].edge, first_slot + side,
                               entry + (patch.sides[side].reversed ? 1 : 0)});
            const auto curve = set.curve(set.edges()[patch.sides[side].edge]);
            members.push_back(
                {set.edges().size() + (patch.sides[side].reversed ? curve.back() : curve.front()),
                 first_slot + side_count + side, entry});
        }
        first_slot += glsl::seam_words;
    }
    std::stable_sort(members.begin(), members.end(),
                     [](const Member& a, const Member& b) { return a.seam < b.seam; });

    std::vector<std::uint32_t> words(first_slot);
    for (auto first = members.begin(); first != members.end();) {
        const auto end = std::find_if(
            first, members.end(), [&](const Member& other) { return other.seam != first->seam; });
        const std::span<const Member> sharers(&*first, end - first);
        for (const Member& member : sharers) {
            words[member.slot] = first_word + static_cast<std::uint32_t>(words.size());
        }
        const std::size_t count = std::min(sharers.size(), longest_list);
        words.push_back(static_cast<std::uint32_t>(count));
        for (std::size_t k = 0; k < count; ++k) {
            words.push_back(sharers[k * sharers.size() / count].entry);
        }
        first = end;
    }
    return words;
}

}  // namespace patchloom::gpu
