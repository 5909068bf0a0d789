#include "gpu/schedule.hpp"

#include <algorithm>

namespace patchloom::gpu {
namespace {

template <class Thing, class ClassOf>
DegreeClass common_class(std::span<const Thing> things, const ClassOf& class_of) {
    const DegreeClass first = class_of(things.front());
    const bool alike =
        std::ranges::all_of(things, [&](const Thing& thing) { return class_of(thing) == first; });
    return alike ? first : DegreeClass::general;
}

}  // namespace

DegreeClass class_of_patches(const PatchSet& set) {
    return common_class(set.patches(), [](const Patch& patch) {
        return degree_class(patch.degree_u, patch.degree_v);
    });
}

DegreeClass class_of_edges(const PatchSet& set) {
    return common_class(set.edges(),
                        [](const Edge& edge) { return degree_class(edge.degree, edge.degree); });
}

Schedule make_schedule(Engine& engine, Variant edges, std::span<const ClassRanges> classes,
                       bool uvs) {
    const auto pipeline = [&](Kernel kernel, DegreeClass degrees) {
        return engine.pipeline(kernel, {degrees, edges.rational, edges.live});
    };
    Schedule schedule{.limit_normals = pipeline(Kernel::limit_normals, DegreeClass::general)};
    for (const ClassRanges& ranges : classes) {
        schedule.vertices.push_back(
            {pipeline(Kernel::inner_vertices, ranges.degrees), ranges.inner});
        schedule.vertices.push_back({pipeline(Kernel::side_normals, ranges.degrees), ranges.ring});
    }
    schedule.vertices.push_back({pipeline(Kernel::edge_positions, edges.degrees), all_ring_tasks});

    const Variant topology{.live = edges.live};
    schedule.triangles = {{engine.pipeline(Kernel::side_triangles, topology), all_ring_tasks},
                          {engine.pipeline(Kernel::inner_triangles, topology), all_inner_tasks}};
    if (uvs) {
        schedule.uvs = {{engine.pipeline(Kernel::uvs, {}), all_tasks}};
    }
    return schedule;
}

}  // namespace patchloom::gpu
