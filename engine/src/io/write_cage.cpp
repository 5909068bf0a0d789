#include <algorithm>
#include <map>
#include <numeric>

#include "core/file_errors.hpp"
#include "core/paths.hpp"
#include "io/output_file.hpp"
#include "patchloom/io/write.hpp"

namespace patchloom {
namespace {

/// OBJ has no quotes, so what would start a comment or a new line is replaced.
std::string one_line(std::string text) {
    std::ranges::replace_if(
        text, [](unsigned char c) { return c < ' ' || c == 0x7F || c == '#' || c == '\\'; }, '_');
    return text;
}

void write_faces(OutputFile& file, const CageFile& given) {
    const Cage& cage = given.cage;
    std::map<std::pair<double, double>, std::size_t> texture_numbers;
    for (const glm::dvec2& uv : cage.texture_coordinates) {
        if (texture_numbers.try_emplace({uv.x, uv.y}, texture_numbers.size() + 1).second) {
            file.print(FMT_COMPILE("vt {} {}\n"), uv.x, uv.y);
        }
    }
    auto label = given.labels.begin();
    std::size_t corner = 0;
    for (std::size_t face = 0; face < cage.face_sizes.size(); ++face) {
        for (; label != given.labels.end() && label->first_face <= face; ++label) {
            file.put_text(
                fmt::format("o {}\nusemtl {}\n", one_line(label->name), one_line(label->material)));
        }
        file.put_text("f");
        for (const std::size_t end = corner + cage.face_sizes[face]; corner < end; ++corner) {
            file.print(FMT_COMPILE(" {}"), cage.face_points[corner] + 1);
            if (!cage.texture_coordinates.empty()) {
                const glm::dvec2& uv = cage.texture_coordinates[corner];
                file.print(FMT_COMPILE("/{}"), texture_numbers[{uv.x, uv.y}]);
            }
        }
        file.put_text("\n");
    }
}

void write_tags(OutputFile& file, const Cage& cage) {
    for (const Crease& crease : cage.creases) {
        file.print(FMT_COMPILE("t crease 2/1/0 {} {} {}\n"), crease.from, crease.to,
                   crease.sharpness);
    }
    for (const SharpCorner& corner : cage.corners) {
        file.print(FMT_COMPILE("t corner 1/1/0 {} {}\n"), corner.point, corner.sharpness);
    }
    for (const std::uint32_t hole : cage.holes) {
        file.print(FMT_COMPILE("t hole 1/0/0 {}\n"), hole);
    }
    if (cage.boundary != BoundaryRule::edge_only) {
        file.print(FMT_COMPILE("t interpolateboundary 1/0/0 {}\n"),
                   cage.boundary == BoundaryRule::none ? 0 : 1);
    }
    if (cage.crease_method == CreaseMethod::chaikin) {
        file.put_text("t creasemethod 0/0/1 chaikin\n");
    }
    if (cage.smooth_triangles) {
        file.put_text("t smoothtriangles 0/0/1 smooth\n");
    }
}

}  // namespace

Status write_cage(const std::filesystem::path& path, const CageFile& given) {
    return guarded_file<Done>(path, [&] {
        const Cage& cage = given.cage;
        const std::size_t corners =
            std::accumulate(cage.face_sizes.begin(), cage.face_sizes.end(), std::size_t{0});
        if (cage.face_points.size() != corners ||
            (!cage.texture_coordinates.empty() && cage.texture_coordinates.size() != corners)) {
            fail(ErrorCode::invalid_argument,
                 "the cage's faces have {} corners, which its points or texture coordinates do not "
                 "match",
                 corners);
        }
        OutputFile file(path);
        for (const std::string& library : given.used_files) {
            std::error_code unknown;
            const std::filesystem::path from_here = std::filesystem::proximate(
                path_of_text(library), std::filesystem::absolute(path, unknown).parent_path(),
                unknown);
            file.put_text("mtllib " + one_line(portable_text_of_path(from_here)) + "\n");
        }
        for (const glm::dvec3& point : cage.points) {
            file.print(FMT_COMPILE("v {} {} {}\n"), point.x, point.y, point.z);
        }
        write_faces(file, given);
        write_tags(file, cage);
        file.commit();
        return Done{};
    });
}

}  // namespace patchloom
