// Selig's layout runs from the trailing edge round the nose and back. Lednicer's gives two counts,
// then each side from the nose. The counts are often wrong, so the shape alone tells them apart.
#include <algorithm>
#include <cmath>

#include <glm/trigonometric.hpp>

#include "core/file_errors.hpp"
#include "core/strings.hpp"
#include "core/text_file.hpp"
#include "io/numbers.hpp"
#include "io/table_row.hpp"
#include "patchloom/io/read.hpp"

namespace patchloom {
namespace {

struct Ordinate {
    glm::dvec2 point;
    std::size_t line;
};
using Ordinates = std::vector<Ordinate>;

class AirfoilScanner {
public:
    void scan(std::string_view given, std::size_t line) {
        // Books bracket the ordinates of a blunt edge.
        std::string text(trimmed(given.substr(0, given.find('#'))));
        std::ranges::replace_if(
            text, [](char c) { return c == '(' || c == ')'; }, ' ');
        if (text.find_first_not_of(" \t,;|\"") == std::string::npos) {
            return;
        }
        bool is_mistyped = false;
        for (const char separator : table_separators) {
            std::vector<std::string_view> cells = split_row(text, separator);
            if (cells.size() == 3 && parse_number(cells[2]) == 0 && separator != ',') {
                cells.pop_back();
            }
            if (cells.size() == 2 && parse_number(cells[0]) && is_left_blank(cells[1])) {
                return;
            }
            if (cells.size() == 2 && parse_number(cells[0]) && parse_number(cells[1])) {
                return add(cells[0], cells[1], line);
            }
            is_mistyped |= cells.size() <= 3 && std::ranges::any_of(cells, is_fraction) &&
                           std::ranges::all_of(cells, has_digit);
        }
        if (is_mistyped && (!title.empty() || !ordinates.empty())) {
            fail_at(line, "'{}' is not an x and a y", excerpt(trimmed(given)));
        }
        if (ordinates.empty()) {
            title = title.empty() ? excerpt(trimmed(given)) : title;
        } else if (prose_line_ == 0 && !names_a_side(text)) {
            prose_line_ = line;
            prose_ = excerpt(trimmed(given));
        }
    }

    std::string title;
    Ordinates ordinates;
    double promised = 0;  ///< Points, by Lednicer's counts.

private:
    static bool is_left_blank(std::string_view cell) {
        return cell.size() > 1 && cell.find_first_not_of(".-") == std::string_view::npos;
    }
    static bool has_digit(std::string_view cell) { return std::ranges::any_of(cell, is_digit); }
    static bool is_fraction(std::string_view cell) {
        return cell.find_first_of(".,") != std::string_view::npos && parse_number(cell);
    }
    static bool names_a_side(std::string_view text) {
        return lower_case(text).starts_with("upper") || lower_case(text).starts_with("lower");
    }

    void add(std::string_view x, std::string_view y, std::size_t line) {
        if (prose_line_ > 0) {
            fail_at(prose_line_, "'{}' is a typo, or starts a second airfoil; a file must hold one",
                    prose_);
        }
        const glm::dvec2 point(parse_number(x).value_or(0), parse_number(y).value_or(0));
        const auto is_count = [](double n) { return n >= 3 && n == std::floor(n); };
        if (ordinates.empty() && is_count(point.x) && is_count(point.y) && promised == 0) {
            promised = point.x + point.y;
        } else {
            ordinates.push_back({{numbers_.read(x, line), numbers_.read(y, line)}, line});
        }
    }

    CoordinateReader numbers_;
    std::string prose_;
    std::size_t prose_line_ = 0;
};

void scale_to_unit_chord(Ordinates& ordinates, std::vector<std::string>& warnings) {
    // Judged without the extremes, which may be typos. A wedge has too few points to spare any.
    const std::size_t spared = ordinates.size() < 10 ? 0 : 1;
    std::vector<double> xs(ordinates.size());
    std::ranges::transform(ordinates, xs.begin(), [](const Ordinate& o) { return o.point.x; });
    std::ranges::sort(xs);
    const double rough = xs[xs.size() - 1 - spared] - xs[spared];
    for (const auto& [point, line] : ordinates) {
        if (point.x > xs[spared] + 2.5 * rough || point.x < xs[spared] - rough ||
            std::abs(point.y) > 2 * rough) {
            fail_at(line, "({}, {}) is far from the other points: is it a typo?", point.x, point.y);
        }
    }
    const double chord = xs.back() - xs.front();
    const bool is_usual = std::abs(chord - 1) < 0.1 || std::abs(chord - 100) < 10;
    if (!(chord > 0)) {
        fail(ErrorCode::invalid_input, "the airfoil has no chord");
    }
    if (!is_usual) {
        warnings.push_back(fmt::format("its chord is {:.6g}, and was scaled to 1", chord));
    }
    for (Ordinate& ordinate : ordinates) {
        ordinate.point = is_usual ? ordinate.point / (chord > 2 ? 100.0 : 1.0)
                                  : (ordinate.point - glm::dvec2(xs.front(), 0)) / chord;
    }
}

double x_of(const Ordinate& ordinate) {
    return ordinate.point.x;
}

/// From the trailing edge round the nose, whichever way each side was listed.
void join_sides(Ordinates& ordinates, bool lacks_points) {
    const bool starts_at_nose = x_of(ordinates.front()) < 0.25;
    const bool ends_at_nose = x_of(ordinates.back()) < 0.25;
    auto second = std::ranges::adjacent_find(ordinates, [&](const Ordinate& a, const Ordinate& b) {
        return starts_at_nose ? x_of(b) < x_of(a) - 0.75 : x_of(b) > x_of(a) + 0.75;
    });
    if (starts_at_nose && ends_at_nose) {
        // A flat underside may jump back to the nose too, but does not set off again from there.
        if (second != ordinates.end() &&
            (lacks_points || x_of(ordinates.back()) > x_of(second[1]))) {
            fail_at(ordinates.back().line, "the second side stops short: is the file cut short?");
        }
        std::rotate(ordinates.begin(), std::ranges::max_element(ordinates, {}, x_of) + 1,
                    ordinates.end());
        if (x_of(ordinates.front()) < x_of(ordinates.back()) - 1e-4) {
            ordinates.insert(ordinates.begin(), ordinates.back());
        }
    } else if (second != ordinates.end() && starts_at_nose) {
        std::reverse(ordinates.begin(), second + 1);
    } else if (second != ordinates.end() && ends_at_nose) {
        std::reverse(second + 1, ordinates.end());
    } else if (starts_at_nose || ends_at_nose) {
        fail_at((starts_at_nose ? ordinates.front() : ordinates.back()).line,
                "the points do not go round the airfoil: is a side missing?");
    }
    const auto is_repeat = [](const Ordinate& a, const Ordinate& b) { return a.point == b.point; };
    ordinates.erase(std::unique(ordinates.begin(), ordinates.end(), is_repeat), ordinates.end());
}

void check_for_typos(const Ordinates& ordinates) {
    const auto turn_at = [&](std::size_t i) {
        const glm::dvec2 in = ordinates[i].point - ordinates[i - 1].point;
        const glm::dvec2 out = ordinates[i + 1].point - ordinates[i].point;
        return glm::degrees(std::atan2(in.x * out.y - in.y * out.x, in.x * out.x + in.y * out.y));
    };
    const Ordinate* const nose = &*std::ranges::min_element(ordinates, {}, x_of);
    bool past_nose = false;
    for (std::size_t i = 1; i < ordinates.size(); ++i) {
        const double x = x_of(ordinates[i]);
        const double step = x - x_of(ordinates[i - 1]);
        past_nose |= step > 0 && x_of(ordinates[i - 1]) < 0.1 &&
                     (&ordinates[i - 1] == nose || i + 1 == ordinates.size() ||
                      x_of(ordinates[i + 1]) < x + 0.5);
        if ((past_nose ? -step : step) > 0.02) {
            // Of the two, the one that is out of line with the rest.
            const bool is_earlier = i > 1 && (x > x_of(ordinates[i - 2])) == past_nose;
            fail_at(ordinates[is_earlier ? i - 1 : i].line,
                    "x turns back here: this is a typo, or starts a second airfoil");
        }
        if (i > 1 && i + 2 < ordinates.size() && x > 0.02 && x < 0.98 &&
            std::abs(turn_at(i)) > 25 &&
            std::max(turn_at(i - 1) / turn_at(i), turn_at(i + 1) / turn_at(i)) < -0.2 &&
            std::abs(ordinates[i].point.y - ordinates[i - 1].point.y) > 0.005) {
            fail_at(ordinates[i].line, "this point is a spike among its neighbours: is it a typo?");
        }
    }
}

/// Both sides must reach the trailing edge. A blunt one may lean, by a hundredth of the chord or
/// so.
void check_trailing_edge(const Ordinates& ordinates, bool lacks_points,
                         std::vector<std::string>& warnings) {
    const double lead = x_of(ordinates.front()) - x_of(ordinates.back());
    const Ordinate& shorter = lead > 0 ? ordinates.back() : ordinates.front();
    const double gap = std::abs(lead);
    if (gap > (lacks_points ? 0.02 : 0.1)) {
        fail_at(shorter.line, "the points stop short of the trailing edge: is the file cut short?");
    }
    if (gap > (lacks_points ? 0 : 0.015)) {
        warnings.push_back(
            fmt::format("line {}: this side stops {:.2g}% of the chord short of the other: is the "
                        "file cut short?",
                        shorter.line, 100 * gap));
    }
}

}  // namespace

Result<Airfoil> read_airfoil(const std::filesystem::path& path) {
    return guarded_file<Airfoil>(path, [&]() -> Result<Airfoil> {
        const std::string text = read_text(path);
        AirfoilScanner scanner;
        for (Lines lines(text); lines.next();) {
            scanner.scan(lines.text(), lines.number());
        }
        Ordinates& ordinates = scanner.ordinates;
        if (ordinates.size() < 5) {
            fail(ErrorCode::invalid_input, "an airfoil needs at least five rows of x and y, not {}",
                 ordinates.size());
        }
        std::vector<std::string> warnings;
        scale_to_unit_chord(ordinates, warnings);
        const bool lacks_points = static_cast<double>(ordinates.size()) < scanner.promised;
        join_sides(ordinates, lacks_points);
        check_for_typos(ordinates);
        check_trailing_edge(ordinates, lacks_points, warnings);

        Airfoil airfoil{std::move(scanner.title)};
        double area = 0;
        glm::dvec2 last = ordinates.back().point;
        for (const auto& [point, line] : ordinates) {
            area += last.x * point.y - last.y * point.x;
            airfoil.points.push_back(last = point);
        }
        if (area < 0) {
            std::ranges::reverse(airfoil.points);
        }
        return {std::move(airfoil), std::move(warnings)};
    });
}

}  // namespace patchloom
