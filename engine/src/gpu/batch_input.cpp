#include "gpu/batch_input.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include <glm/matrix.hpp>

#include "core/failure.hpp"
#include "gpu/bins.hpp"
#include "patch/side_walk.hpp"

namespace patchloom::gpu {

// It rounds in the double's own bits. GCC 12's vectoriser drops a cast to float and back.
glm::vec2 split_number(double value) {
    constexpr std::uint64_t beyond_float = (std::uint64_t{1} << 29) - 1;
    const auto high = std::bit_cast<double>(
        (std::bit_cast<std::uint64_t>(value) + beyond_float / 2) & ~beyond_float);
    return {high, value - high};
}

ControlPoint split_point(const glm::dvec3& point, double weight) {
    const glm::mat2x4 both = glm::transpose(glm::mat4x2(
        split_number(point.x), split_number(point.y), split_number(point.z), split_number(weight)));
    return {both[0], both[1]};
}

std::vector<std::uint32_t> patch_ids(const PatchSet& set,
                                     std::span<const std::uint32_t> materials) {
    std::vector<std::uint32_t> ids(materials.begin(), materials.end());
    if (ids.empty()) {
        ids.resize(set.patches().size());
        std::iota(ids.begin(), ids.end(), 0);
    } else if (ids.size() != set.patches().size()) {
        fail(ErrorCode::invalid_argument, "there are {} materials for {} patches", ids.size(),
             set.patches().size());
    }
    return ids;
}

void TopologyPacker::Places::set(std::uint32_t thing, std::size_t place) {
    of[thing] = static_cast<std::uint32_t>(place);
    placed.push_back(thing);
}

void TopologyPacker::Places::clear() {
    for (const std::uint32_t thing : placed) {
        of[thing] = none;
    }
    placed.clear();
}

TopologyPacker::TopologyPacker(const PatchSet& set)
    : set_(set),
      origin_(set.origin()),
      points_{std::vector(set.points().size(), Places::none)},
      edges_{std::vector(set.edges().size(), Places::none)} {}

void TopologyPacker::pack_every_point(BatchInput& input, std::uint32_t first) {
    for (std::uint32_t index = 0; index < set_.points().size(); ++index) {
        points_.set(index, first + index);
        input.points.push_back(split_point(set_.points()[index] - origin_));
    }
}

void TopologyPacker::append_entries(std::span<const std::uint32_t> indices,
                                    std::span<const double> weights, BatchInput& input) {
    for (const std::uint32_t index : indices) {
        if (points_.of[index] == Places::none) {
            points_.set(index, input.points.size());
            input.points.push_back(split_point(set_.points()[index] - origin_));
        }
        input.words.push_back(points_.of[index]);
    }
    const double heaviest = weights.empty() ? 1 : std::ranges::max(weights);
    for (const double weight : weights) {
        input.words.push_back(std::bit_cast<std::uint32_t>(static_cast<float>(weight / heaviest)));
    }
}

std::vector<StoredPatch> TopologyPacker::pack(BatchInput& input, std::uint32_t first_patch,
                                              std::span<const std::uint32_t> ids) {
    std::vector<StoredPatch> records;
    records.reserve(ids.size());
    const Patch* last = nullptr;
    for (const Patch& patch : set_.patches().subspan(first_patch, ids.size())) {
        const bool has_texture = !set_.texture().empty();
        if (has_texture) {
            const std::array<glm::vec2, 4>& c = set_.texture()[first_patch + records.size()];
            input.append<glm::vec4>(std::array{glm::vec4(c[0], c[1]), glm::vec4(c[3], c[2])});
        }
        StoredPatch record{.net_at = static_cast<std::uint32_t>(input.words.size()),
                           .degrees = patch.degree_u | patch.degree_v << 8,
                           .flags = collapsed_sides(set_, patch) |
                                    (patch.rational ? glsl::patch_is_weighted : 0) |
                                    (patch.collapsed ? 0 : glsl::patch_has_area) |
                                    (has_texture ? glsl::patch_has_texture : 0) |
                                    bin_of(set_, patch) << glsl::patch_bin_shift,
                           .id = ids[records.size()],
                           .domain = {patch.domain.min, patch.domain.max}};
        // The cells of one patch follow each other, and share its net.
        if (last != nullptr && last->first_index == patch.first_index && !has_texture) {
            record.net_at = records.back().net_at;
        } else {
            append_entries(set_.net(patch), set_.weights(patch), input);
        }
        last = &patch;
        for (std::uint32_t side = 0; side < side_count; ++side) {
            const auto [number, reversed] = patch.sides[side];
            if (edges_.of[number] == Places::none) {
                const Edge& edge = set_.edges()[number];
                edges_.set(number, input.words.size());
                input.words.push_back(edge.degree | (edge.rational ? glsl::edge_is_weighted : 0));
                append_entries(set_.curve(edge), set_.weights(edge), input);
            }
            record.edges_at[static_cast<int>(side)] = edges_.of[number];
            record.flags |= (reversed ? 16U : 0U) << side;
        }
        records.push_back(record);
    }
    points_.clear();
    edges_.clear();
    return records;
}

}  // namespace patchloom::gpu
