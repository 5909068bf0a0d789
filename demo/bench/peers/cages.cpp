#include "bench/peers/cages.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "bench/peak_memory.hpp"
#include "bench/peers/opensubdiv_cage.hpp"
#include "core/parallel.hpp"
#include "mesh/hausdorff.hpp"
#include "patchloom/cpu/tessellate.hpp"
#include "support/must.hpp"

namespace patchloom::demo {
namespace {

using Quad = std::array<std::uint32_t, 4>;

void add_quad(Cage& cage, const Quad& quad) {
    cage.face_sizes.push_back(4);
    cage.face_points.insert(cage.face_points.end(), quad.begin(), quad.end());
}

void add_stud(Cage& cage, const Quad& foot, double height) {
    Quad top{};
    for (std::size_t k = 0; k < 4; ++k) {
        top[k] = static_cast<std::uint32_t>(cage.points.size());
        cage.points.push_back((1 + height) * cage.points[foot[k]]);
    }
    add_quad(cage, top);
    for (std::size_t k = 0; k < 4; ++k) {
        add_quad(cage, {foot[k], foot[(k + 1) % 4], top[(k + 1) % 4], top[k]});
    }
}

double error_of(const Mesh& mesh, std::span<const glm::dvec3> limit_points) {
    const TriangleTree tree(mesh.positions, mesh.triangles);
    double most = 0;
    std::uint32_t nearest = 0;
    for (const glm::dvec3& point : limit_points) {
        most = std::max(most, tree.distance(point - mesh.origin, most, nearest));
    }
    return most;
}

}  // namespace

Cage studded_ball(std::uint32_t faces) {
    const int side = static_cast<int>(std::lround(std::sqrt(faces / 6.24)));
    Cage cage;
    std::map<std::array<int, 3>, std::uint32_t> numbers;
    const auto point_at = [&](int face, int i, int j) {
        std::array<int, 3> step = face < 3 ? std::array{side, i, j} : std::array{0, j, i};
        std::rotate(step.begin(), step.begin() + face % 3, step.end());
        const auto [found, is_new] = numbers.try_emplace(step, cage.points.size());
        if (is_new) {
            const glm::dvec3 p = glm::normalize(glm::dvec3(step[0], step[1], step[2]) - side / 2.0);
            cage.points.push_back(
                p * (1 + 0.1 * std::sin(9 * p.x) * std::sin(7 * p.y) + 0.05 * std::cos(13 * p.z)));
        }
        return found->second;
    };
    for (int k = 0; k < 6 * side * side; ++k) {
        const int face = k / (side * side);
        const int i = k % side;
        const int j = k / side % side;
        const Quad quad{point_at(face, i, j), point_at(face, i + 1, j),
                        point_at(face, i + 1, j + 1), point_at(face, i, j + 1)};
        if (i % 10 == 4 && j % 10 == 4) {
            add_stud(cage, quad, 1.0 / side);
        } else {
            add_quad(cage, quad);
        }
    }
    return cage;
}

void compare_subdivision(const Cage& cage, int level, int rounds) {
    // An odd count falls between the vertices of every power of two.
    const std::vector<glm::dvec3> limit_points = opensubdiv_limit_points(cage, 13);
    const std::array names{"OpenSubdiv Bfr", "OpenSubdiv patch table",
                           "OpenSubdiv uniform refinement", "Patchloom `cpu`"};
    double tolerance = 0;
    const auto make = [&](std::size_t k) {
        return k < 3 ? opensubdiv_mesh(cage, static_cast<OpenSubdivRoute>(k), level)
                     : must(cpu::tessellate(must(subdivision_patches(cage, {tolerance})),
                                            {.tolerance = tolerance}));
    };
    std::vector<std::string> rows;
    std::vector<Trial> trials;
    for (std::size_t k = 0; k < names.size(); ++k) {
        Mesh mesh;
        const std::optional<std::size_t> peak = peak_bytes_during([&] { mesh = make(k); });
        const double error = error_of(mesh, limit_points);
        if (k == 3 && error > tolerance) {
            throw Stopped(
                {.message = "our mesh is beyond the tolerance from OpenSubdiv's surface"});
        }
        tolerance = k == 0 ? error : k < 3 ? std::min(tolerance, error) : tolerance;
        rows.push_back(fmt::format("{} | {:.2e} | {:.1f}", mesh.triangles.size(), error,
                                   static_cast<double>(peak.value_or(0)) / (1 << 20)));
        trials.push_back({[&make, k] { make(k); }});
    }
    const std::vector<double> seconds = median_seconds(trials, rounds);
    const double fastest = std::min({seconds[0], seconds[1], seconds[2]});
    fmt::print(
        "{} faces, {} threads; `cpu` uses {}.\n\n| | cage to mesh, ms | × fastest peer | triangles "
        "| error | peak MiB |\n|---|--:|--:|--:|--:|--:|\n",
        cage.face_sizes.size(), thread_count(0), cpu::instruction_set());
    for (std::size_t k = 0; k < names.size(); ++k) {
        fmt::print("| {} | {:.1f} | {:.2f} | {} |\n", names[k], 1e3 * seconds[k],
                   fastest / seconds[k], rows[k]);
    }
}

void compare_moved_cages(const Cage& cage, int level, int rounds) {
    Cage moved = cage;
    std::ranges::for_each(moved.points, [](glm::dvec3& p) { p.x += 0.1 * std::sin(2 * p.z); });
    const std::vector<glm::vec3> floats(moved.points.begin(), moved.points.end());
    const std::vector<glm::dvec3> limit_points = opensubdiv_limit_points(moved, 13);
    const std::array names{"OpenSubdiv Bfr", "OpenSubdiv patch table", "OpenSubdiv stencil table",
                           "Patchloom `cpu`"};
    double tolerance = HUGE_VAL;
    std::array<Mesh, names.size()> meshes;
    std::vector<std::string> rows;
    std::vector<Trial> trials;
    for (std::size_t k = 0; k < names.size(); ++k) {
        Mesh& mesh = meshes[k];
        const auto prepare = [&] {
            if (k < 3) {
                mesh = opensubdiv_mesh(cage, OpenSubdivRoute::bfr, level);
                const CageMover move = opensubdiv_mover(cage, static_cast<MovingRoute>(k), level);
                trials.push_back({[&, move] { move(floats, mesh); }});
            } else {
                const auto pose =
                    std::make_shared<Pose>(must(deformable_subdivision(cage, {tolerance})));
                must(pose->move(moved.points));
                mesh = must(cpu::tessellate(pose->patches(), {.tolerance = tolerance}));
                trials.push_back({[&, pose] {
                    must(pose->move(moved.points));
                    must(cpu::update_vertices(pose->patches(), mesh));
                }});
            }
            trials.back().timed();
        };
        double seconds = 0;
        const auto peak = peak_bytes_during([&] { seconds = seconds_taken(prepare); });
        const double error = error_of(mesh, limit_points);
        if (k == 3 && error > tolerance) {
            throw Stopped(
                {.message = "our pose is beyond the tolerance from OpenSubdiv's surface"});
        }
        tolerance = k < 3 ? std::min(tolerance, error) : tolerance;
        rows.push_back(fmt::format("{} | {:.2e} | {:.0f} | {:.1f}", mesh.positions.size(), error,
                                   1e3 * seconds,
                                   static_cast<double>(peak.value_or(0)) / (1 << 20)));
    }
    const std::vector<double> seconds = median_seconds(trials, rounds);
    const double fastest = std::min({seconds[0], seconds[1], seconds[2]});
    fmt::print(
        "\n| | points to vertices, ms | × fastest peer | vertices | error | set-up, ms | peak MiB "
        "|\n|---|--:|--:|--:|--:|--:|--:|\n");
    for (std::size_t k = 0; k < names.size(); ++k) {
        fmt::print("| {} | {:.1f} | {:.2f} | {} |\n", names[k], 1e3 * seconds[k],
                   fastest / seconds[k], rows[k]);
    }
}

}  // namespace patchloom::demo
