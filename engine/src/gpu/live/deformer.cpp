#include "gpu/live/deformer.hpp"

#include <bit>

#include "gpu/live/buffer_update.hpp"
#include "gpu/mesh_writer.hpp"
#include "gpu/tasks.hpp"
#include "patch/deformable_data.hpp"
#include "patch/side_walk.hpp"

namespace patchloom::gpu {
namespace {

using patchloom::detail::DeformableAccess;
using patchloom::detail::DeformableData;

/// The items of the weight pass. `nets_at` is the first word of the block that the passes write to.
std::vector<std::uint32_t> weight_items(const PatchSet& set, std::span<const StoredPatch> stored,
                                        std::uint32_t nets_at, std::uint32_t slots_at) {
    std::vector<std::uint32_t> items;
    const auto add = [&](std::uint32_t indices_at, std::size_t size, std::uint32_t first_index) {
        const auto count = static_cast<std::uint32_t>(size);
        items.insert(items.end(), {indices_at + count - nets_at, count, slots_at + first_index});
    };
    std::vector<bool> is_listed(set.edges().size());
    for (std::size_t i = 0; i < stored.size(); ++i) {
        const Patch& patch = set.patches()[i];
        add(stored[i].net_at, set.net(patch).size(), patch.first_index);
        for (std::uint32_t side = 0; side < side_count; ++side) {
            const Edge& edge = set.edges()[patch.sides[side].edge];
            if (edge.rational && !is_listed[patch.sides[side].edge]) {
                is_listed[patch.sides[side].edge] = true;
                add(stored[i].edges_at[static_cast<int>(side)] + 1, edge.degree + 1,
                    edge.first_index);
            }
        }
    }
    return items;
}

/// Binding 1, and its passes.
struct StencilWords {
    StencilWords(const DeformableData& model, std::span<const StoredPatch> stored,
                 std::uint32_t max_groups) {
        const StencilTable& table = model.stencils;
        const bool is_weighted = !model.weights.empty();
        const std::size_t stages = table.stage_starts.size() - 1;
        const std::size_t pass_words = sizeof(glsl::StencilPass) / sizeof(std::uint32_t);
        words.resize((stages + (is_weighted ? 3 : 1)) * pass_words);

        const std::uint32_t terms_at = append({});
        for (std::size_t k = 0; k < table.rows.slots.size(); ++k) {
            const glm::vec2 weight = split_number(table.rows.weights[k]);
            append(std::array{table.rows.slots[k], std::bit_cast<std::uint32_t>(weight.x),
                              std::bit_cast<std::uint32_t>(weight.y)});
        }
        const ControlPoint origin = split_point(model.rest->origin());
        const std::uint32_t first_slot = is_weighted ? table.rows.input_count : 0;
        const std::uint32_t rows_at = append({});
        for (const std::uint32_t start : table.rows.starts) {
            words.push_back(terms_at + glsl::term_words * start);
        }
        const auto add_pass = [&](std::uint32_t kind, std::size_t count, std::uint32_t items_at) {
            const glsl::StencilPass pass{
                origin.high, origin.low, kind,       static_cast<std::uint32_t>(count),   items_at,
                max_groups,  rows_at,    first_slot, first_slot + table.rows.input_count, 0};
            std::memcpy(&words[item_counts.size() * pass_words], &pass, sizeof(pass));
            item_counts.push_back(pass.item_count);
        };
        if (is_weighted) {
            add_pass(glsl::lifting_pass, model.points.size(), 0);
        }
        const std::uint32_t runs_at = append(table.run_starts);
        for (std::size_t i = 0; i < stages; ++i) {
            add_pass(glsl::stencil_pass, table.stage_starts[i + 1] - table.stage_starts[i],
                     runs_at + table.stage_starts[i]);
        }
        add_pass(glsl::point_pass, model.point_slots.size(), append(model.point_slots));
        if (is_weighted) {
            const std::vector<std::uint32_t> items = weight_items(
                *model.rest, stored, stored.front().net_at, append(model.weight_slots));
            add_pass(glsl::weight_pass, items.size() / 3, append(items));
        }
    }

    /// Returns where they start.
    std::uint32_t append(std::span<const std::uint32_t> more) {
        words.insert(words.end(), more.begin(), more.end());
        return static_cast<std::uint32_t>(words.size() - more.size());
    }

    std::vector<std::uint32_t> words;
    std::vector<std::uint32_t> item_counts;
};

}  // namespace

Deformer::Deformer(Engine& engine, Deformable model, const PrototypeBlock::Packed& packed,
                   std::uint32_t first_step)
    : engine_(engine), model_(std::move(model)), pipeline_(engine.pipeline(Kernel::stencils, {})) {
    const DeformableData& data = DeformableAccess::data(model_);
    const StencilWords made(data, packed.patches, engine.capabilities().max_groups);
    item_counts_ = made.item_counts;

    // Weights lie among the addresses of the points, so all from the first net on is copied.
    block_offset_ = VkDeviceSize{packed.patches.front().net_at} * sizeof(std::uint32_t);
    const std::span<const std::byte> block =
        data.weights.empty() ? std::span<const std::byte>()
                             : std::as_bytes(std::span(packed.words))
                                   .subspan(block_offset_ - VkDeviceSize{first_step} * step_bytes);
    const std::span<const std::byte> words = std::as_bytes(std::span(made.words));
    const VkDeviceSize value_bytes =
        (data.weights.size() + data.stencils.rows.slot_count()) * sizeof(ControlPoint);
    if (const VkDeviceSize most = engine.capabilities().max_binding_bytes;
        std::max<VkDeviceSize>(value_bytes, words.size()) > most) {
        fail(ErrorCode::limit_exceeded,
             "the stencils of {} patches do not fit this device's storage bindings of {} MiB; "
             "share the model out among several, or move it with a Pose",
             packed.patches.size(), most >> 20);
    }
    values_ = Buffer(engine, value_bytes, table_usage, Memory::device);
    words_ = Buffer(engine, words.size(), table_usage, Memory::device);
    points_ = Buffer(engine, std::span(packed.points).size_bytes(), table_usage, Memory::device);
    if (!block.empty()) {
        block_ = Buffer(engine, block.size(), table_usage, Memory::device);
    }
    staging_ = Buffer(engine, words.size() + block.size() + control_points().size,
                      VK_BUFFER_USAGE_TRANSFER_SRC_BIT, Memory::upload);
    std::byte* next = std::ranges::copy(block, std::ranges::copy(words, staging_.mapped()).out).out;
    for (std::size_t i = 0; i < data.points.size(); ++i, next += sizeof(ControlPoint)) {
        const ControlPoint point =
            split_point(data.points[i], data.weights.empty() ? 1 : data.weights[i]);
        std::memcpy(next, &point, sizeof(point));
    }
    set_ = StorageSet(engine.vk(), engine.set_layout(),
                      std::array{values_.range(), words_.range(), points_.range(),
                                 block.empty() ? points_.range() : block_.range()});
}

BufferRange Deformer::control_points() const {
    return {values_.handle(), 0, model_.points().size() * sizeof(ControlPoint)};
}

void Deformer::record_stencils(VkCommandBuffer commands) const {
    VkDeviceSize from = 0;
    for (const Buffer* const buffer : {&words_, &block_}) {
        if (const VkBufferCopy region{from, 0, buffer->size()}; region.size > 0) {
            engine_.vk().vkCmdCopyBuffer(commands, staging_.handle(), buffer->handle(), 1, &region);
        }
        from += buffer->size();
    }
}

void Deformer::record_upload(VkCommandBuffer commands) const {
    record_stencils(commands);
    const VkBufferCopy region{words_.size() + block_.size(), 0, control_points().size};
    engine_.vk().vkCmdCopyBuffer(commands, staging_.handle(), values_.handle(), 1, &region);
}

void Deformer::record_pose(VkCommandBuffer commands, std::uint32_t first,
                           std::span<const glm::dvec3> points,
                           std::span<const double> weights) const {
    if (weights.empty() && !model_.weights().empty()) {
        weights = model_.weights().subspan(first);
    }
    record_update(
        engine_.vk(), commands, control_points(), first, points.size(),
        [&](std::size_t i) { return split_point(points[i], weights.empty() ? 1 : weights[i]); });
}

void Deformer::record(VkCommandBuffer commands, const BufferRange& points,
                      std::span<const VkBuffer> tables) const {
    const DeviceApi& vk = engine_.vk();
    for (std::uint32_t pass = 0; pass < item_counts_.size(); ++pass) {
        prepare_kernel(engine_, commands, set_, pipeline_, pass);
        const glm::uvec3 groups =
            range_of(0, item_counts_[pass], engine_.capabilities().max_groups).groups;
        vk.vkCmdDispatch(commands, groups.x, groups.y, groups.z);
        vk.barrier(commands, use::compute, use::compute | use::transfer);
    }
    const VkBufferCopy all_points{0, points.offset, points_.size()};
    vk.vkCmdCopyBuffer(commands, points_.handle(), points.buffer, 1, &all_points);
    const VkBufferCopy nets{0, block_offset_, block_.size()};
    for (std::size_t i = 0; i < tables.size() && nets.size > 0; ++i) {
        vk.vkCmdCopyBuffer(commands, block_.handle(), tables[i], 1, &nets);
    }
}

}  // namespace patchloom::gpu
