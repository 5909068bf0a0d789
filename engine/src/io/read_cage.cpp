// Polygon OBJ, with the `t` statements that OpenSubdiv's own files use for RenderMan's tags:
//
//     t crease 2/1/0 4 7 2.5      The name; how many integers, numbers and words follow; and those.
#include <algorithm>
#include <charconv>
#include <map>
#include <set>

#include "core/file_errors.hpp"
#include "core/strings.hpp"
#include "io/obj_materials.hpp"
#include "io/obj_statements.hpp"
#include "patchloom/io/read.hpp"

namespace patchloom {
namespace {

struct Tag {
    std::size_t line = 0;
    std::string name;
    std::vector<std::uint32_t> integers{};
    std::vector<double> numbers{};
    std::vector<std::string> words{};

    /// One for all that it names, or one for each.
    [[nodiscard]] double sharpness(std::size_t item, std::size_t items) const {
        if (numbers.size() != 1 && numbers.size() != items) {
            fail_at(line, "this {} has {} sharpnesses; it needs one, or one for each of its {}",
                    name, numbers.size(), items);
        }
        const double value = numbers[numbers.size() == 1 ? 0 : item];
        if (value < 0) {
            fail_at(line, "the sharpness is {}; it must be 0 or more", value);
        }
        return value;
    }

    /// Whether its one word is the second of these.
    [[nodiscard]] bool chooses(std::string_view usual, std::string_view other) const {
        if (words.size() != 1 || (words[0] != usual && words[0] != other)) {
            fail_at(line, "'{}' takes one word: {} or {}", name, usual, other);
        }
        return words[0] == other;
    }
};

std::optional<std::uint32_t> whole_number(std::string_view text) {
    std::uint32_t value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(value)
                                                                    : std::nullopt;
}

class CageReader {
public:
    CageReader(std::string_view text, SubdivisionScheme scheme) : in_(text) {
        cage_.scheme = scheme;
    }

    Result<CageFile> read(const std::filesystem::path& path) && {
        while (in_.next()) {
            read_statement();
        }
        if (cage_.face_sizes.empty()) {
            fail(ErrorCode::invalid_input, "found no polygons ('f') to subdivide");
        }
        for (const Tag& tag : tags_) {
            apply(tag);
        }
        if (textured_corners_ == 0) {
            cage_.texture_coordinates.clear();
        } else if (untextured_line_ > 0) {
            warnings_.push_back(
                fmt::format("line {}: some faces have no texture coordinates, and were given 0, 0",
                            untextured_line_));
        }
        if (auto doubt = in_.numbers().doubt()) {
            warnings_.push_back(*std::move(doubt));
        }
        std::vector<std::string> used = colour_labels(path, libraries_, labels_, warnings_);
        return {{std::move(cage_), std::move(labels_), std::move(used)}, std::move(warnings_)};
    }

private:
    void read_statement() {
        const std::string& keyword = in_.keyword();
        if (keyword == "v") {
            if (in_.size() == 5 || in_.size() > 7) {
                fail_at(in_.line(), "'v' has {} values, so its position cannot be told",
                        in_.size());
            }
            const glm::dvec3 point{in_.number(0), in_.number(1), in_.number(2)};
            cage_.points.push_back(point);
        } else if (keyword == "vt") {
            const glm::dvec2 place{in_.number(0), in_.size() > 1 ? in_.number(1) : 0};
            texture_.push_back(place);
        } else if (keyword == "f") {
            read_face();
        } else if (keyword == "t") {
            read_tag();
        } else if (keyword == "usemtl") {
            label_.material = in_.rest();
        } else if (keyword == "o" || keyword == "g") {
            (keyword == "o" ? object_ : group_) = in_.rest();
            group_ = keyword == "o" || group_ == "default" || group_ == object_ ? "" : group_;
            label_.name =
                object_.empty() || group_.empty() ? object_ + group_ : object_ + '/' + group_;
        } else if (keyword == "mtllib") {
            libraries_.push_back(in_.rest());
        } else if (keyword == "surf" || keyword == "l" || keyword == "call") {
            warn_once(in_.line(),
                      fmt::format("'{}' was passed over; a cage is made of polygons", keyword));
        }
    }

    void read_face() {
        if (in_.size() < 3 || (cage_.scheme == SubdivisionScheme::loop && in_.size() > 3)) {
            fail_at(in_.line(), "this face has {} points, but {}", in_.size(),
                    in_.size() < 3
                        ? "a face needs 3"
                        : "Loop's scheme takes only triangles; catmull-clark takes any polygon");
        }
        for (std::size_t i = 0; i < in_.size(); ++i) {
            cage_.face_points.push_back(
                static_cast<std::uint32_t>(in_.index(i, cage_.points.size(), "v")));
            const std::optional<std::size_t> uv = in_.texture_index(i, texture_.size());
            cage_.texture_coordinates.push_back(uv ? texture_[*uv] : glm::dvec2(0));
            textured_corners_ += uv ? 1 : 0;
            untextured_line_ = uv || untextured_line_ > 0 ? untextured_line_ : in_.line();
        }
        const Label before = labels_.empty() ? Label() : labels_.back();
        if (before.name != label_.name || before.material != label_.material) {
            labels_.emplace_back(label_).first_face =
                static_cast<std::uint32_t>(cage_.face_sizes.size());
        }
        cage_.face_sizes.push_back(static_cast<std::uint32_t>(in_.size()));
    }

    void read_tag() {
        Tag tag{in_.line(), lower_case(in_.word(0))};
        std::array<std::size_t, 3> counts{};
        std::string_view text = in_.word(1);
        for (std::size_t& count : counts) {
            const std::string_view own =
                text.substr(0, &count == &counts.back() ? text.size() : text.find('/'));
            count = whole_number(own).value_or(~0U);
            text.remove_prefix(std::min(own.size() + 1, text.size()));
        }
        if (2 + counts[0] + counts[1] + counts[2] != in_.size()) {
            fail_at(tag.line,
                    "a tag needs its counts of integers, numbers and words, as in 2/1/0, and then "
                    "just so many; this has '{}' and {}",
                    excerpt(in_.word(1)), in_.size() - 2);
        }
        for (std::size_t i = 2; i < in_.size(); ++i) {
            if (i >= 2 + counts[0] + counts[1]) {
                tag.words.push_back(lower_case(in_.word(i)));
            } else if (i >= 2 + counts[0]) {
                tag.numbers.push_back(in_.number(i));
            } else if (const std::optional<std::uint32_t> value = whole_number(in_.word(i))) {
                tag.integers.push_back(*value);
            } else {
                fail_at(tag.line, "'{}' is not a whole number of 0 or more", excerpt(in_.word(i)));
            }
        }
        tags_.push_back(std::move(tag));
    }

    static std::uint32_t numbered(const Tag& tag, std::size_t i, std::size_t count,
                                  std::string_view thing) {
        if (tag.integers[i] >= count) {
            fail_at(tag.line, "there is no {} {}: tags count from 0, and the file has {}", thing,
                    tag.integers[i], count);
        }
        return tag.integers[i];
    }

    void apply(const Tag& tag) {
        const std::size_t count = tag.integers.size();
        if (tag.name == "crease") {
            add_creases(tag);
        } else if (tag.name == "corner") {
            for (std::size_t i = 0; i < count; ++i) {
                cage_.corners.push_back(
                    {numbered(tag, i, cage_.points.size(), "point"), tag.sharpness(i, count)});
            }
        } else if (tag.name == "hole") {
            for (std::size_t i = 0; i < count; ++i) {
                cage_.holes.push_back(numbered(tag, i, cage_.face_sizes.size(), "face"));
            }
        } else if (tag.name == "interpolateboundary") {
            if (count != 1 || tag.integers[0] > 2) {
                fail_at(tag.line,
                        "'interpolateboundary' takes 0 for none, 1 for edges and corners, or 2 for "
                        "edges only");
            }
            cage_.boundary = std::array{BoundaryRule::none, BoundaryRule::edge_and_corner,
                                        BoundaryRule::edge_only}[tag.integers[0]];
        } else if (tag.name == "creasemethod") {
            cage_.crease_method =
                tag.chooses("normal", "chaikin") ? CreaseMethod::chaikin : CreaseMethod::uniform;
        } else if (tag.name == "smoothtriangles") {
            cage_.smooth_triangles = tag.chooses("catmark", "smooth");
        } else if (tag.name == "vertexedit" || tag.name == "edgeedit" || tag.name == "faceedit") {
            warn_once(tag.line, "hierarchical edits were passed over");
        } else if (!tag.name.starts_with("facevarying")) {
            fail_at(tag.line,
                    "there is no tag '{}'; there are crease, corner, hole, interpolateboundary, "
                    "creasemethod and smoothtriangles",
                    excerpt(tag.name));
        }
    }

    void add_creases(const Tag& tag) {
        if (tag.integers.empty() || tag.integers.size() % 2 != 0) {
            fail_at(tag.line, "a crease needs two points for each of its edges");
        }
        if (edges_.empty()) {
            list_edges();
        }
        for (std::size_t i = 0; i < tag.integers.size(); i += 2) {
            const std::uint32_t from = numbered(tag, i, cage_.points.size(), "point");
            const std::uint32_t to = numbered(tag, i + 1, cage_.points.size(), "point");
            if (from == to || !std::ranges::binary_search(
                                  edges_, std::pair(std::min(from, to), std::max(from, to)))) {
                fail_at(tag.line, "no edge joins points {} and {}; tags count points from 0", from,
                        to);
            }
            cage_.creases.push_back({from, to, tag.sharpness(i / 2, tag.integers.size() / 2)});
        }
    }

    void list_edges() {
        std::span<const std::uint32_t> rest = cage_.face_points;
        for (const std::uint32_t size : cage_.face_sizes) {
            for (std::uint32_t k = 0; k < size; ++k) {
                edges_.emplace_back(std::minmax(rest[k], rest[(k + 1) % size]));
            }
            rest = rest.subspan(size);
        }
        std::ranges::sort(edges_);
    }

    void warn_once(std::size_t line, const std::string& warning) {
        if (warned_.insert(warning).second) {
            warnings_.push_back(fmt::format("line {}: {}", line, warning));
        }
    }

    ObjStatements in_;
    Cage cage_;
    std::vector<glm::dvec2> texture_;
    std::size_t textured_corners_ = 0;
    std::size_t untextured_line_ = 0;
    std::vector<Tag> tags_;  // They may come before what they name.
    std::vector<std::pair<std::uint32_t, std::uint32_t>> edges_;
    std::string object_;
    std::string group_;
    Label label_;
    std::vector<Label> labels_;
    std::vector<std::string> libraries_;
    std::vector<std::string> warnings_;
    std::set<std::string> warned_;
};

}  // namespace

Result<CageFile> read_cage(const std::filesystem::path& path, SubdivisionScheme scheme) {
    return guarded_file<CageFile>(path, [&] {
        const std::string text = read_text(path);
        return CageReader(text, scheme).read(path);
    });
}

}  // namespace patchloom
