#include "patchloom/mesh/reference.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <mutex>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "core/failure.hpp"
#include "mesh/host_mesher.hpp"
#include "mesh/plan.hpp"
#include "patch/matrix_form.hpp"

namespace patchloom::reference {
namespace {

/// Calls visit(vertex, point) for each of the part's vertices.
template <class Visit>
void for_each_vertex(const PatchSet& set, const Plan& plan, const MeshPatch& part,
                     const Visit& visit) {
    const PatchLayout& layout = plan.layouts[part.piece];
    const Patch& patch = set.patches()[part.piece];
    const PatchEvaluator surface(set, patch);
    std::uint32_t vertex = 0;
    for (std::uint32_t k = 0; k < side_count; ++k) {
        const EdgeEvaluator edge(set, set.edges()[patch.sides[k].edge]);
        const std::uint32_t rate = layout.sides[k];
        for (std::uint32_t along = 0; along < rate; ++along, ++vertex) {
            const double along_edge = patch.sides[k].reversed ? rate - along : along;
            visit(
                part.first_vertex + vertex,
                SurfacePoint{edge.at(along_edge / rate), surface.normal(layout.parameter(vertex))});
        }
    }
    for (; vertex < layout.vertex_count(); ++vertex) {
        visit(part.first_vertex + vertex, surface.at(layout.parameter(vertex)));
    }
    for (const LooseVertex& loose : plan.extras_of(part.piece).vertices) {
        visit(part.first_vertex + vertex++,
              SurfacePoint{loose.position.value_or(surface.position(loose.uv)),
                           surface.normal(loose.uv)});
    }
}

VertexWriter vertex_writer(const PatchSet& set, std::span<const PatchLayout> /*layouts*/,
                           unsigned /*threads*/) {
    return [&set](Mesh& mesh, std::span<const MeshPatch> parts) {
        for (const MeshPatch& part : parts) {
            for_each_vertex(set, *mesh.plan, part, [&](std::uint32_t vertex, SurfacePoint point) {
                mesh.positions[vertex] = point.position - mesh.origin;
                mesh.normals[vertex] = point.normal;
            });
        }
    };
}

double degrees_between(const glm::dvec3& unit, const glm::dvec3& normal) {
    // From the chord, so that a normal of the wrong length counts as wrong too.
    return glm::degrees(2 * std::asin(std::min(glm::distance(unit, normal), 2.0) / 2));
}

void keep_worst(double& worst, double value) {
    worst = std::isnan(value) ? std::numeric_limits<double>::infinity() : std::max(worst, value);
}

}  // namespace

Result<Mesh> tessellate(const PatchSet& set, const TessellationOptions& options) {
    return tessellate_on_host(vertex_writer, set, options);
}

Status stream(const PatchSet& set, const Mesh& planned, const BatchSink& sink, unsigned threads) {
    return stream_on_host(vertex_writer, set, planned, sink, threads);
}

Status update_vertices(const PatchSet& set, Mesh& mesh, unsigned threads) {
    return update_on_host(vertex_writer, set, mesh, threads);
}

Result<Deviation> measure_deviation(const PatchSet& set, const Mesh& mesh, unsigned threads) {
    return guarded<Deviation>([&] {
        const Planned planned = plan_of(set, mesh);
        Deviation overall;
        std::mutex overall_mutex;
        for_patch_runs(mesh, threads, [&](std::span<const MeshPatch> parts) {
            Deviation worst;
            const auto compare = [&](std::uint32_t vertex, SurfacePoint point) {
                keep_worst(worst.position, glm::distance(point.position - mesh.origin,
                                                         glm::dvec3(mesh.positions[vertex])));
                keep_worst(worst.normal_degrees,
                           degrees_between(point.normal, mesh.normals[vertex]));
            };
            for (const MeshPatch& part : parts) {
                for_each_vertex(planned.pieces.set(), *planned.plan, part, compare);
            }
            const std::scoped_lock lock(overall_mutex);
            keep_worst(overall.position, worst.position);
            keep_worst(overall.normal_degrees, worst.normal_degrees);
        });
        return overall;
    });
}

}  // namespace patchloom::reference
