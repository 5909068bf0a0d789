#include "gpu/live/live_model.hpp"

#include <algorithm>

#include "core/failure.hpp"
#include "gpu/batch_input.hpp"
#include "mesh/trim/cut_plan.hpp"
#include "patch/assembly.hpp"
#include "patch/brep.hpp"
#include "spline/extent.hpp"

namespace patchloom::gpu {

std::vector<std::uint32_t> live_ids(const PatchSet& set, std::span<const std::uint32_t> materials) {
    std::vector<std::uint32_t> ids = patch_ids(set, materials);
    if (set.is_trimmed()) {
        for (const brep::Face& face : brep::brep_of(set)->faces) {
            std::fill_n(ids.begin() + face.first_patch + 1, face.patch_count - 1,
                        ids[face.first_patch]);
        }
    }
    return ids;
}

LiveModel::LiveModel(const PatchSet& given, std::span<const std::uint32_t> materials,
                     unsigned threads)
    : given_(given),
      ids_(patch_ids(given, materials)),
      first_cell_(static_cast<std::uint32_t>(ids_.size())) {
    if (!given.is_trimmed()) {
        return;
    }
    cells_ = cells::cut_into_cells(given, threads);
    const std::span<const brep::Face> faces = brep::trimmed_faces(given);
    std::vector<bool> is_cut(ids_.size());
    for (const brep::Face& face : faces) {
        std::fill_n(is_cut.begin() + face.first_patch, face.patch_count, true);
    }
    for (std::uint32_t patch = 0; patch < is_cut.size(); ++patch) {
        if (!is_cut[patch]) {
            sources_.push_back(patch);
        }
    }
    first_cell_ = static_cast<std::uint32_t>(sources_.size());
    for (const cells::Cell& cell : cells_.cells) {
        sources_.push_back(faces[cell.face].first_patch);
    }
    if (sources_.empty()) {
        fail(ErrorCode::invalid_input, "{}",
             cells_.lost_faces.empty() ? "the trims leave no surface"
                                       : "could not mesh " + lost_faces("").front());
    }
    const std::vector<std::uint32_t> own = std::exchange(ids_, {});
    std::ranges::transform(sources_, std::back_inserter(ids_),
                           [&](std::uint32_t source) { return own[source]; });
    join_cells();
}

void LiveModel::join_cells() {
    const patchloom::detail::PatchSetData& from = patchloom::detail::PatchSetAccess::data(given_);
    patchloom::detail::PatchSetData data{
        from.points, from.indices, from.weights, {}, {}, from.bounds, {}};
    data.points.insert(data.points.end(), cells_.points.begin(), cells_.points.end());
    const auto first_point = static_cast<std::uint32_t>(from.points.size());
    data.edges.reserve(cells_.edges.size());
    for (const cells::CellEdge& edge : cells_.edges) {
        data.edges.push_back({static_cast<std::uint32_t>(data.indices.size()), 1, 0,
                              edge.kind == cells::CellEdge::Kind::point});
        data.indices.insert(data.indices.end(),
                            {first_point + edge.ends[0], first_point + edge.ends[1]});
    }
    data.weights.resize(from.weights.empty() ? 0 : data.indices.size(), 1);

    std::vector<std::uint32_t> new_edges(from.edges.size(), ~0U);
    data.patches.reserve(sources_.size());
    for (std::uint32_t i = 0; i < sources_.size(); ++i) {
        const cells::Cell* const own = cell(i);
        Patch& patch =
            data.patches.emplace_back(from.patches[own != nullptr ? own->patch : sources_[i]]);
        if (!from.texture.empty()) {
            data.texture.push_back(from.texture[own != nullptr ? own->patch : sources_[i]]);
        }
        for (std::uint32_t k = 0; k < side_count; ++k) {
            Side& side = patch.sides[k];
            if (own == nullptr && new_edges[side.edge] == ~0U) {
                new_edges[side.edge] = static_cast<std::uint32_t>(data.edges.size());
                data.edges.emplace_back(from.edges[side.edge]).uses = 0;
            }
            side = own != nullptr ? Side{own->sides[k].edge, own->sides[k].reversed}
                                  : Side{new_edges[side.edge], side.reversed};
            ++data.edges[side.edge].uses;
        }
        // Its neighbours count on it, however thin its patch is.
        patch.collapsed = patch.collapsed && own == nullptr;
    }
    with_cells_ = patchloom::detail::PatchSetAccess::wrap(std::move(data));
}

PatchKinds LiveModel::kinds() const {
    const PatchKinds whole(set(), set().patches().first(first_cell_));
    return cells_.cells.empty() ? whole : whole.with(PatchKinds::of_bin(glsl::cell_bin));
}

Box LiveModel::box() const {
    Extent extent;
    for (const Patch& patch : set().patches().first(first_cell_)) {
        std::ranges::for_each(set().net(patch),
                              [&](std::uint32_t point) { extent.add(set().points()[point]); });
    }
    for (const cells::Cell& cell : cells_.cells) {
        extent.add(cell.bounds.box.min);
        extent.add(cell.bounds.box.max);
    }
    return {extent.min, extent.max};
}

std::vector<std::string> LiveModel::lost_faces(const std::string& part) const {
    std::vector<std::string> lost;
    for (const std::uint32_t face : cells_.lost_faces) {
        lost.push_back(cutting::crossing_of(brep::trimmed_faces(given_)[face], part));
    }
    return lost;
}

}  // namespace patchloom::gpu
