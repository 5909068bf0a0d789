#include "patch/iso_lines.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace patchloom {
namespace {

/// Follows a trim by halving its spans until each part keeps to one side of a line. A part within
/// half the line's reach is on both sides, so a trim that runs along it does not cross it.
class CrossingFinder {
public:
    CrossingFinder(const TrimmedCurve& uv, const IsoLine& line, int axis,
                   std::vector<double>& crossings)
        : uv_(uv), line_(line), axis_(axis), crossings_(crossings) {}

    void follow(const Bezier& part, double from, double to, int depth = 0) {
        const auto [low, high] =
            std::ranges::minmax(part.points, {}, [&](const glm::dvec3& p) { return p[axis_]; });
        const bool is_below = high[axis_] < line_.value + line_.reach / 2;
        const bool is_above = low[axis_] > line_.value - line_.reach / 2;
        if (!is_below && !is_above && depth < 48) {
            const auto [first, second] = part.split(0.5);
            follow(first, from, (from + to) / 2, depth + 1);
            follow(second, (from + to) / 2, to, depth + 1);
        } else if (is_below != is_above) {
            if (was_above_ == is_below) {
                crossings_.push_back(polished(from));
            }
            was_above_ = is_above;
        }
    }

private:
    /// One step of Newton's method, where it helps.
    [[nodiscard]] double polished(double t) const {
        const CurvePoint at = uv_.evaluate(t);
        const double off = at.position[axis_] - line_.value;
        const double better = t - off / at.derivative[axis_];
        const bool helps = better > uv_.start() && better < uv_.end() &&
                           std::abs(uv_.at(better)[axis_] - line_.value) < 0.1 * std::abs(off);
        return helps ? better : t;
    }

    const TrimmedCurve& uv_;
    const IsoLine& line_;
    int axis_;
    std::vector<double>& crossings_;
    std::optional<bool> was_above_;
};

}  // namespace

std::span<const IsoLine>::iterator first_reaching(std::span<const IsoLine> lines, double value) {
    return std::ranges::lower_bound(lines, value, {},
                                    [](const IsoLine& line) { return line.value + line.reach; });
}

void add_crossings(const TrimmedCurve& uv, int axis, std::span<const IsoLine> lines,
                   std::vector<double>& crossings) {
    if (lines.empty()) {
        return;
    }
    std::map<const IsoLine*, CrossingFinder> finders;
    const std::vector<Bezier> spans = uv.bezier_spans();
    const std::vector<double> breaks = uv.breaks();
    for (std::size_t i = 0; i < spans.size(); ++i) {
        const Bezier& span = spans[i];
        const auto [low, high] =
            std::ranges::minmax(span.points, {}, [&](const glm::dvec3& p) { return p[axis]; });
        for (auto near = first_reaching(lines, low[axis]);
             near != lines.end() && near->value - near->reach <= high[axis]; ++near) {
            finders.try_emplace(&*near, uv, *near, axis, crossings)
                .first->second.follow(span, breaks[i], breaks[i + 1]);
        }
    }
}

}  // namespace patchloom
