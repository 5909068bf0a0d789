#pragma once

#include <numbers>

#include "support/scratch_folder.hpp"
#include "support/sections.hpp"

namespace patchloom::test {

inline constexpr double pi = std::numbers::pi;
using cad::Operation;

inline Assembly alone(const Result<PatchSet>& set, const glm::dmat4& placement = glm::dmat4(1)) {
    return {{{std::make_shared<const PatchSet>(ok(set)), placement}}};
}

inline Assembly combined(Operation operation, const std::vector<Assembly>& operands) {
    const Result<Part> result = cad::combine(operation, operands);
    CHECK(result.warnings().empty());
    return {{ok(result)}};
}

inline double volume_of(const Assembly& model, double tolerance = 2e-4) {
    const MeshReport report = ok(inspect(
        ok(merged(ok(tessellate_parts(model, {.tolerance = tolerance}, cpu::tessellate))))));
    CHECK(report.closed());
    CHECK(report.zero_area_triangles + report.bad_vertices + report.non_manifold_edges == 0);
    return report.volume;
}

inline auto near(double value) {
    return doctest::Approx(value).epsilon(1e-3).scale(0);
}

inline Result<Assembly> from_step(const std::string& text) {
    const ScratchFolder folder;
    return read_model(folder.write("é part.STP", text));
}

inline Assembly through_step(const Assembly& model) {
    return ok(from_step(ok(cad::step_text(model))));
}

/// It has this volume, both as it is and after it has been through STEP.
inline void check_solid(const Assembly& model, double volume) {
    CHECK(volume_of(model, 5e-4) == near(volume));
    CHECK(volume_of(through_step(model), 5e-4) == near(volume));
}

inline const Assembly cube = alone(solids::box({0, 0, 0}, {2, 2, 2}));
inline const Assembly orb = alone(solids::sphere({0, 0, 0}, 1));

}  // namespace patchloom::test
