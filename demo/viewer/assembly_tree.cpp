#include "viewer/assembly_tree.hpp"

#include <functional>
#include <map>
#include <utility>
#include <variant>

#include <fmt/format.h>

#include "support/paths.hpp"

namespace patchloom::demo {
namespace {

/// A part's label has the names of all above it too.
std::string name_of(const Part& part, std::uint32_t number) {
    std::string name = part.label_of(0).name;
    std::string above;
    for (const Subassembly* branch = part.parent.get(); branch != nullptr;
         branch = branch->parent.get()) {
        above.insert(0, branch->name.empty() ? "" : branch->name + '/');
    }
    name.erase(0, name.starts_with(above) ? above.size() : 0);
    return name.empty() ? fmt::format("Part {}", number + 1) : name;
}

}  // namespace

AssemblyTree::AssemblyTree(const Assembly& model) : of_parts_(model.parts.size()) {
    std::map<const Subassembly*, std::vector<std::variant<const Subassembly*, std::uint32_t>>>
        members{{nullptr, {}}};
    const std::function<void(const Subassembly*)> enter = [&](const Subassembly* branch) {
        if (members.try_emplace(branch).second) {
            enter(branch->parent.get());
            members[branch->parent.get()].emplace_back(branch);
        }
    };
    for (std::uint32_t i = 0; i < model.parts.size(); ++i) {
        enter(model.parts[i].parent.get());
        members[model.parts[i].parent.get()].emplace_back(i);
    }
    const std::function<void(const Subassembly*, std::uint32_t)> list =
        [&](const Subassembly* branch, std::uint32_t depth) {
            for (const auto& member : members[branch]) {
                const auto number = static_cast<std::uint32_t>(nodes_.size());
                if (const auto* const part = std::get_if<std::uint32_t>(&member)) {
                    of_parts_[*part] = number;
                    nodes_.push_back({name_of(model.parts[*part], *part), depth, 0, *part});
                } else {
                    const Subassembly* const inner = std::get<const Subassembly*>(member);
                    nodes_.push_back(
                        {inner->name.empty() ? "Assembly" : inner->name, depth, 0, {}, depth == 0});
                    list(inner, depth + 1);
                }
                nodes_[number].end = static_cast<std::uint32_t>(nodes_.size());
            }
        };
    list(nullptr, 0);
    list_rows();
}

std::vector<std::uint32_t> AssemblyTree::parts_under(std::uint32_t node) const {
    std::vector<std::uint32_t> parts;
    for (std::uint32_t i = node; i < nodes_[node].end; ++i) {
        if (const std::optional<std::uint32_t> part = nodes_[i].part) {
            parts.push_back(*part);
        }
    }
    return parts;
}

void AssemblyTree::search(const std::string& text) {
    if (std::exchange(search_, folded(text)) != folded(text)) {
        list_rows();
    }
}

void AssemblyTree::toggle(std::uint32_t node) {
    nodes_[node].is_open = !nodes_[node].is_open;
    list_rows();
}

void AssemblyTree::reveal(std::uint32_t node) {
    for (std::uint32_t i = 0; i < node; ++i) {
        nodes_[i].is_open = nodes_[i].is_open || node < nodes_[i].end;
    }
    list_rows();
}

void AssemblyTree::list_rows() {
    std::vector<std::uint32_t> matches_before(nodes_.size() + 1);
    for (std::size_t i = 0; i < nodes_.size() && !search_.empty(); ++i) {
        matches_before[i + 1] =
            matches_before[i] + (folded(nodes_[i].name).find(search_) != std::string::npos ? 1 : 0);
    }
    rows_.clear();
    for (std::uint32_t i = 0; i < nodes_.size();) {
        const bool is_listed = search_.empty() || matches_before[nodes_[i].end] > matches_before[i];
        if (is_listed) {
            rows_.push_back(i);
        }
        i = is_listed && (nodes_[i].is_open || !search_.empty()) ? i + 1 : nodes_[i].end;
    }
}

}  // namespace patchloom::demo
