#include "render/model_buffer.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <map>

#include <glm/packing.hpp>

#include "support/must.hpp"

namespace patchloom::demo {
namespace {

struct ModelHeader {
    glm::uvec4 starts;
    glm::vec2 size;
    float line_width;
    std::uint32_t open_edges;
    float low;
    float high;
    std::uint32_t in_pixels;
    std::uint32_t parts_at;
    std::array<glm::vec4, 9> colours{};  ///< The legend's, then the dots'.
};

using Words = std::vector<std::uint32_t>;

std::uint32_t bits_of(double value) {
    return std::bit_cast<std::uint32_t>(static_cast<float>(value));
}

/// Starting on a multiple of four words, which is returned.
std::uint32_t append(Words& words, const Words& more) {
    words.resize((words.size() + 3) / 4 * 4);
    words.insert(words.end(), more.begin(), more.end());
    return static_cast<std::uint32_t>(words.size() - more.size());
}

/// sRGB in the three high bytes, or 0 for the glaze's own.
std::uint32_t colour_word(const Label& label) {
    return label.colour ? std::max(glm::packUnorm4x8(*label.colour) << 8, 1U << 8) : 0;
}

bool has_one_label(const Part& part) {
    return part.labels.empty() || (part.labels.size() == 1 && part.labels[0].first_face == 0);
}

/// For each patch: the first of its face's, and their columns and rows, if a mesh of a trimmed set
/// may name any of them for the whole face. Otherwise it stands alone.
std::vector<glm::uvec3> face_grids(const PatchSet& set) {
    const std::span<const Patch> patches = set.patches();
    std::vector<glm::uvec3> grids;
    for (std::uint32_t first = 0, end = 0; first < patches.size(); first = end) {
        const Domain& start = patches[first].domain;
        std::uint32_t columns = 0;
        for (; end < patches.size() && patches[end].domain.face == start.face; ++end) {
            columns += patches[end].domain.min.y == start.min.y ? 1 : 0;
        }
        const bool is_grid = set.is_trimmed() && (end - first) % columns == 0;
        for (std::uint32_t i = first; i < end; ++i) {
            grids.push_back(is_grid ? glm::uvec3(first, columns, (end - first) / columns)
                                    : glm::uvec3(i, 1, 1));
        }
    }
    return grids;
}

/// Appends each net, as pairs of a point and its weight, and each record and point to their own.
void pack_patches(const Part& part, Words& words, Words& records, Words& points) {
    const PatchSet& set = *part.patches;
    const auto first_point = static_cast<std::uint32_t>(points.size() / 4);
    for (const glm::dvec3& point : set.points()) {
        const glm::dvec3 near = point - set.origin();
        points.insert(points.end(), {bits_of(near.x), bits_of(near.y), bits_of(near.z), 0});
    }
    const std::vector<glm::uvec3> grids = face_grids(set);
    for (const Patch& patch : set.patches()) {
        const glm::uvec3& grid = grids[&patch - set.patches().data()];
        std::uint32_t colour_and_open_sides =
            has_one_label(part) ? 0 : colour_word(part.label_of(patch.domain.face));
        for (std::uint32_t side = 0; side < 4 && !set.is_trimmed(); ++side) {
            const Edge& edge = set.edges()[patch.sides[side].edge];
            colour_and_open_sides |= edge.uses == 1 && !edge.collapsed ? 1U << side : 0;
        }
        const Domain& domain = patch.domain;
        records.insert(records.end(),
                       {static_cast<std::uint32_t>(words.size()), patch.degree_u, patch.degree_v,
                        colour_and_open_sides, bits_of(domain.min.x), bits_of(domain.min.y),
                        bits_of(domain.max.x), bits_of(domain.max.y), grid.x, grid.y, grid.z, 0});
        const auto weights = set.weights(patch);
        for (std::size_t i = 0; i < set.net(patch).size(); ++i) {
            words.insert(words.end(), {first_point + set.net(patch)[i],
                                       bits_of(weights.empty() ? 1 : weights[i] / weights[0])});
        }
    }
}

/// For each part, the rows of its placement, and then its first record and any one colour.
Words pack_parts(const Assembly& model, const glm::dvec3& origin, Words& words, Words& records,
                 Words& points) {
    std::map<std::pair<const PatchSet*, Words>, std::uint32_t> first_records;
    Words parts;
    for (const Part& part : model.parts) {
        Words colours;
        for (std::size_t i = 0; !has_one_label(part) && i < part.labels.size(); ++i) {
            colours.insert(colours.end(), {part.labels[i].first_face, colour_word(part.labels[i])});
        }
        const auto [first, is_new] = first_records.try_emplace(
            {part.patches.get(), std::move(colours)}, records.size() / 12);
        if (is_new) {
            pack_patches(part, words, records, points);
        }
        const glm::mat4x3 placement = placement_from(origin, part);
        for (int k = 0; k < 12; ++k) {
            parts.push_back(bits_of(placement[k % 4][k / 4]));
        }
        parts.insert(parts.end(), {first->second,
                                   has_one_label(part) ? colour_word(part.label_of(0)) : 0, 0, 0});
    }
    return parts;
}

/// Lines are pairs of points. A dot is a point × 4, plus its kind.
std::pair<Words, Words> pack_net(const PatchSet& set, bool is_loft) {
    Words lines;
    Words dots;
    std::vector<bool> seen(set.points().size());
    for (const Patch& patch : set.patches()) {
        const auto net = set.net(patch);
        const std::uint32_t row = patch.degree_u + 1;
        for (std::uint32_t i = 0; i < net.size(); ++i) {
            if (i % row > 0) {
                lines.insert(lines.end(), {net[i - 1], net[i]});
            }
            if (i >= row) {
                lines.insert(lines.end(), {net[i - row], net[i]});
            }
            if (!seen[net[i]]) {
                seen[net[i]] = true;
                dots.push_back(4 * net[i] + (is_loft ? i % row % 2 + 2 * (i / row % 2) : 0));
            }
        }
    }
    return {std::move(lines), std::move(dots)};
}

}  // namespace

ModelBuffer::ModelBuffer(const Vulkan& vulkan, const Assembly& model, const glm::dvec3& origin,
                         bool is_loft)
    : origin_(model.parts[0].patches->origin()) {
    Words words(sizeof(ModelHeader) / sizeof(std::uint32_t));
    Words records;
    Words points;
    const Words parts = pack_parts(model, origin, words, records, points);
    const auto [lines, dots] = model.parts.size() == 1 ? pack_net(*model.parts[0].patches, is_loft)
                                                       : std::pair<Words, Words>();
    parts_at_ = append(words, parts);
    starts_ = {append(words, records), append(words, points), append(words, lines),
               append(words, dots)};
    net_ = {static_cast<std::uint32_t>(lines.size() / 2), static_cast<std::uint32_t>(dots.size())};

    const vk::DeviceSize bytes = words.size() * sizeof(std::uint32_t);
    if (bytes > vulkan.physical.getProperties().limits.maxStorageBufferRange) {
        throw Stopped({ErrorCode::limit_exceeded,
                       "the model is too large for this device to inspect; 'render' can still draw "
                       "it shaded"});
    }
    bound_ = vulkan.buffer(
        bytes, vk::BufferUsageFlagBits::eStorageBuffer | vk::BufferUsageFlagBits::eTransferDst,
        vk::MemoryPropertyFlagBits::eHostVisible | vk::MemoryPropertyFlagBits::eHostCoherent);
    std::memcpy(vulkan.device.mapMemory(*bound_.memory, 0, bytes), words.data(), bytes);
    descriptors_.emplace(vulkan, 0,
                         vk::ShaderStageFlagBits::eVertex | vk::ShaderStageFlagBits::eFragment,
                         vk::DescriptorBufferInfo{*bound_.buffer, 0, bytes});
}

void ModelBuffer::record_points(vk::CommandBuffer commands, std::size_t first,
                                std::span<const glm::dvec3> points) const {
    std::vector<glm::vec4> near(points.size());
    std::transform(points.begin(), points.end(), near.begin(),
                   [&](const glm::dvec3& point) { return glm::vec4(point - origin_, 0); });
    record_update(commands, starts_.y * sizeof(std::uint32_t) + first * sizeof(glm::vec4),
                  std::as_bytes(std::span(near)));
}

void ModelBuffer::record_look(vk::CommandBuffer commands, const Look& look,
                              const std::optional<Legend>& legend, glm::vec2 size,
                              float line_width) const {
    const Legend scale = legend.value_or(Legend{});
    ModelHeader header{starts_,
                       size,
                       line_width,
                       look.open_edges ? 1U : 0U,
                       static_cast<float>(scale.low),
                       static_cast<float>(scale.high),
                       scale.in_pixels ? 1U : 0U,
                       parts_at_};
    auto* next = header.colours.data();
    for (const glm::vec3& colour : scale.colours) {
        *next++ = {colour, 1};
    }
    for (const auto& [r, g, b] : dot_colours) {
        *next++ = {r, g, b, 1};
    }
    record_update(commands, 0, std::as_bytes(std::span(&header, 1)));
}

void ModelBuffer::record_update(vk::CommandBuffer commands, vk::DeviceSize offset,
                                std::span<const std::byte> bytes) const {
    constexpr std::size_t most_at_once = 65536;
    constexpr auto all = vk::PipelineStageFlagBits::eAllCommands;
    const vk::MemoryBarrier everything{
        .srcAccessMask = vk::AccessFlagBits::eMemoryWrite,
        .dstAccessMask = vk::AccessFlagBits::eMemoryRead | vk::AccessFlagBits::eMemoryWrite};
    commands.pipelineBarrier(all, all, {}, everything, {}, {});
    for (std::size_t done = 0; done < bytes.size(); done += most_at_once) {
        commands.updateBuffer(*bound_.buffer, offset + done,
                              std::min(most_at_once, bytes.size() - done), &bytes[done]);
    }
    commands.pipelineBarrier(all, all, {}, everything, {}, {});
}

}  // namespace patchloom::demo
