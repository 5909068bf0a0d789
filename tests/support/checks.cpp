#include "support/checks.hpp"

#include "mesh/plan.hpp"

namespace patchloom::test {
namespace {

std::size_t segments_on_open_edges(const PatchSet& whole, const Mesh& mesh) {
    const Planned planned = plan_of(whole, mesh);
    const PatchSet& set = planned.pieces.set();
    std::size_t count = 0;
    for (const MeshPatch& part : mesh.patches) {
        for (std::uint32_t side = 0; side < side_count; ++side) {
            const Edge& edge = set.edges()[set.patches()[part.piece].sides[side].edge];
            count +=
                edge.uses == 1 && !edge.collapsed ? mesh.plan->layouts[part.piece].sides[side] : 0;
        }
    }
    return count;
}

}  // namespace

void check_error(const Error& error, ErrorCode code, std::string_view words, std::size_t line) {
    INFO(error.describe());
    CHECK(error.code == code);
    CHECK(contains(error.message, words));
    CHECK(error.line == line);
}

MeshReport check_mesh(const PatchSet& set, const Mesh& mesh, bool may_fold) {
    const reference::Deviation deviation = ok(reference::measure_deviation(set, mesh));
    CHECK(deviation.position <= 1e-6 * set.bounds().diagonal());
    CHECK(deviation.normal_degrees <= 0.05);

    const MeshReport report = ok(inspect(mesh));
    if (set.is_trimmed()) {
        CHECK((report.open_edges == 0) == (ok(count_edges(set)).open == 0));
    } else {
        CHECK(report.open_edges == segments_on_open_edges(set, mesh));
    }
    CHECK(report.misoriented_edges == 0);
    CHECK(report.non_manifold_edges == 0);
    CHECK(report.zero_area_triangles == 0);
    CHECK(report.bad_vertices == 0);
    if (!may_fold) {
        CHECK(report.triangles_against_normals == 0);
    }
    return report;
}

void check_same(const Mesh& a, const Mesh& b) {
    CHECK(a.origin == b.origin);
    CHECK((a.positions == b.positions));
    CHECK((a.normals == b.normals));
    CHECK((a.uvs == b.uvs));
    CHECK((a.triangles == b.triangles));
}

}  // namespace patchloom::test
