#include "support/cages.hpp"

namespace patchloom::test {
namespace {

using Faces = std::vector<std::vector<std::uint32_t>>;

Faces faces_of(const Cage& cage) {
    Faces faces;
    auto next = cage.face_points.begin();
    for (const std::uint32_t size : cage.face_sizes) {
        faces.emplace_back(next, next + size);
        next += size;
    }
    return faces;
}

Cage with_faces(Cage cage, const Faces& faces) {
    cage.face_sizes.clear();
    cage.face_points.clear();
    for (const std::vector<std::uint32_t>& face : faces) {
        cage.face_sizes.push_back(static_cast<std::uint32_t>(face.size()));
        cage.face_points.insert(cage.face_points.end(), face.begin(), face.end());
    }
    return cage;
}

void add_stud(Cage& cage, Faces& faces, std::size_t number) {
    const std::vector<std::uint32_t> foot = faces[number];
    const glm::dvec3 first = cage.points[foot[0]];
    const glm::dvec3 far = cage.points[foot[2]];
    const glm::dvec3 up = glm::normalize(glm::cross(cage.points[foot[1]] - first, far - first));
    for (std::uint32_t& point : faces[number]) {
        cage.points.push_back(0.6 * cage.points[point] + 0.2 * (first + far) + 0.5 * up);
        point = static_cast<std::uint32_t>(cage.points.size() - 1);
    }
    for (std::size_t k = 0; k < 4; ++k) {
        faces.push_back({foot[k], foot[(k + 1) % 4], faces[number][(k + 1) % 4], faces[number][k]});
    }
}

}  // namespace

Cage cube_cage() {
    Cage cage;
    for (int k = 0; k < 8; ++k) {
        cage.points.push_back(2.0 * glm::dvec3(k & 1, k >> 1 & 1, k >> 2) - 1.0);
    }
    return with_faces(
        cage, {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}});
}

Cage sheet_cage(std::uint32_t size) {
    Cage cage;
    Faces faces;
    for (std::uint32_t k = 0; k < (size + 1) * (size + 1); ++k) {
        cage.points.emplace_back(glm::uvec3(k % (size + 1), k / (size + 1), 0));
        if (k % (size + 1) < size && k / (size + 1) < size) {
            faces.push_back({k, k + 1, k + size + 2, k + size + 1});
        }
    }
    return with_faces(cage, faces);
}

Cage random_cage(SubdivisionScheme scheme, Random& random) {
    const bool is_sheet = random.below(2) == 0;
    Cage cage = is_sheet ? sheet_cage(4) : cube_cage();
    Faces faces = faces_of(cage);
    const auto any_face = [&] { return random.below(static_cast<std::uint32_t>(faces.size())); };
    for (std::uint32_t studs = random.below(3); studs > 0; --studs) {
        add_stud(cage, faces, any_face());
    }
    for (std::size_t k = faces.size(); k-- > 0;) {
        if (scheme == SubdivisionScheme::loop || random.below(12) == 0) {
            faces.push_back({faces[k][0], faces[k][2], faces[k][3]});
            faces[k].pop_back();
        }
    }
    const auto sharpness = [&] {
        return random.below(3) == 0 ? infinitely_sharp : random.between(0, 3.5);
    };
    for (std::uint32_t count = random.below(7); count > 0; --count) {
        const std::vector<std::uint32_t>& face = faces[any_face()];
        cage.creases.push_back({face[0], face[1], sharpness()});
        if (count % 3 == 0) {
            cage.corners.push_back({face[2], sharpness()});
        }
    }
    const double even = sharpness();
    for (std::uint32_t k = 10; k < 14 && is_sheet; ++k) {
        cage.creases.push_back({k, k + 1, even});
    }
    std::ranges::for_each(cage.points, [&](glm::dvec3& point) { point += random.point(0.12); });
    cage.holes.assign(random.below(4) / 3, any_face());
    cage.scheme = scheme;
    cage.boundary = static_cast<BoundaryRule>(random.below(3));
    cage.crease_method = static_cast<CreaseMethod>(random.below(2));
    cage.smooth_triangles = random.below(2) == 0;
    return with_faces(cage, faces);
}

}  // namespace patchloom::test
