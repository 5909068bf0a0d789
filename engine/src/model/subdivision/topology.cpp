#include "model/subdivision/topology.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/failure.hpp"
#include "core/size_checks.hpp"

namespace patchloom::subdivision {
namespace {

void check_point_number(const Cage& cage, std::uint32_t point, const char* owner) {
    if (point >= cage.points.size()) {
        fail(ErrorCode::invalid_input, "{} names point {}, but the cage has {}, counted from 0",
             owner, point, cage.points.size());
    }
}

float checked_sharpness(double sharpness) {
    if (!(sharpness >= 0)) {
        fail(ErrorCode::invalid_input, "a sharpness is {}; it must be 0 or more", sharpness);
    }
    return static_cast<float>(std::min(sharpness, infinitely_sharp));
}

void check_cage(const Cage& cage) {
    check_model_size(cage.face_sizes.size(), cage.face_points.size());
    check_points(cage.points, "the cage");
    const std::uint64_t listed =
        std::accumulate(cage.face_sizes.begin(), cage.face_sizes.end(), std::uint64_t{0});
    if (listed != cage.face_points.size()) {
        fail(ErrorCode::invalid_input,
             "the cage's faces have {} corners in all, but {} points are listed for them", listed,
             cage.face_points.size());
    }
    if (!cage.texture_coordinates.empty() &&
        (cage.texture_coordinates.size() != listed ||
         !std::ranges::all_of(cage.texture_coordinates, [](const glm::dvec2& uv) {
             return std::abs(uv.x) + std::abs(uv.y) < 1e30;
         }))) {
        fail(ErrorCode::invalid_input,
             "the cage needs finite texture coordinates for each of its faces' {} corners, or none",
             listed);
    }
    for (const std::uint32_t point : cage.face_points) {
        check_point_number(cage, point, "a face");
    }
    for (std::size_t face = 0; face < cage.face_sizes.size(); ++face) {
        const std::uint32_t size = cage.face_sizes[face];
        if (size < 3 || (cage.scheme == SubdivisionScheme::loop && size != 3)) {
            fail(ErrorCode::invalid_input, "face {} has {} points, but {}", face, size,
                 size < 3 ? "a face needs 3" : "Loop's scheme takes only triangles");
        }
        if (size > most_valence) {
            fail(ErrorCode::limit_exceeded, "face {} has {} points; the limit is {}", face, size,
                 most_valence);
        }
    }
}

std::uint64_t edge_key(std::uint32_t a, std::uint32_t b) {
    return std::uint64_t{std::min(a, b)} << 32 | std::max(a, b);
}

struct KeyedHalf {
    std::uint64_t key;
    std::uint32_t half;
};

/// By their ends. A counting sort by the lower end leaves only a few to compare.
std::vector<KeyedHalf> sorted_halves(const Topology& topology) {
    const auto key_of = [&](std::uint32_t half) {
        return edge_key(topology.start_of(half), topology.start_of(topology.next(half)));
    };
    std::vector<std::uint32_t> ends(topology.cage.points.size() + 1);
    std::vector<KeyedHalf> sorted(topology.halves.size());
    for (std::uint32_t half = 0; half < sorted.size(); ++half) {
        ++ends[(key_of(half) >> 32) + 1];
    }
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    for (std::uint32_t half = 0; half < sorted.size(); ++half) {
        const std::uint64_t key = key_of(half);
        sorted[ends[key >> 32]++] = {key, half};
    }
    std::uint32_t start = 0;
    for (const std::uint32_t end : ends) {
        std::ranges::sort(sorted.begin() + start, sorted.begin() + end, {}, &KeyedHalf::key);
        start = end;
    }
    return sorted;
}

}  // namespace

Topology::Topology(const Cage& given, std::vector<std::string>& warnings)
    : cage(given), is_hole(given.face_sizes.size()) {
    check_cage(cage);
    list_halves();
    std::vector<PointTally> tallies(cage.points.size());
    pair_halves(tallies);
    find_fans(tallies);
    sharpen_points(tallies, warnings);
    for (const std::uint32_t face : cage.holes) {
        if (face >= is_hole.size()) {
            fail(ErrorCode::invalid_input,
                 "a hole names face {}, but the cage has {}, counted from 0", face, is_hole.size());
        }
        is_hole[face] = true;
    }
    for (std::uint32_t half = 0; half < halves.size() && cage.boundary == BoundaryRule::none;
         ++half) {
        is_hole[halves[half].face] =
            is_hole[halves[half].face] || tallies[start_of(half)].hides_faces;
    }
}

void Topology::list_halves() {
    halves.reserve(cage.face_points.size());
    face_starts.reserve(cage.face_sizes.size() + 1);
    face_starts.push_back(0);
    for (std::uint32_t face = 0; face < cage.face_sizes.size(); ++face) {
        halves.insert(halves.end(), cage.face_sizes[face], {face});
        face_starts.push_back(static_cast<std::uint32_t>(halves.size()));
    }
}

void Topology::pair_halves(std::vector<PointTally>& tallies) {
    const std::vector<KeyedHalf> sorted = sorted_halves(*this);
    for (const Crease& crease : cage.creases) {
        check_point_number(cage, std::max(crease.from, crease.to), "a crease");
        const std::uint64_t key = edge_key(crease.from, crease.to);
        const std::span found(std::ranges::lower_bound(sorted, key, {}, &KeyedHalf::key),
                              std::ranges::upper_bound(sorted, key, {}, &KeyedHalf::key));
        if (found.empty()) {
            fail(ErrorCode::invalid_input, "a crease joins points {} and {}, but no edge does",
                 crease.from, crease.to);
        }
        for (const KeyedHalf& one : found) {
            halves[one.half].sharpness = checked_sharpness(crease.sharpness);
        }
    }
    for (std::size_t first = 0, end = 0; first < sorted.size(); first = end) {
        while (end < sorted.size() && sorted[end].key == sorted[first].key) {
            ++end;
        }
        const std::uint32_t one = sorted[first].half;
        const std::uint32_t other = sorted[end - 1].half;
        if (end - first == 2 && start_of(one) != start_of(other) &&
            halves[one].face != halves[other].face) {
            halves[one].twin = other;
            halves[other].twin = one;
            continue;
        }
        const bool is_boundary = one == other && start_of(one) != start_of(next(one));
        for (const std::uint32_t point : {start_of(one), start_of(next(one))}) {
            tallies[point].split_edges += is_boundary ? 0 : 1;
            tallies[point].has_loose_edge |= one == other || start_of(one) == start_of(next(one));
            tallies[point].hides_faces |= is_boundary && halves[one].sharpness < infinitely_sharp;
        }
        for (std::size_t k = first; k < end; ++k) {
            halves[sorted[k].half].sharpness = infinitely_sharp;
        }
    }
}

void Topology::find_fans(std::vector<PointTally>& tallies) {
    std::vector<bool> is_taken(halves.size());
    for (const bool is_open : {true, false}) {
        for (std::uint32_t first = 0; first < halves.size(); ++first) {
            if (is_taken[first] || (halves[first].twin == none) != is_open) {
                continue;
            }
            std::uint32_t count = 0;
            for (std::uint32_t half = first; half != none && !is_taken[half];
                 half = turned(half), ++count) {
                is_taken[half] = true;
            }
            if (count > most_valence) {
                fail(ErrorCode::limit_exceeded, "{} faces meet at point {}; the limit is {}", count,
                     start_of(first), most_valence);
            }
            fans.push_back({first});
            ++tallies[start_of(first)].fans;
        }
    }
}

// The sheets that a split leaves must still meet. So their point is pinned, unless it lies along
// a line of split edges, which is then the boundary of each.
void Topology::sharpen_points(std::span<const PointTally> tallies,
                              std::vector<std::string>& warnings) {
    std::vector<float> tagged(cage.points.size());
    for (const SharpCorner& corner : cage.corners) {
        check_point_number(cage, corner.point, "a corner");
        tagged[corner.point] = checked_sharpness(corner.sharpness);
    }
    for (Fan& fan : fans) {
        const PointTally& tally = tallies[start_of(fan.first)];
        const bool is_open = halves[fan.first].twin == none;
        const bool is_corner = cage.boundary == BoundaryRule::edge_and_corner && tally.fans == 1 &&
                               turned(fan.first) == none && is_open;
        const bool is_along_split = tally.split_edges == 2 && !tally.has_loose_edge && is_open;
        const bool is_pinned = (tally.fans > 1 || tally.split_edges > 0) && !is_along_split;
        fan.sharpness = is_corner || is_pinned ? static_cast<float>(infinitely_sharp)
                                               : tagged[start_of(fan.first)];
    }
    const auto is_split = [](const PointTally& tally) { return tally.fans > 1; };
    if (const auto first = std::ranges::find_if(tallies, is_split); first != tallies.end()) {
        const glm::dvec3& place = cage.points[first - tallies.begin()];
        warnings.push_back(
            fmt::format("the cage is not a manifold, or its faces run opposite ways, so it was "
                        "split at {} of its points, such as ({:.7g}, {:.7g}, {:.7g})",
                        std::ranges::count_if(tallies, is_split), place.x, place.y, place.z));
    }
}

}  // namespace patchloom::subdivision
