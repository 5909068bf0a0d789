#include "support/checks.hpp"

#include <algorithm>

namespace patchloom::test {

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

    const auto open = std::count_if(set.edges().begin(), set.edges().end(), [](const Edge& edge) {
        return edge.uses == 1 && !edge.collapsed;
    });
    const MeshReport report = ok(inspect(mesh));
    CHECK(report.open_edges == static_cast<std::size_t>(open) * mesh.level);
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
