#include "brep/end_pairs.hpp"

#include <algorithm>
#include <tuple>

#include <glm/geometric.hpp>

#include "patch/point_tree.hpp"

namespace patchloom::brep {

std::vector<std::uint32_t> pair_ends(
    std::span<const glm::dvec3> ends, double reach,
    const std::function<bool(std::uint32_t, std::uint32_t)>& may_pair,
    std::vector<std::uint32_t> partners) {
    constexpr std::size_t most_rivals = 64;
    partners.resize(ends.size(), unpaired);
    // The search widens by steps, so that a crowd of short curves has paired off before it is wide.
    for (const double within : {1e-6 * reach, 1e-3 * reach, reach}) {
        std::vector<std::uint32_t> left;
        for (std::uint32_t end = 0; end < ends.size(); ++end) {
            if (partners[end] == unpaired) {
                left.push_back(end);
            }
        }
        const PointTree tree(ends, left);
        std::vector<std::tuple<double, bool, std::uint32_t, std::uint32_t>> pairs;
        for (const std::uint32_t end : left) {
            const std::size_t enough = pairs.size() + most_rivals;
            tree.any_in({ends[end] - within, ends[end] + within}, [&](std::uint32_t other) {
                if (other > end && may_pair(end, other)) {
                    pairs.emplace_back(glm::distance(ends[end], ends[other]), other / 2 != end / 2,
                                       end, other);
                }
                return pairs.size() == enough;
            });
        }
        std::ranges::sort(pairs);
        for (const auto& [distance, is_other_curve, a, b] : pairs) {
            if (partners[a] == unpaired && partners[b] == unpaired) {
                partners[a] = b;
                partners[b] = a;
            }
        }
    }
    return partners;
}

}  // namespace patchloom::brep
