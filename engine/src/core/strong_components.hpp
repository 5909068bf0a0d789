// Tarjan, "Depth-first search and linear graph algorithms", 1972, without recursion.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace patchloom {

/// `needs` lists, for each node, those that it depends on. Calls visit(nodes) for each set that all
/// depend on each other, after the sets that it depends on.
template <class Visit>
void for_each_strong_component(std::span<const std::vector<std::uint32_t>> needs,
                               const Visit& visit) {
    constexpr std::uint32_t unseen = 0;
    constexpr std::uint32_t finished = ~0U;
    struct Frame {
        std::uint32_t node;
        std::uint32_t height;  // Of the stack, with this node on it.
        std::size_t next = 0;
    };
    std::vector<std::uint32_t> lowest(needs.size(), unseen);
    std::vector<std::uint32_t> stack;
    std::vector<Frame> path;
    const auto enter = [&](std::uint32_t node) {
        stack.push_back(node);
        lowest[node] = static_cast<std::uint32_t>(stack.size());
        path.push_back({node, lowest[node]});
    };
    for (std::uint32_t root = 0; root < needs.size(); ++root) {
        if (lowest[root] == unseen) {
            enter(root);
        }
        while (!path.empty()) {
            Frame& frame = path.back();
            if (frame.next < needs[frame.node].size()) {
                const std::uint32_t other = needs[frame.node][frame.next];
                if (lowest[other] == unseen) {
                    enter(other);
                } else {
                    lowest[frame.node] = std::min(lowest[frame.node], lowest[other]);
                    ++frame.next;
                }
                continue;
            }
            if (lowest[frame.node] == frame.height) {
                const auto members =
                    std::span<const std::uint32_t>(stack).subspan(frame.height - 1);
                visit(members);
                std::ranges::for_each(members,
                                      [&](std::uint32_t node) { lowest[node] = finished; });
                stack.resize(frame.height - 1);
            }
            path.pop_back();
        }
    }
}

}  // namespace patchloom
