#include "gpu/batch_input.hpp"

#include <algorithm>
#include <cstring>

namespace patchloom::gpu {
namespace {

constexpr std::uint32_t unplaced = ~0U;
constexpr std::uint32_t words_per_record = sizeof(PatchRecord) / sizeof(std::uint32_t);
constexpr std::uint32_t words_per_side = 2;

ControlPoint split(const glm::dvec3& point) {
    const glm::vec3 high(point);
    return {{high, 0}, {point - glm::dvec3(high), 0}};
}

std::size_t class_of(const Patch& patch) {
    return static_cast<std::size_t>(degree_class(patch.degree_u, patch.degree_v));
}

std::size_t class_of(const Edge& edge) {
    return static_cast<std::size_t>(degree_class(edge.degree, edge.degree));
}

/// The most that a patch adds to any one buffer.
std::uint64_t bytes_needed(const PatchSet& set, const Plan& plan, const MeshPatch& part) {
    const Patch& patch = set.patches()[part.patch];
    std::uint64_t points = set.net(patch).size();
    for (const Side& side : patch.sides) {
        // An edge of lower degree than the side brings points of its own.
        points += set.edges()[side.edge].degree - 1;
    }
    // A vertex takes more than its triangles or its doubts do, and a point more than its words.
    const std::uint64_t vertex_bytes = 2 * sizeof(glm::vec3) + (plan.uvs ? sizeof(glm::vec2) : 0);
    return std::max(part.vertex_count * vertex_bytes,
                    points * sizeof(ControlPoint) + sizeof(PatchRecord));
}

}  // namespace

std::vector<std::span<const MeshPatch>> split_into_batches(const PatchSet& set, const Plan& plan,
                                                           std::uint64_t max_bytes) {
    std::vector<std::span<const MeshPatch>> batches;
    for (std::span rest(plan.patches); !rest.empty(); rest = rest.subspan(batches.back().size())) {
        std::size_t count = 1;
        for (std::uint64_t bytes = bytes_needed(set, plan, rest[0]); count < rest.size(); ++count) {
            bytes += bytes_needed(set, plan, rest[count]);
            if (bytes > max_bytes) {
                break;
            }
        }
        batches.push_back(rest.first(count));
    }
    return batches;
}

BatchPacker::BatchPacker(const PatchSet& set, const Plan& plan)
    : set_(set), plan_(plan), slots_(set.points().size(), unplaced) {}

void BatchPacker::append_indices(std::span<const std::uint32_t> indices, BatchInput& input) {
    for (const std::uint32_t index : indices) {
        if (slots_[index] == unplaced) {
            slots_[index] = static_cast<std::uint32_t>(input.points.size());
            input.points.push_back(split(set_.points()[index] - plan_.origin));
            placed_.push_back(index);
        }
        input.words.push_back(slots_[index]);
    }
}

BatchInput BatchPacker::pack(std::span<const MeshPatch> parts) {
    BatchInput input;
    for (const MeshPatch& part : parts) {
        const Patch& patch = set_.patches()[part.patch];
        ++input.records[class_of(patch)].count;
        for (const Side& side : patch.sides) {
            ++input.sides[class_of(set_.edges()[side.edge])].count;
        }
    }
    std::array<std::uint32_t, degree_classes.size()> next_record{};
    std::array<std::uint32_t, degree_classes.size()> next_side{};
    std::uint32_t record_count = 0;
    auto word_count = static_cast<std::uint32_t>(parts.size()) * words_per_record;
    for (std::size_t i = 0; i < degree_classes.size(); ++i) {
        next_record[i] = input.records[i].first = record_count;
        next_side[i] = input.sides[i].first = word_count;
        record_count += input.records[i].count;
        word_count += input.sides[i].count * words_per_side;
    }
    input.words.resize(word_count);

    const auto next_word = [&] { return static_cast<std::uint32_t>(input.words.size()); };
    for (const MeshPatch& part : parts) {
        const Patch& patch = set_.patches()[part.patch];
        const PatchRecord record{.domain = {patch.domain.min, patch.domain.max},
                                 .net = next_word(),
                                 .degree_u = patch.degree_u,
                                 .degree_v = patch.degree_v,
                                 .first_vertex = part.first_vertex - parts[0].first_vertex,
                                 .first_triangle = part.first_triangle - parts[0].first_triangle,
                                 .omitted = plan_.omitted[part.patch],
                                 .collapsed_sides = collapsed_sides(set_, patch)};
        std::memcpy(&input.words[std::size_t{next_record[class_of(patch)]++} * words_per_record],
                    &record, sizeof(record));
        append_indices(set_.net(patch), input);

        for (std::uint32_t i = 0; i < side_count; ++i) {
            const Edge& edge = set_.edges()[patch.sides[i].edge];
            std::uint32_t& entry = next_side[class_of(edge)];
            const std::uint32_t first_vertex = record.first_vertex + i * plan_.layout.level;
            input.words[entry++] = 2 * first_vertex + (patch.sides[i].reversed ? 1 : 0);
            input.words[entry++] = next_word();
            input.words.push_back(edge.degree);
            append_indices(set_.curve(edge), input);
        }
    }
    for (const std::uint32_t index : placed_) {
        slots_[index] = unplaced;
    }
    placed_.clear();
    return input;
}

}  // namespace patchloom::gpu
