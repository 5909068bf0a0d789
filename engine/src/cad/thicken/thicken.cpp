#include <algorithm>

#include "brep/build.hpp"
#include "cad/boolean/solids.hpp"
#include "cad/surface_samples.hpp"
#include "cad/thicken/tips.hpp"
#include "cad/thicken/wall.hpp"
#include "mesh/winding.hpp"
#include "patch/placing.hpp"
#include "patchloom/core/limits.hpp"
#include "patchloom/cpu/tessellate.hpp"
#include "patchloom/mesh/verdict.hpp"
#include "spline/fitter.hpp"

namespace patchloom::cad {
namespace thickening {
namespace {

/// Every point of a true offset is its distance from the base. One that is nearer has run into
/// the offset of some other stretch.
void check_clearance(const Base& base, const PatchSet& made, std::span<const double> distances,
                     double error) {
    constexpr std::size_t sample_count = 20'000;
    brep::Brep walls = base.body;
    for (std::uint32_t face = 0; face < walls.faces.size(); ++face) {
        walls.faces[face].loops.resize(base.roles[face].is_open ? 0
                                                                : walls.faces[face].loops.size());
    }
    std::erase_if(walls.faces, [](const brep::Face& face) { return face.loops.empty(); });
    const double slack =
        std::max({0.02 * std::ranges::max(distances), 2e-5 * base.size, 3 * error});
    const MeshSolid near(value_or_fail(cpu::tessellate(
        build_patches(std::move(walls), {.heals = false}).set.value(), {.tolerance = slack})));
    const Mesh mesh = value_or_fail(cpu::tessellate(made, {.tolerance = slack}));
    for (const SurfaceSample& sample : samples_on(made, mesh, sample_count)) {
        const double distance = distances[sample.face];
        if (distance > 3 * slack && near.is_near(sample.position, distance - 2.5 * slack)) {
            throw Misfit(
                "a wall that thick runs into itself, since two parts of the surface are too close",
                sample.position);
        }
    }
    for (const Defect& defect : value_or_fail(judge(made, mesh)).defects) {
        if (defect.kind != Defect::Kind::beyond_tolerance) {
            throw Misfit("a wall that thick is no solid", defect.place);
        }
    }
}

Part wall_on(const Base& base, const ThickenOptions& options, const boolean::Palette& palette) {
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
    check_clearance(base, *made.patches, wall.distances, error);
    return made;
}

/// The collars are widened until the wall fits, or until its trouble lies elsewhere.
Result<Part> wall_past_tips(const Base& whole, std::span<const std::uint32_t> tips,
                            const ThickenOptions& options, const boolean::Palette& palette) {
    // In thicknesses. Inside a tip of 1 degree, the skin ends 115 of them short of it.
    constexpr double first_radius = 0.25;
    constexpr double last_radius = 200;
    constexpr double growth = 1.4;
    for (double radius = first_radius * options.thickness;; radius *= growth) {
        const Base base = with_collars(whole, tips, radius);
        const Tip& widest = *std::ranges::max_element(base.tips, {}, &Tip::radius);
        try {
            return {
                wall_on(base, options, palette),
                {fmt::format("the surface comes to a point at {}{}, so within {:.2g} of that the "
                             "wall is thicker than asked",
                             text_of_place(base.body.vertices[widest.vertex]),
                             tips.size() > 1 ? fmt::format(" and {} more", tips.size() - 1) : "",
                             widest.radius + options.thickness)}};
        } catch (const Misfit& misfit) {
            const auto is_near = [&](const Tip& tip) {
                return tip.radius == radius &&
                       glm::distance(misfit.place, base.body.vertices[tip.vertex]) <
                           3 * radius + longest_mitre * options.thickness;
            };
            if (radius > last_radius * options.thickness ||
                std::ranges::none_of(base.tips, is_near)) {
                throw;
            }
        }
    }
}

Result<Part> thickened(const Part& part, const ThickenOptions& options) {
    boolean::Palette palette;
    Base base(boolean::solid_of(part, palette).body);
    if (!(options.thickness >= 100 * limits::min_tolerance * base.size &&
          options.thickness <= 100 * base.size)) {
        fail(ErrorCode::invalid_input,
             "the thickness must be from {:.3g} to {:.3g} for a shape of this size",
             100 * limits::min_tolerance * base.size, 100 * base.size);
    }
    for (const glm::dvec3& point : options.open) {
        base.leave_open(point);
    }
    if (std::ranges::all_of(base.roles, &FaceRole::is_open)) {
        fail(ErrorCode::invalid_input, "every face is left open, so there is no wall");
    }
    const std::vector<std::uint32_t> tips = find_tips(base, options.thickness);
    return tips.empty() ? wall_on(base, options, palette)
                        : wall_past_tips(base, tips, options, palette);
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
