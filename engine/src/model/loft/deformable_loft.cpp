#include <algorithm>

#include "core/failure.hpp"
#include "model/loft/shell.hpp"
#include "model/sweep/moving_profile.hpp"
#include "patch/deformable_builder.hpp"
#include "patchloom/model/sweep.hpp"

namespace patchloom {
namespace lofting {
namespace {

void list_points(const Section& section, ListedPoints& listed) {
    if (!section.curves.empty()) {
        fail(ErrorCode::invalid_input, "a deformable model needs sections of points, not curves");
    }
    listed.add(section.points);
    std::ranges::for_each(section.holes, [&](const auto& hole) { listed.add(hole); });
}

/// `points` are those of each section in turn.
std::vector<SectionStencils> stencils_by_place(std::span<const Section> sections,
                                               std::span<const Stencil> points,
                                               const glm::dvec3& anchor) {
    std::vector<SectionStencils> traced(sections.size());
    auto next = points.begin();
    for (std::size_t i = 0; i < sections.size(); ++i) {
        ListedPoints own;
        list_points(sections[i], own);
        for (const glm::dvec3& point : own.points) {
            traced[i].add(point - anchor, *next++);
        }
    }
    return traced;
}

/// For each of the shell's patches.
std::vector<std::vector<Stencil>> nets_of(std::span<const Wall> walls, const Shell& shell,
                                          const Stack& stack, const LoftOptions& options) {
    const std::vector<double> gaps = gaps_between(walls[0], stack, options.closed);
    std::vector<std::vector<Stencil>> nets;
    for (const Wall& wall : walls) {
        std::ranges::move(trace_skin(wall, stack, gaps, options), std::back_inserter(nets));
    }
    for (const std::size_t end : {0, 1}) {
        const std::size_t stop = end == 0 ? shell.first_of_cap[1] : shell.patches.size();
        const auto cap = std::span(shell.patches).first(stop).subspan(shell.first_of_cap[end]);
        if (!cap.empty()) {
            std::ranges::move(trace_cap(walls, end * gaps.size(), cap, stack),
                              std::back_inserter(nets));
        }
    }
    return nets;
}

Result<Deformable> traced_loft(std::span<const Section> sections, const LoftOptions& options,
                               std::span<const Stencil> points, DeformableBuilder& builder) {
    check_options(options, sections.size());
    if (options.method == LoftMethod::monotone || options.start.is_steered() ||
        options.end.is_steered()) {
        fail(ErrorCode::invalid_argument,
             "a loft {} is not linear in its points, so it cannot be deformable",
             options.method == LoftMethod::monotone ? "by the monotone method" : "with a tangent");
    }
    Stack stack = stack_of(sections, options, KeptPoints::all);
    const std::vector<SectionStencils> traced = stencils_by_place(sections, points, stack.anchor);
    std::vector<Wall> walls = finished_walls(stack, options, traced);
    trace_tips(walls[0], stack, traced);

    std::vector<std::string> warnings;
    Shell shell = shell_of(walls, stack, options, warnings);
    const std::vector<std::vector<Stencil>> nets = nets_of(walls, shell, stack, options);
    std::vector<BezierPatch> at_rest;
    for (std::size_t i = 0; i < nets.size(); ++i) {
        if (BezierPatch& patch = shell.patches[i]; !has_no_width(patch, stack.tiny())) {
            builder.add_patch(patch.degree_u, patch.degree_v, nets[i], patch.domain);
            std::ranges::for_each(patch.points, [&](glm::dvec3& point) { point += stack.anchor; });
            at_rest.push_back(std::move(patch));
        }
    }
    builder.is_solid = options.solid;
    Result<Deformable> model = std::move(builder).join_like(std::move(at_rest), {.distance = 0});
    warnings.insert(warnings.end(), model.warnings().begin(), model.warnings().end());
    return {value_or_fail(std::move(model)), std::move(warnings)};
}

}  // namespace
}  // namespace lofting

Result<Deformable> deformable_loft(std::span<const Section> sections, const LoftOptions& options) {
    return guarded<Deformable>([&] {
        ListedPoints listed;
        for (const Section& section : sections) {
            lofting::list_points(section, listed);
        }
        DeformableBuilder builder(listed, {});
        return lofting::traced_loft(sections, options, builder.points(0, listed.points.size()),
                                    builder);
    });
}

Result<Deformable> deformable_extrusion(const Section& profile, const glm::dvec3& vector,
                                        bool solid) {
    return guarded<Deformable>([&] {
        if (!std::isnormal(glm::length(vector))) {
            fail(ErrorCode::invalid_input, "an extrusion needs a vector with some length");
        }
        ListedPoints listed;
        lofting::list_points(profile, listed);
        const std::size_t count = listed.points.size();
        listed.add({&vector, 1});
        DeformableBuilder builder(listed, {});
        std::vector<Stencil> points = builder.points(0, count);
        const Stencil step = builder.points(count, 1).front();
        for (std::size_t i = 0; i < count; ++i) {
            points.push_back(kept(points[i] + step));
        }
        return lofting::traced_loft(
            std::array{profile, sweeping::moved_by(profile, vector)},
            {.method = LoftMethod::ruled, .match = LoftMatch::index, .solid = solid}, points,
            builder);
    });
}

}  // namespace patchloom
