#include "support/distance.hpp"

#include <algorithm>
#include <cmath>

#include <glm/common.hpp>
#include <glm/trigonometric.hpp>

#include "mesh/hausdorff.hpp"

namespace patchloom::test {
namespace {

using Corners = std::array<glm::dvec3, 3>;

Corners corners_of(const Mesh& mesh, std::size_t triangle) {
    const glm::uvec3& t = mesh.triangles[triangle];
    return {mesh.origin + glm::dvec3(mesh.positions[t.x]),
            mesh.origin + glm::dvec3(mesh.positions[t.y]),
            mesh.origin + glm::dvec3(mesh.positions[t.z])};
}

double distance_to_triangle(const glm::dvec3& point, const Corners& corner) {
    const glm::dvec3 normal = glm::cross(corner[1] - corner[0], corner[2] - corner[0]);
    bool inside = normal != glm::dvec3(0);
    double nearest = HUGE_VAL;
    for (std::size_t i = 0; i < 3; ++i) {
        const glm::dvec3 side = corner[(i + 1) % 3] - corner[i];
        const glm::dvec3 offset = point - corner[i];
        inside &= glm::dot(glm::cross(side, offset), normal) >= 0;
        const double t =
            std::clamp(glm::dot(offset, side) / std::max(glm::dot(side, side), 1e-300), 0.0, 1.0);
        nearest = std::min(nearest, glm::length(offset - t * side));
    }
    return inside ? std::abs(glm::dot(point - corner[0], glm::normalize(normal))) : nearest;
}

/// Looks outward from one triangle, since those near it in the list are mostly near it in space.
double distance_to_mesh(const glm::dvec3& point, const Mesh& mesh, std::size_t start,
                        double enough) {
    const std::size_t count = mesh.triangles.size();
    double nearest = HUGE_VAL;
    for (std::size_t step = 0; step < count && nearest > enough; ++step) {
        const std::size_t offset = step % 2 == 0 ? step / 2 : count - 1 - step / 2;
        nearest = std::min(nearest,
                           distance_to_triangle(point, corners_of(mesh, (start + offset) % count)));
    }
    return nearest;
}

/// A pattern search, which needs no derivatives and so survives singular points.
double descend(const glm::dvec3& point, const PatchSet& set, const Patch& patch, glm::dvec2 uv,
               double step, double enough) {
    double nearest = glm::distance(point, surface_point(set, patch, uv));
    for (int move = 0; move < 20000 && nearest > enough && step > 1e-9; ++move) {
        const glm::dvec2 from = uv;
        for (const glm::dvec2 way :
             {glm::dvec2(1, 0), {-1, 0}, {0, 1}, {0, -1}, {1, 1}, {-1, -1}, {1, -1}, {-1, 1}}) {
            const glm::dvec2 next = glm::clamp(from + step * way, 0.0, 1.0);
            if (const double distance = glm::distance(point, surface_point(set, patch, next));
                distance < nearest) {
                nearest = distance;
                uv = next;
            }
        }
        step *= uv == from ? 0.5 : 1.5;
    }
    return nearest;
}

double distance_to_surface(const glm::dvec3& point, const PatchSet& set, const Patch& own,
                           glm::dvec2 uv, double enough) {
    double nearest = descend(point, set, own, uv, 1e-3, enough);
    for (const Patch& patch : set.patches()) {
        for (int start = 0; start < 25 && nearest > enough; ++start) {
            nearest = std::min(
                nearest, descend(point, set, patch,
                                 glm::dvec2(glm::ivec2(start % 5, start / 5)) / 4.0, 0.1, enough));
        }
    }
    return nearest;
}

}  // namespace

glm::dvec4 weighted_point(const PatchSet& set, const Patch& patch, glm::dvec2 uv) {
    using Line = std::array<glm::dvec4, limits::max_degree + 1>;
    const auto blend = [](Line& line, std::size_t degree, double t) {
        for (; degree > 0; --degree) {
            for (std::size_t i = 0; i < degree; ++i) {
                line[i] = (1 - t) * line[i] + t * line[i + 1];
            }
        }
        return line[0];
    };
    Line column;
    for (std::size_t j = 0, place = 0; j <= patch.degree_v; ++j) {
        Line row;
        for (std::size_t i = 0; i <= patch.degree_u; ++i, ++place) {
            row[i] = (patch.rational ? set.weights(patch)[place] : 1) *
                     glm::dvec4(set.points()[set.net(patch)[place]], 1);
        }
        column[j] = blend(row, patch.degree_u, uv.x);
    }
    return blend(column, patch.degree_v, uv.y);
}

glm::dvec3 surface_point(const PatchSet& set, const Patch& patch, glm::dvec2 uv) {
    const glm::dvec4 point = weighted_point(set, patch, uv);
    return glm::dvec3(point) / point.w;
}

double distance_between(const PatchSet& set, const Mesh& mesh, double enough,
                        const std::function<double(const glm::dvec3&)>& weight) {
    constexpr std::array<glm::dvec3, 10> samples{{{1, 1, 0},
                                                  {0, 1, 1},
                                                  {1, 0, 1},
                                                  {1, 1, 1},
                                                  {3, 1, 0},
                                                  {0, 3, 1},
                                                  {1, 0, 3},
                                                  {1, 3, 0},
                                                  {0, 1, 3},
                                                  {3, 0, 1}}};
    double worst = 0;
    for (const MeshPatch& part : mesh.patches) {
        const Patch& patch = set.patches()[part.patch];
        for (std::size_t triangle = part.first_triangle;
             triangle < part.first_triangle + part.triangle_count; ++triangle) {
            const Corners corner = corners_of(mesh, triangle);
            for (const glm::dvec3& sample : samples) {
                glm::dvec3 flat(0);
                glm::dvec2 uv(0);
                for (int i = 0; i < 3; ++i) {
                    const double share = sample[i] / (sample.x + sample.y + sample.z);
                    flat += share * corner[i];
                    uv += share * glm::dvec2(mesh.uvs.at(mesh.triangles[triangle][i]));
                }
                uv = glm::clamp((uv - patch.domain.min) / (patch.domain.max - patch.domain.min),
                                0.0, 1.0);
                const glm::dvec3 curved = surface_point(set, patch, uv);
                const double scale = weight ? weight(curved) : 1;
                const double bar = std::max(enough, worst) / scale;
                const double apart = glm::distance(flat, curved);
                worst = std::max(
                    worst,
                    scale * (apart <= bar
                                 ? apart
                                 : std::max(distance_to_mesh(curved, mesh, triangle, bar),
                                            distance_to_surface(flat, set, patch, uv, bar))));
            }
        }
    }
    return worst;
}

double farthest_vertex(const Mesh& from, const Mesh& to) {
    const TriangleTree tree(to.positions, to.triangles);
    double most = 0;
    std::uint32_t nearest = 0;
    for (std::size_t corner = 0; corner < 3 * from.triangles.size(); ++corner) {
        const glm::vec3& point =
            from.positions[from.triangles[corner / 3][static_cast<int>(corner % 3)]];
        most = std::max(
            most, tree.distance(glm::dvec3(point) + (from.origin - to.origin), most, nearest));
    }
    return most;
}

double widest_turn(const Mesh& mesh) {
    float chord = 0;
    for (const glm::uvec3& t : mesh.triangles) {
        for (int i = 0; i < 3; ++i) {
            chord =
                std::max(chord, glm::distance(mesh.normals[t[i]], mesh.normals[t[(i + 1) % 3]]));
        }
    }
    return glm::degrees(2 * std::asin(std::min(chord / 2.0, 1.0)));
}

}  // namespace patchloom::test
