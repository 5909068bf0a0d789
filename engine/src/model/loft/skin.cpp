// Each control point of the sections is carried across them by one and the same linear rule, so
// the surface is as smooth along the sections as they are. Piegl and Tiller, "The NURBS
// Book", 10.3.
#include "model/loft/skin.hpp"

#include <numeric>

#include "core/failure.hpp"
#include "core/parallel.hpp"
#include "core/size_checks.hpp"
#include "model/loft/tangency.hpp"
#include "spline/polynomial.hpp"
#include "spline/quadratic_spline.hpp"
#include "spline/vectors.hpp"

namespace patchloom::lofting {
namespace {

/// FreeCAD's rule.
constexpr std::size_t most_sections_on_one_polynomial = 9;

enum class Rule { lines, cubics, parabolas, parabola_pairs, polynomial };

Rule rule_for(const LoftOptions& options, std::size_t sections) {
    const bool has_tangent = options.start.is_steered() || options.end.is_steered();
    if (options.method == LoftMethod::quadratic) {
        // The recurrence can meet only one condition, and round an even ring has no solution.
        return has_tangent || options.closed ? Rule::parabola_pairs : Rule::parabolas;
    }
    if (options.method == LoftMethod::ruled || (sections == 2 && !has_tangent)) {
        return Rule::lines;
    }
    return options.method == LoftMethod::global && !options.closed &&
                   sections <= most_sections_on_one_polynomial
               ? Rule::polynomial
               : Rule::cubics;
}

/// Round a closed loft with a shift, a control point's path takes several laps to come home.
std::vector<double> repeated(std::span<const double> gaps, std::size_t laps) {
    std::vector<double> widths;
    for (std::size_t lap = 0; lap < laps; ++lap) {
        widths.insert(widths.end(), gaps.begin(), gaps.end());
    }
    return widths;
}

class Skinner {
public:
    Skinner(const Wall& wall, const Stack& stack, std::span<const double> gaps,
            const LoftOptions& options)
        : wall_(wall),
          stack_(stack),
          options_(options),
          rule_(rule_for(options, wall.rows())),
          paths_(std::gcd(wall.shift, wall.strips.size())),
          widths_(repeated(gaps, wall.strips.size() / paths_)),
          knots_(gaps.size() + 1),
          spline_(widths_, options.closed) {
        std::partial_sum(gaps.begin(), gaps.end(), knots_.begin() + 1);
        if (options.method == LoftMethod::monotone && rule_ == Rule::cubics) {
            limited_ = monotone_slopes(wall, gaps, options.closed);
        }
    }

    void find_tangent_slopes(std::vector<std::string>& warnings) {
        for (const std::size_t k : {0, 1}) {
            const std::size_t row = k * (wall_.rows() - 1);
            if (const PatchSet* const shape = (k == 0 ? options_.start : options_.end).tangent_to) {
                into_loft_[k] = tangent_slopes(
                    wall_, {*shape, row, stack_.names[row], stack_.anchor}, warnings);
            }
        }
    }

    Sheet append_to(std::vector<BezierPatch>& patches) const {
        const std::size_t rows_per_gap = rule_ == Rule::parabola_pairs ? 2 : 1;
        const std::size_t rows = rows_per_gap * (knots_.size() - 1);
        const Sheet sheet{patches.size(), wall_.strips.size(), rows, rows_per_gap};
        std::uint64_t points_in_row = 0;
        std::ranges::for_each(wall_.strips, [&](const Strip& s) { points_in_row += s.order; });
        check_model_size(sheet.first + rows * sheet.columns, rows * points_in_row * (degree() + 1));
        patches.resize(sheet.first + rows * sheet.columns);
        constexpr std::size_t patches_per_task = 512;
        const std::vector<double> shares = wall_.shares();
        parallel_for(paths_, 1 + patches_per_task / rows, 0,
                     [&](std::size_t first, std::size_t last) {
                         for (std::size_t strip = first; strip < last; ++strip) {
                             fill_path(strip, shares, sheet, patches);
                         }
                     });
        return sheet;
    }

    [[nodiscard]] std::vector<std::vector<Stencil>> trace() const {
        const std::size_t rows_per_gap = rule_ == Rule::parabola_pairs ? 2 : 1;
        const std::size_t rows = rows_per_gap * (knots_.size() - 1);
        std::vector<std::vector<Stencil>> nets(rows * wall_.strips.size());
        for (std::size_t first = 0; first < paths_; ++first) {
            const std::size_t order = wall_.strips[first].order;
            for (std::size_t point = 0; point < order; ++point) {
                const std::vector<Stencil> path = traced_path(first, point);
                for (std::size_t i = 0; i < widths_.size() * rows_per_gap; ++i) {
                    std::vector<Stencil>& net =
                        nets[i % rows * wall_.strips.size() + strip_on_lap(first, i / rows)];
                    net.resize(order * (degree() + 1));
                    for (std::size_t k = 0; k <= degree(); ++k) {
                        net[k * order + point] = path[i * degree() + k];
                    }
                }
            }
        }
        return nets;
    }

    void warn_of_ringing(std::vector<std::string>& warnings) const {
        std::vector<QuadraticSpline> splines;
        for (std::size_t strip = 0; strip < paths_ && rule_ == Rule::parabolas; ++strip) {
            const BezierCurve values = along_path(wall_.strips, strip, 0);
            splines.emplace_back(std::vector<glm::dvec3>(values.begin(), values.end()));
        }
        if (const Ringing worst = worst_ringing(splines, stack_.tiny()); worst.height > 0) {
            warnings.push_back(ringing_warning(
                worst.height, fmt::format("between sections {} and {}", stack_.names[worst.span],
                                          stack_.names[worst.span + 1])));
        }
    }

private:
    [[nodiscard]] std::size_t degree() const {
        const std::size_t tangents =
            (options_.start.is_steered() ? 1 : 0) + (options_.end.is_steered() ? 1 : 0);
        return rule_ == Rule::polynomial ? wall_.rows() - 1 + tangents
               : rule_ == Rule::lines    ? 1
               : rule_ == Rule::cubics   ? 3
                                         : 2;
    }

    [[nodiscard]] std::size_t strip_on_lap(std::size_t first, std::size_t lap) const {
        return (first + lap * wall_.shift) % wall_.strips.size();
    }

    [[nodiscard]] BezierCurve along_path(std::span<const Strip> strips, std::size_t first,
                                         std::size_t point) const {
        BezierCurve values(wall_.rows() * (strips.size() / paths_));
        for (std::size_t i = 0; i < values.size(); ++i) {
            values[i] = strips[strip_on_lap(first, i / wall_.rows())].row(i % wall_.rows())[point];
        }
        return values;
    }

    [[nodiscard]] std::optional<Homogeneous> end_slope(std::span<const Homogeneous> values,
                                                       bool is_start, std::size_t strip,
                                                       std::size_t point) const {
        const LoftEnd& end = is_start ? options_.start : options_.end;
        if (end.tangent_to != nullptr) {
            return (is_start ? end.weight : -end.weight) *
                   into_loft_[is_start ? 0 : 1][strip][point];
        }
        if (!end.direction) {
            return std::nullopt;
        }
        const std::size_t row = is_start ? 0 : values.size() - 1;
        const std::size_t gap = is_start ? 0 : row - 1;
        glm::dvec3 velocity = glm::normalize(*end.direction);
        if (stack_.is_tip(row)) {
            // Twice the secant, at a weight of 1, makes the nose a parabola.
            velocity = across(projected(values[gap + 1]) - projected(values[gap]), velocity) *
                       (2 / widths_[gap]);
        }
        return Homogeneous(end.weight * values[row].w * velocity, 0);
    }

    /// Bézier points, with each joint listed once.
    [[nodiscard]] BezierCurve path_through(std::size_t strip, std::size_t point) const {
        BezierCurve values = along_path(wall_.strips, strip, point);
        const EndSlopes ends{end_slope(values, true, strip, point),
                             end_slope(values, false, strip, point)};
        BezierCurve slopes;
        if (!limited_.empty()) {
            slopes = along_path(limited_, strip, point);
            slopes.front() = ends.start.value_or(slopes.front());
            slopes.back() = ends.end.value_or(slopes.back());
        } else if (rule_ == Rule::cubics || rule_ == Rule::parabola_pairs) {
            slopes = spline_.slopes(values, ends);
        }
        return rule_ == Rule::polynomial ? polynomial_path(values, ends) : path_of(values, slopes);
    }

    [[nodiscard]] std::vector<Stencil> traced_path(std::size_t strip, std::size_t point) const {
        std::vector<Stencil> values(wall_.rows() * (wall_.strips.size() / paths_));
        for (std::size_t i = 0; i < values.size(); ++i) {
            const Strip& own = wall_.strips[strip_on_lap(strip, i / wall_.rows())];
            values[i] = kept(own.stencils[i % wall_.rows() * own.order + point]);
        }
        std::vector<Stencil> path;
        if (rule_ != Rule::polynomial) {
            const bool has_slopes = rule_ == Rule::cubics || rule_ == Rule::parabola_pairs;
            path = path_of(values, has_slopes ? spline_.slopes(values) : std::vector<Stencil>());
        }
        // A polynomial's stencils are dense, but it has few sections.
        for (std::size_t k = 0; k < values.size() && rule_ == Rule::polynomial; ++k) {
            BezierCurve unit(values.size(), Homogeneous(0));
            unit[k].x = 1;
            const BezierCurve weights = polynomial_path(unit, {});
            path.resize(weights.size());
            for (std::size_t i = 0; i < path.size(); ++i) {
                path[i] += weights[i].x * values[k];
            }
        }
        std::ranges::for_each(path, keep<Stencil>);
        return path;
    }

    [[nodiscard]] BezierCurve polynomial_path(const BezierCurve& values,
                                              const EndSlopes& ends) const {
        const NewtonPolynomial polynomial(knots_, values, ends);
        BezierCurve path{values.front()};
        for (std::size_t i = 0; i < widths_.size(); ++i) {
            const BezierCurve part = polynomial.part(knots_[i], knots_[i + 1]);
            path.insert(path.end(), part.begin() + 1, part.end() - 1);
            path.push_back(values[i + 1]);
        }
        return path;
    }

    template <class Point>
    [[nodiscard]] std::vector<Point> path_of(const std::vector<Point>& values,
                                             const std::vector<Point>& slopes) const {
        const std::vector<Point> middles =
            rule_ == Rule::parabolas ? quadratic_middles(values) : std::vector<Point>();
        std::vector<Point> path{values.front()};
        path.reserve(4 * widths_.size() + 1);
        for (std::size_t i = 0; i < widths_.size(); ++i) {
            const std::size_t next = (i + 1) % values.size();
            if (rule_ == Rule::parabolas) {
                path.push_back(middles[i]);
            } else if (rule_ != Rule::lines) {
                const double arm = widths_[i] / (rule_ == Rule::cubics ? 3 : 4);
                const Point leaving = values[i] + arm * slopes[i];
                const Point arriving = values[next] - arm * slopes[next];
                path.push_back(leaving);
                if (rule_ == Rule::parabola_pairs) {
                    path.push_back((leaving + arriving) / 2.0);
                }
                path.push_back(arriving);
            }
            path.push_back(values[next]);
        }
        return path;
    }

    void fill_path(std::size_t first, std::span<const double> shares, const Sheet& sheet,
                   std::span<BezierPatch> patches) const {
        const std::size_t order = wall_.strips[first].order;
        std::vector<BezierCurve> paths(order);
        for (std::size_t point = 0; point < order; ++point) {
            paths[point] = path_through(first, point);
        }
        const bool rational = std::ranges::any_of(paths, [](const BezierCurve& path) {
            return std::ranges::any_of(path,
                                       [](const auto& p) { return std::abs(p.w - 1) > 1e-9; });
        });
        const auto v_at = [&](std::size_t row) {
            const std::size_t each = sheet.rows_per_gap;
            return (knots_[row / each] + knots_[(row + each - 1) / each]) / 2 / knots_.back();
        };
        for (std::size_t i = 0; i < widths_.size() * sheet.rows_per_gap; ++i) {
            const std::size_t strip = strip_on_lap(first, i / sheet.rows);
            const std::size_t row = i % sheet.rows;
            BezierPatch& patch = patches[sheet.first + row * sheet.columns + strip];
            patch = {static_cast<std::uint32_t>(order - 1),
                     static_cast<std::uint32_t>(degree()),
                     {},
                     {0, {shares[strip], v_at(row)}, {shares[strip + 1], v_at(row + 1)}}};
            patch.points.reserve(order * (degree() + 1));
            for (std::size_t k = i * degree(); k <= (i + 1) * degree(); ++k) {
                for (const BezierCurve& path : paths) {
                    patch.points.push_back(rational ? projected(path[k]) : glm::dvec3(path[k]));
                    if (rational) {
                        patch.weights.push_back(path[k].w);
                    }
                }
            }
        }
    }

    const Wall& wall_;
    const Stack& stack_;
    const LoftOptions& options_;
    Rule rule_;
    std::size_t paths_;
    std::vector<double> widths_;
    std::vector<double> knots_;
    CubicSpline spline_;
    std::vector<Strip> limited_;
    std::array<std::vector<BezierCurve>, 2> into_loft_;  // At each end that is tangent to a shape.
};

}  // namespace

std::vector<double> gaps_between(const Wall& wall, const Stack& stack, bool closed) {
    const std::vector<double> shares = wall.shares();
    std::vector<double> gaps(wall.rows() - (closed ? 0 : 1));
    for (std::size_t i = 0; i < wall.strips.size(); ++i) {
        const Strip& strip = wall.strips[i];
        for (std::size_t row = 0; row < gaps.size(); ++row) {
            const std::size_t next = (row + 1) % wall.rows();
            const Strip& onward =
                next > 0 ? strip : wall.strips[(i + wall.shift) % wall.strips.size()];
            double sum = 0;
            for (std::size_t k = 0; k < strip.order; ++k) {
                sum += glm::distance(projected(strip.row(row)[k]), projected(onward.row(next)[k]));
            }
            gaps[row] += (shares[i + 1] - shares[i]) * sum / static_cast<double>(strip.order);
        }
    }
    for (std::size_t row = 0; row < gaps.size(); ++row) {
        if (!(gaps[row] > stack.tiny())) {
            fail(ErrorCode::invalid_input, "sections {} and {} are in the same place; remove one",
                 stack.names[row], stack.names[(row + 1) % wall.rows()]);
        }
    }
    return gaps;
}

Sheet skin(const Wall& wall, const Stack& stack, std::span<const double> gaps,
           const LoftOptions& options, std::vector<BezierPatch>& patches,
           std::vector<std::string>& warnings) {
    Skinner skinner(wall, stack, gaps, options);
    skinner.find_tangent_slopes(warnings);
    skinner.warn_of_ringing(warnings);
    return skinner.append_to(patches);
}

std::vector<std::vector<Stencil>> trace_skin(const Wall& wall, const Stack& stack,
                                             std::span<const double> gaps,
                                             const LoftOptions& options) {
    return Skinner(wall, stack, gaps, options).trace();
}

}  // namespace patchloom::lofting
