#include "mesh/verdict/shells.hpp"

#include "core/disjoint_sets.hpp"
#include "patch/assembly.hpp"
#include "patch/brep.hpp"

namespace patchloom::judging {
namespace {

/// Calls visit(edge, patch) for each side on an edge that is more than a point. The trims' edges
/// are numbered on from the set's, and a trimmed face's first patch stands for it.
template <class Visit>
void for_each_use(const PatchSet& set, std::span<const brep::Face> faces, const Visit& visit) {
    std::vector<bool> is_trimmed(set.patches().size());
    for (const brep::Face& face : faces) {
        std::fill_n(is_trimmed.begin() + face.first_patch, face.patch_count, true);
        for (const brep::Loop& loop : face.loops) {
            for (const brep::Coedge& coedge : loop) {
                if (!brep::brep_of(set)->edges[coedge.edge].is_point) {
                    visit(set.edges().size() + coedge.edge, face.first_patch);
                }
            }
        }
    }
    for (std::uint32_t i = 0; i < is_trimmed.size(); ++i) {
        for (const Side& side : set.patches()[i].sides) {
            if (!is_trimmed[i] && !set.edges()[side.edge].collapsed) {
                visit(side.edge, i);
            }
        }
    }
}

}  // namespace

Shells::Shells(const PatchSet& set) : of_patch(set.patches().size()) {
    struct Uses {
        std::uint32_t count = 0;
        std::uint32_t last_patch = 0;
    };
    const brep::Brep* const body = brep::brep_of(set);
    const auto faces = brep::trimmed_faces(set);
    std::vector<Uses> edges(set.edges().size() + (body != nullptr ? body->edges.size() : 0));
    DisjointSets linked(of_patch.size());
    for (const brep::Face& face : faces) {
        for (std::uint32_t i = 1; i < face.patch_count; ++i) {
            linked.join(face.first_patch, face.first_patch + i);
        }
    }
    for_each_use(set, faces, [&](std::size_t edge, std::uint32_t patch) {
        linked.join(patch, edges[edge].count++ > 0 ? edges[edge].last_patch : patch);
        edges[edge].last_patch = patch;
    });
    std::uint32_t count = 0;
    for (std::uint32_t i = 0; i < of_patch.size(); ++i) {
        of_patch[i] = linked.find(i) == i ? count++ : of_patch[linked.find(i)];
    }
    should_be_closed.assign(count, true);
    for (const Uses& edge : edges) {
        if (edge.count % 2 == 1 && !detail::PatchSetAccess::data(set).is_solid) {
            should_be_closed[of_patch[edge.last_patch]] = false;
        }
    }
}

}  // namespace patchloom::judging
