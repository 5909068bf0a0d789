// Three formats that each open with a count of patches, and differ in what follows it:
//
//     .bpt     for each patch, two degrees (the slow direction's first), then its points
//     .bez     for each patch, sixteen points
//     Newell   for each patch, sixteen indices from 1; then a count of points, and the points
#include <algorithm>
#include <array>

#include "core/file_errors.hpp"
#include "core/paths.hpp"
#include "core/strings.hpp"
#include "io/number_stream.hpp"
#include "io/read_obj.hpp"
#include "patchloom/core/limits.hpp"
#include "patchloom/io/read.hpp"

namespace patchloom {
namespace {

constexpr std::size_t bicubic_points = 16;

using Patches = std::vector<BezierPatch>;

/// A count that the file states, and then has to live up to.
struct Promise {
    Promise(NumberStream& numbers, std::string_view things, std::uint64_t limit)
        : line(numbers.line()),
          count(numbers.whole_number(fmt::format("a count of {}", things))),
          what(things) {
        if (count > limit) {
            fail_limit_at(line, "the count of {} is {}; the limit is {}", what, count, limit);
        }
    }

    void expect_more(const NumberStream& numbers, std::size_t held) const {
        if (numbers.at_end()) {
            fail_at(numbers.line(),
                    "the file is cut short or miscounted: the count of {} on line {} is {}, but it "
                    "ends after {}",
                    what, line, count, held);
        }
    }

    void expect_end(const NumberStream& numbers) const {
        if (!numbers.at_end()) {
            fail_at(numbers.line(), "the count of {} on line {} is {}, but more follows them", what,
                    line, count);
        }
    }

    std::size_t line;
    std::uint64_t count;
    std::string_view what;
};

void read_net(NumberStream& numbers, std::size_t number, BezierPatch& patch) {
    const std::size_t wanted = std::size_t{patch.degree_u + 1} * (patch.degree_v + 1);
    patch.points.reserve(wanted);
    while (patch.points.size() < wanted) {
        if (numbers.at_end()) {
            fail_at(numbers.line(), "the file is cut short: patch {} has {} of its {} points",
                    number, patch.points.size(), wanted);
        }
        patch.points.push_back(numbers.point());
    }
}

enum class Header { none, degrees, orders };

std::uint32_t read_degree(NumberStream& numbers, Header header) {
    const std::size_t line = numbers.line();
    const std::uint64_t stated = numbers.whole_number("a degree");
    const std::uint64_t excess = header == Header::orders ? 1 : 0;
    if (stated <= excess) {
        fail_at(line, "a patch's degree must be at least 1");
    }
    if (stated - excess > limits::current(limits::Kind::degree)) {
        fail_limit_at(line, "the degree is {}; the limit is {}", stated,
                      limits::current(limits::Kind::degree));
    }
    return static_cast<std::uint32_t>(stated - excess);
}

Patches read_listed(NumberStream& numbers, const Promise& promise, Header header) {
    Patches patches;
    while (patches.size() < promise.count) {
        promise.expect_more(numbers, patches.size());
        BezierPatch& patch = patches.emplace_back();
        if (header != Header::none) {
            if (numbers.left_on_line() == 3 || numbers.left_on_line() == 12) {
                fail_at(numbers.line(), "expected the two degrees of patch {}, but found a point",
                        patches.size());
            }
            patch.degree_v = read_degree(numbers, header);
            patch.degree_u = read_degree(numbers, header);
        }
        read_net(numbers, patches.size(), patch);
    }
    promise.expect_end(numbers);
    return patches;
}

/// Some writers give orders (degree + 1). Where the points end shows which a file holds.
Patches read_bpt(NumberStream& numbers, const Promise& promise,
                 std::vector<std::string>& warnings) {
    const NumberStream start = numbers;
    try {
        return read_listed(numbers, promise, Header::degrees);
    } catch (const Failure& as_degrees) {
        Patches patches;
        try {
            numbers = start;
            patches = read_listed(numbers, promise, Header::orders);
        } catch (const Failure& as_orders) {
            // Read as an order, a degree just past the limit gets farther, and then goes wrong.
            const bool is_too_high = as_degrees.error.code == ErrorCode::limit_exceeded;
            throw !is_too_high && as_orders.error.line > as_degrees.error.line ? as_orders
                                                                               : as_degrees;
        }
        // A lone patch of orders looks just like one of degrees that was cut short.
        if (patches.size() == 1) {
            if (patches[0].degree_u != 3 || patches[0].degree_v != 3) {
                throw;
            }
            warnings.push_back(fmt::format(
                "line {}: '4 4' was read as orders, because 16 points follow; if it means degrees, "
                "the file is cut short",
                start.line()));
        }
        return patches;
    }
}

Patches read_newell(NumberStream& numbers, const Promise& promise) {
    struct IndexRow {
        std::array<std::uint64_t, bicubic_points> indices;
        std::size_t line;
    };
    std::vector<IndexRow> rows;
    while (rows.size() < promise.count) {
        promise.expect_more(numbers, rows.size());
        if (numbers.left_on_line() != bicubic_points) {
            fail_at(numbers.line(), "patch {} of {} needs 16 indices, but this line has {}",
                    rows.size() + 1, promise.count, numbers.left_on_line());
        }
        IndexRow& row = rows.emplace_back(IndexRow{{}, numbers.line()});
        for (std::uint64_t& index : row.indices) {
            index = numbers.whole_number("the index of a point");
        }
    }
    if (numbers.left_on_line() == bicubic_points) {
        promise.expect_end(numbers);
    }
    const Promise point_promise(numbers, "points", limits::current(limits::Kind::control_points));
    std::vector<glm::dvec3> points;
    while (points.size() < point_promise.count) {
        point_promise.expect_more(numbers, points.size());
        points.push_back(numbers.point());
    }
    point_promise.expect_end(numbers);

    Patches patches;
    for (const IndexRow& row : rows) {
        BezierPatch& patch = patches.emplace_back();
        for (const std::uint64_t index : row.indices) {
            if (index < 1 || index > points.size()) {
                fail_at(row.line, "there is no point {}: they are numbered 1 to {}", index,
                        points.size());
            }
            patch.points.push_back(points[index - 1]);
        }
    }
    return patches;
}

Patches read_any(NumberStream& numbers, std::string_view extension,
                 std::vector<std::string>& warnings) {
    if (numbers.at_end()) {
        fail(ErrorCode::invalid_input, "found no patches: expected .bpt, .bez or Newell's format");
    }
    if (numbers.left_on_line() > 1 && extension != ".bpt") {
        fail_at(
            numbers.line(),
            "expected a count of patches alone on its line, as in .bpt, .bez or Newell's format");
    }
    const Promise promise(numbers, "patches", limits::current(limits::Kind::patches));
    const std::size_t row = numbers.left_on_line();
    if (row == bicubic_points) {
        return read_newell(numbers, promise);
    }
    if (row == 2 || extension == ".bpt") {
        return read_bpt(numbers, promise, warnings);
    }
    return read_listed(numbers, promise, Header::none);
}

Patches read_counted(std::string_view text, std::string_view extension,
                     std::vector<std::string>& warnings) {
    NumberStream numbers(text);
    Patches patches = read_any(numbers, extension, warnings);
    for (std::uint32_t i = 0; i < patches.size(); ++i) {
        patches[i].domain.face = i;
    }
    if (auto doubt = numbers.coordinates().doubt()) {
        warnings.push_back(*std::move(doubt));
    }
    return patches;
}

Result<PatchSet> set_of_patches(const Patches& patches, const JoinOptions& options, Sewing sewing) {
    Result<PatchSet> joined = PatchSet::create(patches, options);
    return sewing == Sewing::never
               ? std::move(joined)
               : sewn_if_needed(std::move(joined), options, [&] { return faces_of(patches); });
}

}  // namespace

Result<PatchSet> read_patches(const std::filesystem::path& path, const JoinOptions& options) {
    return read_patches(path, options, Sewing::never);
}

Result<PatchSet> read_patches(const std::filesystem::path& path, const JoinOptions& options,
                              Sewing sewing) {
    return guarded_file<PatchSet>(path, [&]() -> Result<PatchSet> {
        const std::string text = read_text(path);
        const std::string extension = lower_case(text_of_path(path.extension()));
        std::vector<std::string> warnings;
        Result<PatchSet> set =
            extension == ".obj"
                ? read_obj(text, options, sewing, warnings)
                : set_of_patches(read_counted(text, extension, warnings), options, sewing);
        warnings.insert(warnings.end(), set.warnings().begin(), set.warnings().end());
        return {value_or_fail(std::move(set)), std::move(warnings)};
    });
}

}  // namespace patchloom
