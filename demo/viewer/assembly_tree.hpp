#pragma once

#include <span>
#include <string>
#include <vector>

#include "patchloom/patch/parts.hpp"

namespace patchloom::demo {

/// An assembly's subassemblies and parts, as rows of which each is followed by all that it holds.
class AssemblyTree {
public:
    struct Node {
        std::string name;
        std::uint32_t depth = 0;
        std::uint32_t end = 0;  ///< The first node after those that it holds.
        std::optional<std::uint32_t> part{};
        bool is_open = true;
    };

    explicit AssemblyTree(const Assembly& model);

    [[nodiscard]] std::span<const Node> nodes() const { return nodes_; }
    [[nodiscard]] std::uint32_t node_of(std::uint32_t part) const { return of_parts_[part]; }
    [[nodiscard]] std::vector<std::uint32_t> parts_under(std::uint32_t node) const;

    /// The nodes to list. With a search, they are those whose names hold it in any letter case,
    /// with all above them.
    [[nodiscard]] std::span<const std::uint32_t> rows() const { return rows_; }

    void search(const std::string& text);
    [[nodiscard]] bool is_searching() const { return !search_.empty(); }
    void toggle(std::uint32_t node);

    /// Opens all above it.
    void reveal(std::uint32_t node);

private:
    void list_rows();

    std::vector<Node> nodes_;
    std::vector<std::uint32_t> of_parts_;
    std::string search_;
    std::vector<std::uint32_t> rows_;
};

}  // namespace patchloom::demo
