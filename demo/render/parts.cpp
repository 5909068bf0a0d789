#include "render/parts.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "patchloom/cpu/tessellate.hpp"
#include "patchloom/mesh/inspect.hpp"
#include "patchloom/mesh/untrimmed.hpp"
#include "render/part_marks.hpp"
#include "support/must.hpp"

namespace patchloom::demo {
namespace {

/// The vertices of a coarse mesh with about that many, or the box's corners if that is very few.
std::vector<glm::dvec3> points_round(const PatchSet& set, double count) {
    std::vector<glm::dvec3> points;
    const Box& box = set.bounds();
    if (count < 100) {
        for (int corner = 0; corner < 8; ++corner) {
            points.push_back(
                glm::mix(box.min, box.max, glm::bvec3(corner & 1, corner & 2, corner & 4)));
        }
        return points;
    }
    const double level = std::sqrt(count / static_cast<double>(set.patches().size()));
    const Mesh mesh = must(cpu::tessellate(
        set, set.is_trimmed() ? TessellationOptions{.tolerance = 1e-3 * box.diagonal()}
                              : TessellationOptions{.level = static_cast<std::uint32_t>(
                                                        std::clamp(level, 2.0, 64.0))}));
    std::vector<bool> is_used(mesh.positions.size());
    for (const glm::uvec3& t : mesh.triangles) {
        is_used[t.x] = is_used[t.y] = is_used[t.z] = true;
    }
    const auto stride =
        static_cast<std::size_t>(static_cast<double>(is_used.size()) / (10 * count)) + 1;
    for (std::size_t i = 0; i < is_used.size(); i += stride) {
        if (is_used[i]) {
            points.push_back(mesh.origin + glm::dvec3(mesh.positions[i]));
        }
    }
    return points;
}

/// Each set gives way to what `change` makes of it, if anything. Instances stay instances.
Assembly with_each_set(Assembly model, std::optional<PatchSet> (*change)(const PatchSet&)) {
    std::map<std::shared_ptr<const PatchSet>, std::shared_ptr<const PatchSet>> changed;
    for (Part& part : model.parts) {
        const auto [found, is_new] = changed.try_emplace(part.patches, part.patches);
        if (std::optional<PatchSet> made = is_new ? change(*part.patches) : std::nullopt) {
            found->second = std::make_shared<PatchSet>(*std::move(made));
        }
        part.patches = found->second;
    }
    return model;
}

}  // namespace

std::uint64_t placed_patches(const Assembly& model) {
    std::uint64_t count = 0;
    for (const Part& part : model.parts) {
        count += part.patches->patches().size();
    }
    return count;
}

bool has_colours(const Assembly& model, bool (*test)(const glm::vec4&)) {
    return std::ranges::any_of(model.parts, [&](const Part& part) {
        return std::ranges::any_of(part.labels, [&](const Label& label) {
            return label.colour && (test == nullptr || test(*label.colour));
        });
    });
}

glm::mat4x3 placement_from(const glm::dvec3& origin, const Part& part) {
    glm::dmat4x3 placement(part.placement);
    placement[3] = placement * glm::dvec4(part.patches->origin(), 1) - origin;
    return placement;
}

Assembly with_whole_patches(Assembly model) {
    return with_each_set(std::move(model), [](const PatchSet& set) {
        return set.is_trimmed() ? std::optional(must(untrimmed(set))) : std::nullopt;
    });
}

bool has_texture(const Assembly& model) {
    return std::ranges::any_of(model.parts,
                               [](const Part& part) { return !part.patches->texture().empty(); });
}

Assembly without_texture(Assembly model) {
    return with_each_set(std::move(model), [](const PatchSet& set) {
        return set.texture().empty() ? std::nullopt : std::optional(set.without_texture());
    });
}

std::set<const PatchSet*> open_sets(const Assembly& model) {
    std::set<const PatchSet*> seen;
    std::set<const PatchSet*> open;
    for (const Part& part : model.parts) {
        if (seen.insert(part.patches.get()).second && must(count_edges(*part.patches)).open > 0) {
            open.insert(part.patches.get());
        }
    }
    return open;
}

std::vector<std::uint32_t> section_marks(const Assembly& model) {
    const std::set<const PatchSet*> open = open_sets(model);
    std::vector<std::uint32_t> marks;
    for (const Part& part : model.parts) {
        const bool has_many = std::ranges::any_of(
            part.labels, [&](const Label& label) { return label.colour != part.labels[0].colour; });
        marks.push_back((open.contains(part.patches.get()) ? mark::sheet : 0) |
                        (has_many ? mark::many_colours : 0));
    }
    return marks;
}

std::vector<glm::dvec3> outline_of(const Assembly& model) {
    constexpr double point_budget = 1e5;
    // Meshing more than this would hold up a window.
    constexpr std::uint64_t most_patches_meshed = 10'000;
    const bool takes_boxes = model.parts.size() > 20 && placed_patches(model) > most_patches_meshed;
    std::map<const PatchSet*, std::vector<glm::dvec3>> own_points;
    std::vector<glm::dvec3> points;
    for (const Part& part : model.parts) {
        std::vector<glm::dvec3>& own = own_points[part.patches.get()];
        if (own.empty()) {
            own = points_round(
                *part.patches,
                takes_boxes ? 0 : point_budget / static_cast<double>(model.parts.size()));
        }
        for (const glm::dvec3& point : own) {
            points.emplace_back(part.placement * glm::dvec4(point, 1));
        }
    }
    return points;
}

std::shared_ptr<const PatchSet> chief_part(const Assembly& model) {
    const auto chief = std::ranges::max_element(
        model.parts, {}, [](const Part& part) { return part.patches->patches().size(); });
    return must(flattened({{*chief}})).patches;
}

}  // namespace patchloom::demo
