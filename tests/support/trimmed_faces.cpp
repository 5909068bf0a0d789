#include "support/trimmed_faces.hpp"

namespace patchloom::test {

NurbsSurface plate() {
    const NurbsAxis axis{1, {0, 0, 0.3, 0.5, 1, 1}};
    NurbsSurface surface{axis, axis};
    for (const double y : {0.0, 0.3, 0.5, 1.0}) {
        for (const double x : {0.0, 0.3, 0.5, 1.0}) {
            surface.points.emplace_back(x, y, 0);
        }
    }
    return surface;
}

NurbsSurface tube() {
    return revolved_surface({1, {0, 0, 1, 1}}, {{1, 0, 1}, {1, 1, 1}});
}

Trim round_trim(const glm::dvec2& centre, double radius) {
    return {ok(circle({centre, 0}, {0, 0, 1}, radius))};
}

std::vector<Trim> polygon_trims(const std::vector<glm::dvec2>& corners, bool closed) {
    std::vector<Trim> trims;
    for (std::size_t i = 0; i + (closed ? 0 : 1) < corners.size(); ++i) {
        trims.push_back(
            {ok(polyline(Points{{corners[i], 0}, {corners[(i + 1) % corners.size()], 0}}))});
    }
    return trims;
}

std::vector<TrimmedFace> bored_block(double misfit) {
    const NurbsAxis line{1, {-2, -2, 2, 2}};
    std::vector<TrimmedFace> faces{{.surface = tube(), .reversed = true}};
    for (const double z : {0, 1}) {
        faces.push_back({{line, line, {{-2, -2, z}, {2, -2, z}, {-2, 2, z}, {2, 2, z}}},
                         {round_trim({0, 0}, 1 + misfit)},
                         true,
                         z == 0});
    }
    for (glm::dvec2 a(2, 2); faces.size() < 7; a = {-a.y, a.x}) {
        faces.push_back({{line, line, {{a, 0}, {-a.y, a.x, 0}, {a, 1}, {-a.y, a.x, 1}}}});
    }
    return faces;
}

PatchSet patched_globe() {
    const Trim rim = round_trim({1.1, 1.2}, 0.5);
    return ok(trimmed_patches(std::vector<TrimmedFace>{{globe(), {rim}, true}, {globe(), {rim}}}));
}

}  // namespace patchloom::test
