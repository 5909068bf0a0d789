#include "gpu/live/prototype_block.hpp"

#include <algorithm>
#include <numeric>

#include "core/failure.hpp"
#include "gpu/live/seams.hpp"
#include "gpu/tasks.hpp"
#include "patch/assembly.hpp"
#include "patch/edge_users.hpp"
#include "spline/extent.hpp"

namespace patchloom::gpu {
namespace {

constexpr std::uint32_t words_per_step = step_bytes / sizeof(std::uint32_t);

// Each side visits all the others, within a software driver's limit on loops.
constexpr std::uint32_t most_sides_on_an_edge = 256;

/// For each side, the next on its edge. A pole's sides keep their own rates.
std::vector<std::uint32_t> link_sides(const PatchSet& set) {
    const EdgeUsers users(set);
    std::vector<std::uint32_t> links(side_count * set.patches().size());
    for (std::uint32_t edge = 0; edge < set.edges().size(); ++edge) {
        const auto sides = users.of(edge);
        const std::size_t step = set.edges()[edge].collapsed ? 0 : 1;
        if (step * sides.size() > most_sides_on_an_edge) {
            fail(ErrorCode::limit_exceeded,
                 "{} patches share one edge; the limit for a live surface is {}", sides.size(),
                 most_sides_on_an_edge);
        }
        for (std::size_t i = 0; i < sides.size(); ++i) {
            const PatchSide next = sides[(i + step) % sides.size()];
            links[side_count * sides[i].patch + sides[i].side] =
                side_count * next.patch + next.side;
        }
    }
    return links;
}

/// Halves them across their longest extent, at a whole number of clusters.
void sort_into_clusters(std::span<std::uint32_t> patches, std::span<const glm::dvec3> centres) {
    const std::uint32_t clusters =
        divide_up(static_cast<std::uint32_t>(patches.size()), glsl::cluster_size);
    if (clusters < 2) {
        return;
    }
    Extent extent;
    std::ranges::for_each(patches, [&](std::uint32_t patch) { extent.add(centres[patch]); });
    const glm::dvec3 size = extent.max - extent.min;
    const int axis = std::ranges::max(std::array{0, 1, 2}, {}, [&](int k) { return size[k]; });
    const std::uint32_t half = clusters / 2 * glsl::cluster_size;
    std::ranges::nth_element(patches, patches.begin() + half, {},
                             [&](std::uint32_t patch) { return centres[patch][axis]; });
    sort_into_clusters(patches.first(half), centres);
    sort_into_clusters(patches.subspan(half), centres);
}

std::vector<std::uint32_t> rank_patches(const LiveModel& model, PatchOrder order) {
    const PatchSet& set = model.set();
    std::vector<std::uint32_t> patches(set.patches().size());
    std::iota(patches.begin(), patches.end(), 0);
    if (order == PatchOrder::by_place) {
        std::vector<glm::dvec3> centres;
        for (const std::uint32_t number : patches) {
            const auto net = set.net(set.patches()[number]);
            const cells::Cell* const cell = model.cell(number);
            centres.push_back(cell != nullptr
                                  ? cell->bounds.box.centre()
                                  : (set.points()[net.front()] + set.points()[net.back()]) / 2.0);
        }
        sort_into_clusters(patches, centres);
    }
    std::vector<std::uint32_t> ranks(patches.size());
    for (std::uint32_t rank = 0; rank < patches.size(); ++rank) {
        ranks[patches[rank]] = rank;
    }
    return ranks;
}

/// Whether each weight is its row's times its column's, as normal_cone.glsl needs.
bool has_separable_weights(const PatchSet& set, const Patch& patch) {
    const auto weights = set.weights(patch);
    const std::size_t row = patch.degree_u + 1;
    for (std::size_t k = 0; k < weights.size(); ++k) {
        const double product = weights[k % row] * weights[k - k % row];
        if (std::abs(weights[k] * weights[0] - product) > 1e-7 * product) {
            return false;
        }
    }
    return true;
}

std::uint32_t flags_of(const cells::Cell& cell) {
    const bool fans_out = cell.corners[2] == cell.corners[3] && cell.sides[0].pcurve != nullptr;
    return glsl::patch_is_cell | glsl::cell_bin << glsl::patch_bin_shift |
           (fans_out || cell.form != cells::CellForm::general ? glsl::patch_is_fan : 0) |
           (cell.form == cells::CellForm::lens ? glsl::patch_is_lens : 0);
}

}  // namespace

PrototypeBlock::PrototypeBlock(const LiveModel& model, PatchOrder order, const glm::dvec2& wave,
                               bool weights_may_change)
    : model_(model),
      wave_(wave),
      weights_may_change_(weights_may_change),
      cells_(model),
      ranks_(rank_patches(model, order)),
      next_sides_(link_sides(model.set())) {
    const PatchSet& set = model.set();
    const Patch* last = nullptr;
    for (const Patch& patch : set.patches()) {
        if (last == nullptr || last->first_index != patch.first_index || !set.texture().empty()) {
            words_ += set.net(patch).size() + set.weights(patch).size();
        }
        last = &patch;
    }
    for (const Edge& edge : set.edges()) {
        words_ += 1 + set.curve(edge).size() + set.weights(edge).size();
    }
    // Seams start on a pair of words, and cells and texture coordinates on a quad.
    words_ += (3 + 8) * set.texture().size();
    words_ += is_displaced() ? 1 + list_seams(set, ranks_, 0).size() : 0;
    words_ += cells_.quad_count() > 0 ? 3 + 4 * cells_.quad_count() : 0;
}

/// The sides that are open, or that lie between two faces.
std::uint32_t PrototypeBlock::outline_of(std::uint32_t patch) const {
    const PatchSet& set = model_.set();
    std::uint32_t sides = 0;
    for (std::uint32_t side = 0; side < side_count; ++side) {
        const std::uint32_t number = set.patches()[patch].sides[side].edge;
        const Edge& edge = set.edges()[number];
        const Patch& other = set.patches()[next_sides_[side_count * patch + side] / side_count];
        const bool is_outline =
            model_.cell(patch) != nullptr
                ? model_.cells().edges[number].is_outline
                : !edge.collapsed &&
                      (edge.uses != 2 || other.domain.face != set.patches()[patch].domain.face);
        sides |= is_outline ? 1U << side : 0;
    }
    return sides;
}

std::uint32_t PrototypeBlock::table_steps() const {
    const auto patches = static_cast<std::uint32_t>(ranks_.size());
    return 1 + divide_up(patches, glsl::cluster_size) + glsl::steps_per_patch * patches;
}

std::uint64_t PrototypeBlock::steps() const {
    return table_steps() + (words_ + words_per_step - 1) / words_per_step;
}

PrototypeBlock::Packed PrototypeBlock::pack(std::uint32_t first_step,
                                            std::uint32_t first_point) const {
    const PatchSet& set = model_.set();
    const auto patch_count = static_cast<std::uint32_t>(ranks_.size());
    const std::uint32_t clusters = divide_up(patch_count, glsl::cluster_size);
    const std::uint32_t first_word = words_per_step * first_step;
    std::vector<std::uint32_t> addresses(patch_count);
    std::ranges::transform(ranks_, addresses.begin(), [&](std::uint32_t rank) {
        return first_step + 1 + clusters + glsl::steps_per_patch * rank;
    });

    BatchInput input;
    input.words.assign(std::size_t{words_per_step} * table_steps(), 0);
    TopologyPacker packer(set);
    packer.pack_every_point(input, first_point);
    std::vector<StoredPatch> patches = packer.pack(input, 0, model_.ids());
    const std::uint32_t seams_at = first_word + 2 * input.append<glm::uvec2>({});
    if (is_displaced()) {
        input.append<std::uint32_t>(list_seams(set, addresses, seams_at));
    }
    const std::uint32_t first_quad = input.append<glm::uvec4>({});
    input.words.resize(words_per_step * steps());
    cells_.write(
        addresses,
        std::span(input.words).subspan(std::min(4 * std::size_t{first_quad}, input.words.size())));

    const bool is_closed = std::ranges::all_of(
        set.edges(), [](const Edge& edge) { return edge.collapsed || edge.uses % 2 == 0; });
    for (std::uint32_t i = 0; i < patch_count; ++i) {
        StoredPatch& patch = patches[i];
        patch.net_at += first_word;
        patch.edges_at += first_word;
        patch.flags |= outline_of(i) << glsl::patch_outline_shift;
        StoredBounds found{};
        const std::uint32_t own_seams = seams_at + glsl::seam_words * i;
        if (const cells::Cell* const cell = model_.cell(i)) {
            patch.flags = (patch.flags & ~(15U << glsl::patch_bin_shift)) | flags_of(*cell) |
                          std::uint32_t{collapsed_sides(model_.given(),
                                                        model_.given().patches()[cell->patch])}
                              << glsl::patch_net_poles_shift;
            found = stored_bounds(cell->bounds, set.origin(), wave_, is_closed && !is_displaced());
            found.links.cell_at = first_word / 4 + first_quad + cells_.place_of(*cell);
            if (is_displaced()) {
                std::memcpy(&input.words[own_seams - first_word + glsl::seam_speeds], &found.speeds,
                            sizeof(found.speeds));
            }
        } else if (is_closed && !is_displaced() && !weights_may_change_ &&
                   has_separable_weights(set, set.patches()[i])) {
            patch.flags |= glsl::patch_may_face_away;
        }
        glsl::StoredLinks& links = found.links;
        links.seams_at = own_seams;
        links.number = model_.given_patch(i);
        for (std::uint32_t side = 0; side < side_count; ++side) {
            const std::uint32_t next = next_sides_[side_count * i + side];
            links.next_sides[static_cast<int>(side)] =
                side_count * addresses[next / side_count] + next % side_count;
        }
        std::uint32_t* const place = &input.words[words_per_step * (addresses[i] - first_step)];
        std::memcpy(place, &patch, step_bytes);
        std::memcpy(place + words_per_step, &found.bounds, step_bytes);
        std::memcpy(place + 2 * words_per_step, &links, step_bytes);
    }
    return {{first_step, clusters, patch_count},
            std::move(input.points),
            std::move(input.words),
            std::move(patches)};
}

void list_as_stale(const glsl::Prototype& prototype, std::vector<glsl::StaleCluster>& list) {
    list.resize(std::max<std::size_t>(list.size(), 1));
    const std::uint32_t first_patch_at = prototype.bounds_at + 1 + prototype.cluster_count;
    for (std::uint32_t cluster = 0; cluster < prototype.cluster_count; ++cluster) {
        const std::uint32_t before = glsl::cluster_size * cluster;
        list.push_back({prototype.bounds_at + 1 + cluster,
                        first_patch_at + glsl::steps_per_patch * before,
                        std::min(prototype.patch_count - before, glsl::cluster_size),
                        cluster == 0 ? prototype.cluster_count : 0});
    }
    list.front().patch_count = static_cast<std::uint32_t>(list.size() - 1);
}

}  // namespace patchloom::gpu
