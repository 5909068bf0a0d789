#include "io/scene/subdivision_type.hpp"

#include <algorithm>

#include "patchloom/io/read.hpp"

namespace patchloom::scenes {
namespace {

std::uint32_t as_number_below(const Value& value, std::size_t count, std::string_view thing) {
    if (as_count(value) >= count) {
        fail_at(value.line, "there is no {} {}: they count from 0, and there are {}", thing,
                as_count(value), count);
    }
    return as_count(value);
}

Cage listed_cage(const Fields& fields, Builder& builder, SubdivisionScheme scheme) {
    Cage cage{.points = builder.points(fields["points"]), .scheme = scheme};
    for (const Value& face : as_list(fields["faces"])) {
        cage.face_sizes.push_back(static_cast<std::uint32_t>(as_list(face).size()));
        for (const Value& point : face.items) {
            cage.face_points.push_back(as_number_below(point, cage.points.size(), "point"));
        }
    }
    return cage;
}

/// Calls add(points, sharpness) for each in the list of that key.
template <class Add>
void read_sharp_things(const Fields& fields, std::string_view key, const Cage& cage,
                       const Add& add) {
    for (const Value& item :
         fields.find(key) != nullptr ? as_list(fields[key]) : std::span<const Value>()) {
        const Fields own(item, {"points", "sharpness"});
        const std::vector<std::uint32_t> points = each_of(own["points"], [&](const Value& point) {
            return as_number_below(point, cage.points.size(), "point");
        });
        if (points.size() < (key == "creases" ? 2 : 1)) {
            fail_at(item.line, "a crease needs two points or more, and a corner one or more");
        }
        add(points, own.number("sharpness", infinitely_sharp));
    }
}

}  // namespace

Parts make_subdivision(const Fields& fields, Builder& builder) {
    const auto scheme = fields.choice<SubdivisionScheme>("scheme", {"catmull_clark", "loop"});
    CageFile given;
    if (fields.has_first_of("points", "file") && fields.has_first_of("faces", "file")) {
        given.cage = listed_cage(fields, builder, scheme);
    } else {
        static_cast<void>(fields.has_first_of("file", "faces"));
        const std::filesystem::path path = builder.path(fields["file"]);
        given = builder.take(read_cage(path, scheme), path);
        builder.note_used(given.used_files);
    }
    Cage& cage = given.cage;
    read_sharp_things(fields, "creases", cage,
                      [&](std::span<const std::uint32_t> points, double sharpness) {
                          for (std::size_t i = 1; i < points.size(); ++i) {
                              cage.creases.push_back({points[i - 1], points[i], sharpness});
                          }
                      });
    read_sharp_things(fields, "corners", cage,
                      [&](std::span<const std::uint32_t> points, double sharpness) {
                          for (const std::uint32_t point : points) {
                              cage.corners.push_back({point, sharpness});
                          }
                      });
    for (const Value& face :
         fields.find("holes") != nullptr ? as_list(fields["holes"]) : std::span<const Value>()) {
        cage.holes.push_back(as_number_below(face, cage.face_sizes.size(), "face"));
    }
    if (fields.find("boundary") != nullptr) {
        cage.boundary =
            fields.choice<BoundaryRule>("boundary", {"none", "edge_only", "edge_and_corner"});
    }
    if (fields.find("crease_method") != nullptr) {
        cage.crease_method = fields.choice<CreaseMethod>("crease_method", {"uniform", "chaikin"});
    }
    // Other shapes may yet scale it, so only a tolerance that is a share can be used.
    Parts parts =
        builder.part_of(subdivision_patches(cage, {.share = builder.reading().subdivision.share}));
    parts[0].labels = std::move(given.labels);
    if (!parts[0].labels.empty() && parts[0].labels[0].first_face > 0) {
        parts[0].labels.insert(parts[0].labels.begin(), Label());
    }
    return parts;
}

}  // namespace patchloom::scenes
