// The profiles are set apart along the way that they move, and a loft's own steps match them.
#include "model/sweep/moving_profile.hpp"

#include <algorithm>
#include <utility>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "model/loft/cap.hpp"
#include "model/loft/walls.hpp"
#include "spline/vectors.hpp"

namespace patchloom::sweeping {
namespace {

/// On the axis of a revolve it does not move. Where counts were made to agree it has no width.
bool leaves_no_area(const BezierPatch& patch) {
    const std::size_t order = patch.degree_u + 1;
    bool has_width = false;
    bool moves = false;
    for (std::size_t i = 0; i < patch.points.size(); ++i) {
        const auto differs = [&](std::size_t other) {
            return glm::distance(patch.points[i], patch.points[other]) >
                   1e-14 * glm::length(patch.points[i]);
        };
        has_width |= differs(i - i % order);
        moves |= differs(i % order);
    }
    return !has_width || !moves;
}

BezierPatch patch_of(const FittedPiece& piece, std::size_t first, std::size_t order) {
    BezierPatch patch{static_cast<std::uint32_t>(order - 1),
                      static_cast<std::uint32_t>(piece.rows.size() - 1)};
    for (const BezierCurve& row : piece.rows) {
        for (const Homogeneous& point : std::span(row).subspan(first, order)) {
            patch.points.push_back(projected(point));
            patch.weights.push_back(point.w);
        }
    }
    if (!weights_differ(patch.weights)) {
        patch.weights.clear();
    }
    return patch;
}

}  // namespace

Extent extent_of(const Section& section) {
    Extent extent;
    const auto add = [&](const auto& thing) { extent.add(thing); };
    std::ranges::for_each(section.points, add);
    std::ranges::for_each(section.curves, add);
    for (const std::vector<glm::dvec3>& hole : section.holes) {
        std::ranges::for_each(hole, add);
    }
    return extent;
}

Section transformed(Section section, const glm::dmat4& matrix) {
    const auto move = [&](glm::dvec3& point) { point = matrix * glm::dvec4(point, 1); };
    std::ranges::for_each(section.points, move);
    for (std::vector<glm::dvec3>& hole : section.holes) {
        std::ranges::for_each(hole, move);
    }
    for (Curve& curve : section.curves) {
        curve = curve.transformed(matrix);
    }
    return section;
}

Section moved_by(Section section, const glm::dvec3& step) {
    glm::dmat4 matrix(1);
    matrix[3] = {step, 1};
    return transformed(std::move(section), matrix);
}

MovingProfile::MovingProfile(std::span<const Section> profiles, const glm::dvec3& travel,
                             bool solid, bool has_caps)
    : has_caps_(has_caps) {
    double size = 0;
    for (const Section& profile : profiles) {
        size = std::max(size, extent_of(profile).size());
    }
    if (!std::isnormal(size)) {
        fail(ErrorCode::invalid_input, "a profile needs at least two different points, all finite");
    }
    const std::size_t rows = std::max<std::size_t>(profiles.size(), 2);
    const glm::dvec3 step = travel * (size / static_cast<double>(rows - 1));
    std::vector<Section> sections;
    for (std::size_t i = 0; i < rows; ++i) {
        sections.push_back(moved_by(profiles[i % profiles.size()], static_cast<double>(i) * step));
    }
    const LoftOptions options{
        .match = profiles.size() == 1 ? LoftMatch::index : LoftMatch::automatic, .solid = solid};
    lofting::Stack stack = lofting::stack_of(sections, options);
    walls_ = lofting::walls_through(stack, options);
    std::vector<std::size_t> capped;
    for (const std::size_t end : {std::size_t{0}, rows - 1}) {
        if (stack.is_tip(end) && stack.outlines[end][0].kind == lofting::Outline::Kind::line) {
            fail(ErrorCode::invalid_input, "profile {} is a line, but the others are loops",
                 stack.names[end]);
        }
        if (has_caps && !stack.is_tip(end)) {
            capped.push_back(end);
        }
    }
    lofting::prepare_for_caps(walls_, capped);
    for (lofting::Wall& wall : walls_) {
        for (lofting::Strip& strip : wall.strips) {
            for (std::size_t i = 0; i < strip.points.size(); ++i) {
                const std::size_t row = i / strip.order;
                strip.points[i] = lifted(
                    projected(strip.points[i]) + (stack.anchor - static_cast<double>(row) * step),
                    strip.points[i].w);
            }
        }
    }
}

BezierCurve MovingProfile::row(std::size_t profile) const {
    BezierCurve points;
    for (const lofting::Wall& wall : walls_) {
        for (const lofting::Strip& strip : wall.strips) {
            points.insert(points.end(), strip.row(profile).begin(), strip.row(profile).end());
        }
    }
    return points;
}

double MovingProfile::least_along(const BezierCurve& row, const glm::dvec3& way) const {
    double least = std::numeric_limits<double>::infinity();
    auto next = row.begin();
    for (const lofting::Wall& wall : walls_) {
        for (const lofting::Strip& strip : wall.strips) {
            const auto first = std::exchange(next, next + static_cast<std::ptrdiff_t>(strip.order));
            const BezierCurve span(first, next);
            const int steps = strip.order == 2 ? 1 : 8;
            for (int step = 0; step <= steps; ++step) {
                least = std::min(
                    least,
                    glm::dot(evaluate(span, static_cast<double>(step) / steps).position, way));
            }
        }
    }
    return least;
}

std::vector<BezierPatch> MovingProfile::surface(std::span<const FittedPiece> pieces,
                                                std::vector<std::string>& warnings) const {
    std::vector<BezierPatch> patches;
    std::size_t start = 0;
    for (std::uint32_t face = 0; face < walls_.size(); ++face) {
        const std::vector<lofting::Strip>& strips = walls_[face].strips;
        const std::vector<double> shares = walls_[face].shares();
        check_model_size(patches.size() + pieces.size() * strips.size(), 0);
        std::size_t first = start;
        for (const FittedPiece& piece : pieces) {
            first = start;
            for (std::size_t i = 0; i < strips.size(); first += strips[i++].order) {
                BezierPatch patch = patch_of(piece, first, strips[i].order);
                patch.domain = {face, {shares[i], piece.from}, {shares[i + 1], piece.to}};
                if (!leaves_no_area(patch)) {
                    patches.push_back(std::move(patch));
                }
            }
        }
        start = first;
    }
    if (has_caps_) {
        add_caps(pieces.front().rows.front(), pieces.back().rows.back(), patches, warnings);
    }
    return patches;
}

void MovingProfile::add_caps(const BezierCurve& first, const BezierCurve& last,
                             std::vector<BezierPatch>& patches,
                             std::vector<std::string>& warnings) const {
    std::vector<lofting::Wall> ends = walls_;
    std::size_t next = 0;
    for (lofting::Wall& wall : ends) {
        for (lofting::Strip& strip : wall.strips) {
            strip = {strip.order, 2};
            std::copy_n(&first[next], strip.order, strip.row(0).begin());
            std::copy_n(&last[next], strip.order, strip.row(1).begin());
            next += strip.order;
        }
    }
    auto face = static_cast<std::uint32_t>(walls_.size());
    const auto area = [&](std::size_t row) { return glm::length(ends[0].area(row)); };
    for (const std::size_t row : {0, 1}) {
        if (area(row) > 1e-16 * area(1 - row)) {
            for (BezierPatch& patch :
                 lofting::cap(ends, row, row == 0 ? "start" : "end", warnings)) {
                patches.emplace_back(std::move(patch)).domain.face = face++;
            }
        }
    }
}

Result<PatchSet> joined_with(std::span<const BezierPatch> patches, double reach,
                             std::vector<std::string> warnings) {
    Result<PatchSet> set = PatchSet::create(patches, {.distance = reach});
    warnings.insert(warnings.end(), set.warnings().begin(), set.warnings().end());
    return {value_or_fail(std::move(set)), std::move(warnings)};
}

}  // namespace patchloom::sweeping
