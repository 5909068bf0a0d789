// Coarse cells of the surface go into a tree of boxes. Two that cut each other are halved a few
// times more, since on a thin edge chords can cross where the surface does not.
#include "model/loft/crossings.hpp"

#include <array>

#include <glm/common.hpp>
#include <glm/vector_relational.hpp>

#include "model/loft/sheet_grid.hpp"
#include "spline/vectors.hpp"

namespace patchloom::lofting {
namespace {

struct Cell {
    PatchRows surface;
    glm::dvec2 from;
    glm::dvec2 to;
    std::array<glm::dvec3, 4> corners{};  ///< In order round it.
    std::size_t part = 0;                 ///< As in Crossing.
    unsigned ends = 0;                    ///< Bits for the loft's start and end, if it lies there.
    Box box{};

    void find_corners() {
        corners = {surface.point(from), surface.point({to.x, from.y}), surface.point(to),
                   surface.point({from.x, to.y})};
    }

    [[nodiscard]] std::array<Cell, 4> quarters() const {
        std::array<Cell, 4> cells{*this, *this, *this, *this};
        for (int i = 0; i < 4; ++i) {
            const glm::dvec2 middle = glm::mix(from, to, off_centre);
            const glm::dvec2 is_late(i & 1, i >> 1);
            cells[i].from = glm::mix(from, middle, is_late);
            cells[i].to = glm::mix(middle, to, is_late);
            cells[i].find_corners();
        }
        return cells;
    }
};

bool overlap(const Box& a, const Box& b) {
    return glm::all(glm::lessThanEqual(a.min, b.max)) && glm::all(glm::lessThanEqual(b.min, a.max));
}

/// Whether a side of one cell passes through a triangle of the other, from well clear on each side.
bool pierces(const Cell& needle, const Cell& cloth, double margin) {
    for (const std::size_t first : {0, 2}) {
        const std::array triangle{cloth.corners[first], cloth.corners[first + 1],
                                  cloth.corners[(first + 2) % 4]};
        const glm::dvec3 normal = glm::cross(triangle[1] - triangle[0], triangle[2] - triangle[0]);
        const double clear = margin * margin * squared_length(normal);
        for (std::size_t k = 0; k < 4; ++k) {
            const glm::dvec3& a = needle.corners[k];
            const glm::dvec3& b = needle.corners[(k + 1) % 4];
            const double above = glm::dot(a - triangle[0], normal);
            const double below = glm::dot(b - triangle[0], normal);
            if (above * below >= 0 || std::min(above * above, below * below) <= clear) {
                continue;
            }
            const glm::dvec3 hit = glm::mix(a, b, above / (above - below));
            const auto is_left_of = [&](std::size_t i) {
                return glm::dot(glm::cross(triangle[i] - hit, triangle[(i + 1) % 3] - hit),
                                normal) >= -1e-9 * squared_length(normal);
            };
            if (is_left_of(0) && is_left_of(1) && is_left_of(2)) {
                return true;
            }
        }
    }
    return false;
}

bool cut_each_other(const Cell& a, const Cell& b, double margin, int halvings) {
    if (!pierces(a, b, margin) && !pierces(b, a, margin)) {
        return false;
    }
    if (halvings == 0) {
        return true;
    }
    const std::array<Cell, 4> theirs = b.quarters();
    return std::ranges::any_of(a.quarters(), [&](const Cell& ours) {
        return std::ranges::any_of(theirs, [&](const Cell& other) {
            return cut_each_other(ours, other, margin, halvings - 1);
        });
    });
}

/// Axes along which a long model's boxes are tight, however it is posed.
glm::dmat3 long_axes(const Wall& wall) {
    const std::vector<glm::dvec3> middle = wall.polygon(wall.rows() / 2);
    const glm::dvec3 along = unit_or_zero(wall.strips[0].start(wall.rows() / 2) -
                                          wall.strips[0].start(wall.rows() / 2 - 1));
    const auto reach = [&](const glm::dvec3& point) { return across(point - middle[0], along); };
    const glm::dvec3 wide = unit_or_zero(reach(std::ranges::max(
        middle, {}, [&](const glm::dvec3& point) { return squared_length(reach(point)); })));
    return {along, wide, glm::cross(along, wide)};
}

class CellTree {
public:
    CellTree(std::vector<Cell> cells, const glm::dmat3& axes, double tiny)
        : cells_(std::move(cells)), tiny_(tiny) {
        for (std::uint32_t i = 0; i < cells_.size(); ++i) {
            Box& box = cells_[i].box = {cells_[i].corners[0] * axes, cells_[i].corners[0] * axes};
            for (const glm::dvec3& corner : cells_[i].corners) {
                box = {glm::min(box.min, corner * axes), glm::max(box.max, corner * axes)};
            }
            order_.push_back(i);
        }
        build(order_);
    }

    [[nodiscard]] std::optional<Crossing> first_crossing() const { return within(0); }

private:
    /// The first child comes next. A leaf has no second.
    struct Node {
        Box box;
        std::uint32_t second = 0;
        std::uint32_t cell = 0;
        bool is_one_cap = false;
    };

    void build(std::span<std::uint32_t> range) {
        const Cell& first = cells_[range[0]];
        Node node{first.box, 0, range[0], first.part % 2 == 0};
        Box centres{first.box.centre(), first.box.centre()};
        for (const std::uint32_t i : range) {
            const Box& box = cells_[i].box;
            node.box = {glm::min(node.box.min, box.min), glm::max(node.box.max, box.max)};
            node.is_one_cap &= cells_[i].part == first.part;
            centres = {glm::min(centres.min, box.centre()), glm::max(centres.max, box.centre())};
        }
        const std::size_t index = nodes_.size();
        nodes_.push_back(node);
        if (range.size() == 1) {
            return;
        }
        const glm::dvec3 size = centres.max - centres.min;
        const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
        // A cap's long triangles would swell the walls' boxes, so caps branch off first.
        const auto group_of = [&](std::uint32_t i) {
            return cells_[i].part % 2 == 1 ? 1 : cells_[i].part;
        };
        const auto is_like_first = [&, group = group_of(range[0])](std::uint32_t i) {
            return group_of(i) == group;
        };
        auto half = static_cast<std::size_t>(
            std::partition(range.begin(), range.end(), is_like_first) - range.begin());
        if (half == range.size()) {
            half = range.size() / 2;
            std::ranges::nth_element(range, range.begin() + std::ssize(range) / 2, {},
                                     [&](std::uint32_t i) { return cells_[i].box.centre()[axis]; });
        }
        build(range.first(half));
        nodes_[index].second = static_cast<std::uint32_t>(nodes_.size());
        build(range.subspan(half));
    }

    [[nodiscard]] std::optional<Crossing> within(std::uint32_t index) const {
        const Node& node = nodes_[index];
        if (node.second == 0 || node.is_one_cap) {
            return std::nullopt;
        }
        std::optional<Crossing> found = within(index + 1);
        found = found ? found : within(node.second);
        return found ? found : between(index + 1, node.second);
    }

    [[nodiscard]] std::optional<Crossing> between(std::uint32_t ours, std::uint32_t theirs) const {
        const Node& a = nodes_[ours];
        const Node& b = nodes_[theirs];
        if (!overlap(a.box, b.box)) {
            return std::nullopt;
        }
        if (a.second == 0 && b.second == 0) {
            return crossing_of(cells_[a.cell], cells_[b.cell]);
        }
        if (a.second == 0) {
            return between(theirs, ours);
        }
        const std::optional<Crossing> found = between(theirs, ours + 1);
        return found ? found : between(theirs, a.second);
    }

    [[nodiscard]] std::optional<Crossing> crossing_of(const Cell& a, const Cell& b) const {
        constexpr int halvings = 4;
        // Where a wall meets a cap, or its own start, their cells' corners do not line up.
        const bool may_abut = (a.ends & b.ends) != 0 && a.part != b.part;
        const auto is_corner_of_b = [&](const glm::dvec3& corner) {
            return std::ranges::any_of(b.corners, [&](const glm::dvec3& other) {
                return squared_length(corner - other) <= tiny_ * tiny_;
            });
        };
        if (may_abut || std::ranges::any_of(a.corners, is_corner_of_b) ||
            !cut_each_other(a, b, tiny_, halvings)) {
            return std::nullopt;
        }
        return std::minmax(a.part, b.part);
    }

    std::vector<Cell> cells_;
    double tiny_;
    std::vector<std::uint32_t> order_;
    std::vector<Node> nodes_;
};

void add_cells(const SheetGrid& grid, std::size_t rows_per_gap, bool closed,
               std::vector<Cell>& cells) {
    std::vector<glm::dvec3> below;
    for (std::size_t j = 0; j < grid.vs.size(); ++j) {
        std::vector<glm::dvec3> above(grid.us.size());
        std::ranges::transform(grid.us, above.begin(), [&](double u) {
            return grid.surface.point({u, grid.vs[j]});
        });
        const unsigned ends = (j == 1 ? 1U : 0U) | (j + 1 < grid.vs.size() ? 0U : closed ? 1U : 2U);
        for (std::size_t i = 1; i < below.size(); ++i) {
            cells.push_back({grid.surface,
                             {grid.us[i - 1], grid.vs[j - 1]},
                             {grid.us[i], grid.vs[j]},
                             {below[i - 1], below[i], above[i], above[i - 1]},
                             2 * (static_cast<std::size_t>(grid.vs[j - 1]) / rows_per_gap) + 1,
                             ends});
        }
        below = std::move(above);
    }
}

}  // namespace

std::optional<Crossing> find_crossing(std::span<const Wall> walls, const Shell& shell, bool closed,
                                      double tiny) {
    std::vector<Cell> cells;
    for (std::size_t i = 0; i < walls.size(); ++i) {
        const SheetGrid grid(walls[i], shell.sheets[i], shell.patches);
        if (const std::optional<double> v = grid.find_fold()) {
            const std::size_t part =
                2 * (static_cast<std::size_t>(*v) / shell.sheets[i].rows_per_gap) + 1;
            return Crossing(part, part);
        }
        add_cells(grid, shell.sheets[i].rows_per_gap, closed, cells);
    }
    for (std::size_t i = shell.first_of_cap[0]; i < shell.patches.size(); ++i) {
        const unsigned end = i < shell.first_of_cap[1] ? 0 : 1;
        cells.push_back({.surface = {{&shell.patches[i], 1}},
                         .from = {0, 0},
                         .to = {1, 1},
                         .part = end * 2 * (walls[0].rows() - 1),
                         .ends = 1U << end});
        cells.back().find_corners();
    }
    return CellTree(std::move(cells), long_axes(walls[0]), tiny).first_crossing();
}

std::optional<std::pair<double, double>> find_crossing(std::span<const BezierPatch> walls,
                                                       bool closed, double tiny) {
    // Four chords to a quarter circle lie within a fiftieth of its radius.
    const auto steps = [](std::uint32_t degree, int most) { return degree > 1 ? most : 1; };
    std::vector<Cell> cells;
    for (std::size_t i = 0; i < walls.size(); ++i) {
        const BezierPatch& patch = walls[i];
        const glm::ivec2 count(steps(patch.degree_u, 4), steps(patch.degree_v, 2));
        const bool is_at_seam =
            closed && (patch.domain.min.y == 0 || patch.domain.max.y > 1 - 1e-9);
        for (int k = 0; k < count.x * count.y; ++k) {
            const glm::dvec2 from = glm::ivec2(k % count.x, k / count.x);
            cells.push_back({.surface = {{&patch, 1}},
                             .from = from / glm::dvec2(count),
                             .to = (from + 1.0) / glm::dvec2(count),
                             .part = 2 * i + 1,
                             .ends = is_at_seam ? 1U : 0U});
            cells.back().find_corners();
        }
    }
    const std::optional<Crossing> found =
        cells.empty() ? std::nullopt
                      : CellTree(std::move(cells), glm::dmat3(1), tiny).first_crossing();
    if (!found) {
        return std::nullopt;
    }
    const auto middle = [&](std::size_t part) {
        return (walls[part / 2].domain.min.y + walls[part / 2].domain.max.y) / 2;
    };
    return std::minmax({middle(found->first), middle(found->second)});
}

}  // namespace patchloom::lofting
