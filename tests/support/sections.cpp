#include "support/sections.hpp"

#include <glm/trigonometric.hpp>

namespace patchloom::test {

Points polygon(std::size_t count, double radius, double z, double degrees) {
    return sampled(count, [&](double turn) {
        const double angle = glm::radians(degrees + 360 * turn);
        return glm::dvec3(radius * std::cos(angle), radius * std::sin(angle), z);
    });
}

Points outline_at(const std::vector<glm::dvec2>& points, double z) {
    Points raised(points.size());
    std::ranges::transform(points, raised.begin(),
                           [&](const glm::dvec2& point) { return glm::dvec3(point, z); });
    return raised;
}

Sections shuffled(Sections sections, Random& random) {
    const glm::dvec3 x = glm::normalize(random.point(1));
    const glm::dvec3 y = glm::normalize(glm::cross(x, random.point(1)));
    const glm::dmat3 turn(x, y, glm::cross(x, y));
    const glm::dvec3 shift = random.point(20);
    const auto relist = [&](Points& loop) {
        std::rotate(loop.begin(),
                    loop.begin() + random.below(static_cast<std::uint32_t>(loop.size())),
                    loop.end());
        if (random.below(2) == 0) {
            std::ranges::reverse(loop);
        }
        std::ranges::for_each(loop, [&](glm::dvec3& point) { point = turn * point + shift; });
    };
    for (Section& section : sections) {
        relist(section.points);
        std::ranges::for_each(section.holes, relist);
        for (Points& hole : section.holes) {
            if (random.below(2) == 0) {
                std::swap(hole, section.points);
            }
        }
    }
    return sections;
}

Mesh checked_loft(const Sections& sections, const LoftOptions& options, double share) {
    const Result<PatchSet> lofted = loft(sections, options);
    const PatchSet set = ok(lofted);
    CHECK((lofted.warnings().empty() ? "" : lofted.warnings()[0]) == "");
    Mesh mesh = ok(tessellate(set, {.tolerance = share * set.bounds().diagonal()}));
    check_mesh(set, mesh);
    return mesh;
}

double solid_volume(const Sections& sections, LoftOptions options) {
    options.solid = true;
    const MeshReport report = ok(inspect(checked_loft(sections, options)));
    CHECK(report.closed());
    return report.volume;
}

void check_volume(const Result<PatchSet>& solid, double volume) {
    const PatchSet set = ok(solid);
    CHECK(solid.warnings().empty());
    const double tolerance = 5e-5 * set.bounds().diagonal();
    const MeshReport report = check_mesh(set, ok(tessellate(set, {.tolerance = tolerance})));
    CHECK(report.closed());
    CHECK(std::abs(report.volume - volume) <= tolerance * report.area);
}

bool has_corner_at(const PatchSet& set, const glm::dvec3& point) {
    return std::ranges::any_of(set.edges(), [&](const Edge& edge) {
        return std::min(glm::distance(set.points()[set.curve(edge).front()], point),
                        glm::distance(set.points()[set.curve(edge).back()], point)) < 1e-9;
    });
}

std::vector<PatchSet> lofted_solids() {
    Points wavy = polygon(14, 1, 2);
    std::ranges::for_each(wavy, [](glm::dvec3& point) { point.z += 0.4 * point.x * point.y; });
    const std::vector<Sections> models{
        {{ell(0)}, {polygon(9, 1, 1)}, {wavy}},
        {{polygon(4, 2, 0), "", {polygon(10, 0.7, 0)}},
         {polygon(12, 1.5, 1), "", {polygon(3, 0.8, 1)}}},
        {{{{0, 0, -1}}}, {.curves = {ok(circle({}, {0, 0, 1}, 1))}}, {{{-1, 0, 2}, {1, 0, 2}}}}};
    std::vector<PatchSet> solids(models.size(), set_of({flat_square()}));
    std::ranges::transform(models, solids.begin(), [](const Sections& sections) {
        return ok(loft(sections, {.solid = true}));
    });
    const Section disc{.curves = {ok(circle({}, {0, 0, 1}, 0.3))}};
    solids.push_back(ok(sweep({&disc, 1}, ok(polyline(Points{{0, 0, 0}, {0, 0, 2}, {1, 1, 3}})),
                              {.twist = 40, .solid = true})));
    return solids;
}

}  // namespace patchloom::test
