// A triangle after a bilinear map is a patch of the same degree each way. DeRose, Goldman, Hagen
// and Mann, "Functional composition algorithms via blossoming", 1993.
#include "patchloom/model/triangle.hpp"

#include <array>

#include <glm/mat3x3.hpp>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "spline/bezier.hpp"

namespace patchloom {
namespace {

/// One step of de Casteljau's algorithm: one argument of the blossom.
BezierCurve blossom_step(const BezierCurve& net, std::size_t degree, const glm::dvec3& place) {
    BezierCurve lower;
    for (std::size_t row = 0, i = 0; row < degree; ++row) {
        for (std::size_t k = 0; k <= row; ++k, ++i) {
            lower.push_back(place.x * net[i] + place.y * net[i + row + 1] +
                            place.z * net[i + row + 2]);
        }
    }
    return lower;
}

double choose(std::size_t n, std::size_t k) {
    double ways = 1;
    for (std::size_t i = 0; i < k; ++i) {
        ways = ways * static_cast<double>(n - i) / static_cast<double>(i + 1);
    }
    return ways;
}

/// The quad's corners are barycentric, at (u,v) = (1,1), (1,0), (0,1) and (0,0).
struct QuadComposer {
    /// Gives the blossom `left` more arguments, from this corner on, in every way.
    void add(BezierCurve net, std::size_t corner, std::size_t left) {
        for (uses[corner] = 0;; ++uses[corner], --left) {
            if (corner < 3) {
                add(net, corner + 1, left);
            } else if (left == 0) {
                const std::size_t i = uses[0] + uses[1];
                const std::size_t j = uses[0] + uses[2];
                points[j * (degree + 1) + i] +=
                    choose(i, uses[0]) * choose(degree - i, uses[2]) / choose(degree, j) * net[0];
            }
            if (left == 0) {
                return;
            }
            net = blossom_step(net, left, corners[corner]);
        }
    }

    std::size_t degree;
    std::array<glm::dvec3, 4> corners;
    BezierCurve points = BezierCurve((degree + 1) * (degree + 1), Homogeneous(0));
    std::array<std::size_t, 4> uses{};
};

void append_quads(const BezierTriangle& triangle, const std::string& name, std::uint32_t& face,
                  std::vector<BezierPatch>& patches) {
    check_degree(triangle.degree, name);
    const std::size_t wanted = std::size_t{triangle.degree + 1} * (triangle.degree + 2) / 2;
    if (triangle.points.size() != wanted) {
        fail(ErrorCode::invalid_input, "{} has {} control points, but its degree needs {}", name,
             triangle.points.size(), wanted);
    }
    check_points(triangle.points, name);
    check_weights(triangle.weights, wanted, name);
    const glm::dvec3& anchor = triangle.points[0];
    const BezierCurve net = homogeneous_of({triangle.points, triangle.weights}, anchor);
    const glm::dmat3 corner(1);
    for (int k = 0; k < 3; ++k) {
        QuadComposer quad{triangle.degree,
                          {glm::dvec3(1.0 / 3), (corner[k] + corner[(k + 1) % 3]) / 2.0,
                           (corner[k] + corner[(k + 2) % 3]) / 2.0, corner[k]}};
        quad.add(net, 0, triangle.degree);
        Bezier points = bezier_of(quad.points, anchor);
        patches.push_back({triangle.degree,
                           triangle.degree,
                           std::move(points.points),
                           {face++},
                           std::move(points.weights)});
    }
}

}  // namespace

Result<PatchSet> triangle_patches(std::span<const BezierTriangle> triangles,
                                  std::span<const BezierPatch> neighbours,
                                  const JoinOptions& options) {
    return guarded<PatchSet>([&] {
        check_model_size(neighbours.size() + 3 * triangles.size(), 0);
        std::vector<BezierPatch> patches(neighbours.begin(), neighbours.end());
        std::uint32_t face = 0;
        for (const BezierPatch& patch : neighbours) {
            face = std::max(face, patch.domain.face + 1);
        }
        for (std::size_t i = 0; i < triangles.size(); ++i) {
            append_quads(triangles[i], fmt::format("triangle {}", i + 1), face, patches);
        }
        return PatchSet::create(patches, options);
    });
}

}  // namespace patchloom
