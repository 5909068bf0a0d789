#include <algorithm>

#include "brep/build.hpp"
#include "cad/boolean/solids.hpp"
#include "cad/surface_samples.hpp"
#include "cad/thicken/wall.hpp"
#include "mesh/winding.hpp"
#include "patch/placing.hpp"
#include "patchloom/core/limits.hpp"
#include "patchloom/cpu/tessellate.hpp"
#include "patchloom/mesh/verdict.hpp"
#include "spline/fitter.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad {
namespace thickening {
namespace {

std::uint32_t face_nearest(const Base& base, const glm::dvec3& point) {
    std::optional<std::uint32_t> nearest;
    double least = std::numeric_limits<double>::infinity();
    for (std::uint32_t face = 0; face < base.shapes.size(); ++face) {
        const boolean::Foot foot = base.shapes[face].foot_of(point);
        if (foot.distance < least && base.shapes[face].within_trims(foot.uv)) {
            least = foot.distance;
            nearest = face;
        }
    }
    if (!nearest) {
        fail(ErrorCode::invalid_input, "there is no face at {} to leave open",
             text_of_place(point));
    }
    return *nearest;
}

/// A warped cap is many splines that run on from each other, so those go together.
void leave_open(Base& base, std::uint32_t first) {
    constexpr double widest_turn = 0.2;  // Radians.
    std::vector<std::uint32_t> waiting{first};
    while (!waiting.empty()) {
        const boolean::FaceShape& shape = base.shapes[waiting.back()];
        base.is_open[waiting.back()] = true;
        waiting.pop_back();
        for_each_coedge(shape.face, [&](const brep::Coedge& own) {
            for (const auto& [face, coedge] : base.uses[own.edge]) {
                const boolean::FaceShape& other = base.shapes[face];
                if (!base.is_open[face] && !shape.map.has_closed_form() &&
                    !other.map.has_closed_form() &&
                    angle_between(shape.at(own.along(0.5)).bearing,
                                  other.at(coedge->along(0.5)).bearing) < widest_turn) {
                    waiting.push_back(face);
                }
            }
        });
    }
}

/// Every point of a true offset is its distance from the base. One that is nearer has run into
/// the offset of some other stretch.
void check_clearance(const Base& base, const PatchSet& made, std::span<const double> distances) {
    constexpr std::size_t sample_count = 20'000;
    brep::Brep walls = base.body;
    for (std::uint32_t face = 0; face < walls.faces.size(); ++face) {
        walls.faces[face].loops.resize(base.is_open[face] ? 0 : walls.faces[face].loops.size());
    }
    std::erase_if(walls.faces, [](const brep::Face& face) { return face.loops.empty(); });
    const double slack = std::max(0.02 * std::ranges::max(distances), 2e-5 * base.size);
    const MeshSolid near(value_or_fail(cpu::tessellate(
        build_patches(std::move(walls), {.heals = false}).set.value(), {.tolerance = slack})));
    const Mesh mesh = value_or_fail(cpu::tessellate(made, {.tolerance = slack}));
    for (const SurfaceSample& sample : samples_on(made, mesh, sample_count)) {
        const double distance = distances[sample.face];
        if (distance > 3 * slack && near.is_near(sample.position, distance - 2.5 * slack)) {
            fail(ErrorCode::invalid_input,
                 "a wall that thick runs into itself at {}, where the surface is too close to "
                 "another part of it",
                 text_of_place(sample.position));
        }
    }
    for (const Defect& defect : value_or_fail(judge(made, mesh)).defects) {
        if (defect.kind != Defect::Kind::beyond_tolerance) {
            fail(ErrorCode::invalid_input, "a wall that thick is no solid at {}",
                 text_of_place(defect.place));
        }
    }
}

Part thickened(const Part& part, const ThickenOptions& options) {
    boolean::Palette palette;
    Base base(boolean::solid_of(part, palette).body);
    if (!(options.thickness >= 100 * limits::min_tolerance * base.size &&
          options.thickness <= 100 * base.size)) {
        fail(ErrorCode::invalid_input,
             "the thickness must be from {:.3g} to {:.3g} for a shape of this size",
             100 * limits::min_tolerance * base.size, 100 * base.size);
    }
    for (const glm::dvec3& point : options.open) {
        leave_open(base, face_nearest(base, point));
    }
    if (std::ranges::count(base.is_open, false) == 0) {
        fail(ErrorCode::invalid_input, "every face is left open, so there is no wall");
    }
    const double outer = options.side == WallSide::inward    ? 0
                         : options.side == WallSide::outward ? options.thickness
                                                             : options.thickness / 2;
    Wall wall = wall_between(base, outer - options.thickness, outer);
    const std::size_t face_count = wall.body.faces.size();
    // Every tolerance sets aside more than a fit's usual error.
    const double error = wall.error > 2 * fit_share * base.size ? wall.error : 0;
    Part made = boolean::part_of(healed(std::move(wall.body), {}), palette, error);
    if (brep::trimmed_faces(*made.patches).size() != face_count) {
        fail(ErrorCode::invalid_input, "a wall that thick leaves a face no width");
    }
    check_clearance(base, *made.patches, wall.distances);
    return made;
}

}  // namespace
}  // namespace thickening

Result<Part> thicken(const Part& surface, const ThickenOptions& options) {
    return guarded<Part>([&] {
        check_parts({{surface}});
        return thickening::thickened(surface, options);
    });
}

}  // namespace patchloom::cad
