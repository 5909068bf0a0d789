// Each vertex has three unknowns: its point and its two tangents. A linked one is a combination of
// four of its target's, and if its amount is by length it also needs that whole spline. They are
// solved in the order of their needs, and each loop as one sparse system.
#include "patchloom/model/linked_splines.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include <fmt/ranges.h>
#include <glm/trigonometric.hpp>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "core/strong_components.hpp"
#include "model/links/sparse_system.hpp"
#include "patchloom/spline/measure.hpp"
#include "spline/extent.hpp"
#include "spline/vectors.hpp"

namespace patchloom {
namespace linking {
namespace {

constexpr double promised_residual = 1e-9;  // Of the model's size.

enum Role : std::uint32_t { point_role, arriving_role, leaving_role, role_count };

struct Unknown {
    std::uint32_t spline = 0;
    std::optional<Link> link{};
    bool is_tangent = false;
    glm::dmat3 turn{1};
    double place = 0;  ///< On the target, in segments.
};

struct Term {
    std::uint32_t unknown;
    double share;
};

class Solver {
public:
    explicit Solver(std::span<const LinkedSpline> splines)
        : splines_(splines), lengths_(splines.size()) {
        for (std::uint32_t i = 0; i < splines.size(); ++i) {
            firsts_.push_back(static_cast<std::uint32_t>(unknowns_.size()));
            add_spline(i);
        }
        slots_.assign(unknowns_.size(), -1);
    }

    std::vector<Curve> solve() {
        const std::vector<std::vector<std::uint32_t>> needs = list_needs();
        for_each_strong_component(needs, [&](std::span<const std::uint32_t> nodes) {
            const std::vector<std::uint32_t>& own = needs[nodes[0]];
            if (nodes.size() > 1 || std::ranges::find(own, nodes[0]) != own.end()) {
                solve_loop(nodes);
            } else if (nodes[0] < unknowns_.size() && unknowns_[nodes[0]].link) {
                unknowns_[nodes[0]].place = place_of(*unknowns_[nodes[0]].link);
                values_[nodes[0]] = value_of(unknowns_[nodes[0]]);
            }
        });
        std::vector<Curve> curves;
        for (std::size_t i = 0; i < splines_.size(); ++i) {
            curves.push_back(curve_of(i));
        }
        return curves;
    }

private:
    [[nodiscard]] std::string name_of(std::size_t spline) const {
        return splines_[spline].name.empty() ? fmt::format("spline {}", spline + 1)
                                             : splines_[spline].name;
    }

    void add_spline(std::uint32_t index) {
        const LinkedSpline& spline = splines_[index];
        if (spline.fixed ? !spline.vertices.empty() : spline.vertices.size() < 2) {
            fail(ErrorCode::invalid_input, "{} needs two vertices or more, or else a fixed curve",
                 name_of(index));
        }
        const auto add = [&](const auto& given) {
            Unknown& unknown = unknowns_.emplace_back(Unknown{index});
            values_.emplace_back(0);
            if (const glm::dvec3* value = std::get_if<0>(&given)) {
                check_points({value, 1}, name_of(index));
                values_.back() = *value;
            } else {
                attach(unknown, std::get<1>(given));
            }
        };
        for (const LinkedVertex& vertex : spline.vertices) {
            add(vertex.point);
            add(vertex.tangent);
            add(vertex.leaving.value_or(glm::dvec3(0)));
        }
    }

    void attach(Unknown& unknown, const Link& link) const {
        if (link.spline >= splines_.size() || !std::isfinite(link.amount)) {
            fail(ErrorCode::invalid_input, "a link of {} needs a spline and a finite amount",
                 name_of(unknown.spline));
        }
        unknown.link = link;
        // Once round is the end, not the start, as it is without the loop.
        const bool wraps = link.loop && (link.amount < 0 || link.amount > 1);
        unknown.link->amount =
            wraps ? link.amount - std::floor(link.amount) : std::clamp(link.amount, 0.0, 1.0);
        unknown.link->homogeneous &= unknown.link->amount > 0 && unknown.link->amount < 1;
        unknown.place = unknown.link->amount * static_cast<double>(segment_count(link.spline));
    }

    void attach(Unknown& unknown, const TangentLink& link) const {
        attach(unknown, link.place);
        if (!std::isfinite(link.scale + link.degrees) || !std::isnormal(glm::length(link.axis))) {
            fail(ErrorCode::invalid_input, "a tangent of {} needs a scale, an angle and an axis",
                 name_of(unknown.spline));
        }
        unknown.is_tangent = true;
        for (int axis = 0; axis < 3; ++axis) {
            unknown.turn[axis] = link.scale * rotated(unknown.turn[axis], glm::normalize(link.axis),
                                                      glm::radians(link.degrees));
        }
    }

    [[nodiscard]] std::size_t segment_count(std::size_t index) const {
        const LinkedSpline& spline = splines_[index];
        return spline.fixed
                   ? spline.fixed->spans().size()
                   : std::max<std::size_t>(spline.vertices.size() + (spline.closed ? 1 : 0), 2) - 1;
    }

    /// Its start, the tangent there, its end and the tangent there.
    [[nodiscard]] std::array<std::uint32_t, 4> unknowns_of(std::size_t spline,
                                                           std::size_t segment) const {
        const std::vector<LinkedVertex>& vertices = splines_[spline].vertices;
        const auto start = static_cast<std::uint32_t>(firsts_[spline] + role_count * segment);
        const auto end = static_cast<std::uint32_t>(firsts_[spline] +
                                                    role_count * ((segment + 1) % vertices.size()));
        return {start, start + (vertices[segment].leaving ? leaving_role : arriving_role), end,
                end + arriving_role};
    }

    [[nodiscard]] std::pair<std::size_t, double> locate(const Unknown& unknown) const {
        const auto last = static_cast<double>(segment_count(unknown.link->spline) - 1);
        const double segment = std::min(std::floor(unknown.place), last);
        return {static_cast<std::size_t>(segment), unknown.place - segment};
    }

    /// None, if the target is fixed.
    [[nodiscard]] std::vector<Term> terms_of(const Unknown& unknown) const {
        std::vector<Term> terms;
        const auto [segment, u] = locate(unknown);
        const double v = 1 - u;
        const std::array shares =
            unknown.is_tangent
                ? std::array{-6 * u * v, v * (1 - 3 * u), 6 * u * v, u * (3 * u - 2)}
                : std::array{v * v * (1 + 2 * u), u * v * v, u * u * (1 + 2 * v), -u * u * v};
        for (std::size_t k = 0; k < 4 && !splines_[unknown.link->spline].fixed; ++k) {
            if (shares[k] != 0) {
                terms.push_back({unknowns_of(unknown.link->spline, segment)[k], shares[k]});
            }
        }
        return terms;
    }

    [[nodiscard]] glm::dvec3 value_of(const Unknown& unknown) const {
        glm::dvec3 sum(0);
        if (const std::optional<Curve>& fixed = splines_[unknown.link->spline].fixed) {
            const CurveSample at =
                fixed->spans()[locate(unknown).first].sample(locate(unknown).second);
            sum = unknown.is_tangent ? at.first : at.position;
        }
        for (const Term& term : terms_of(unknown)) {
            sum += term.share * values_[term.unknown];
        }
        return unknown.turn * sum;
    }

    /// After the unknowns comes a node for each whole spline.
    [[nodiscard]] std::vector<std::vector<std::uint32_t>> list_needs() const {
        std::vector<std::vector<std::uint32_t>> needs(unknowns_.size() + splines_.size());
        for (std::uint32_t i = 0; i < unknowns_.size(); ++i) {
            const Unknown& unknown = unknowns_[i];
            needs[unknowns_.size() + unknown.spline].push_back(i);
            if (unknown.link && unknown.link->homogeneous) {
                needs[i] = {static_cast<std::uint32_t>(unknowns_.size() + unknown.link->spline)};
            } else if (unknown.link) {
                std::ranges::transform(terms_of(unknown), std::back_inserter(needs[i]),
                                       &Term::unknown);
            }
        }
        return needs;
    }

    [[nodiscard]] Curve curve_of(std::size_t spline) const {
        if (splines_[spline].fixed) {
            return *splines_[spline].fixed;
        }
        std::vector<Bezier> spans(segment_count(spline));
        for (std::size_t i = 0; i < spans.size(); ++i) {
            const auto [start, leaving, end, arriving] = unknowns_of(spline, i);
            spans[i].points = {values_[start], values_[start] + values_[leaving] / 3.0,
                               values_[end] - values_[arriving] / 3.0, values_[end]};
        }
        return value_or_fail(Curve::create(std::move(spans)));
    }

    double place_of(const Link& link) {
        if (!link.homogeneous) {
            return link.amount * static_cast<double>(segment_count(link.spline));
        }
        std::optional<ArcLength>& length = lengths_[link.spline];
        if (!length) {
            const Curve curve = curve_of(link.spline);
            length.emplace(
                value_or_fail(Curve::create({curve.spans().begin(), curve.spans().end()})));
        }
        return length->parameter_at(link.amount * length->total());
    }

    [[noreturn]] void fail_loop(std::span<const std::uint32_t> loop, std::string_view fault) const {
        constexpr std::size_t most_named = 6;
        std::vector<std::string> links;
        for (const std::uint32_t i : loop.first(std::min(loop.size(), most_named))) {
            const Unknown& unknown = unknowns_[i];
            links.push_back(fmt::format("the {} of vertex {} of {} on {}",
                                        unknown.is_tangent ? "tangent" : "point",
                                        (i - firsts_[unknown.spline]) / role_count + 1,
                                        name_of(unknown.spline), name_of(unknown.link->spline)));
        }
        fail(
            ErrorCode::invalid_input, "a loop of links {}: {}{}", fault, fmt::join(links, "; "),
            loop.size() > most_named ? fmt::format("; and {} more", loop.size() - most_named) : "");
    }

    /// With every place as it is.
    void solve_linear(std::span<const std::uint32_t> loop) {
        std::vector<MatrixEntry> entries;
        std::vector<double> right;
        std::ranges::for_each(loop, [&](std::uint32_t i) { values_[i] = glm::dvec3(0); });
        for (const std::uint32_t i : loop) {
            const Unknown& unknown = unknowns_[i];
            const glm::dvec3 known = value_of(unknown);
            const std::vector<Term> terms = terms_of(unknown);
            for (int row = 0; row < 3; ++row) {
                right.push_back(known[row]);
                entries.push_back({slots_[i] + row, slots_[i] + row, 1});
                for (const Term& term : terms) {
                    for (int column = 0; column < 3 && slots_[term.unknown] >= 0; ++column) {
                        if (const double share = term.share * unknown.turn[column][row];
                            share != 0) {
                            entries.push_back(
                                {slots_[i] + row, slots_[term.unknown] + column, -share});
                        }
                    }
                }
            }
        }
        const std::optional<std::vector<double>> solution = solve_sparse(entries, right);
        if (!solution) {
            fail_loop(loop, "has no one solution");
        }
        for (const std::uint32_t i : loop) {
            const double* const xyz = &(*solution)[static_cast<std::size_t>(slots_[i])];
            values_[i] = {xyz[0], xyz[1], xyz[2]};
        }
    }

    /// How far each link's place is from where the curves now put it. Returns the worst residual.
    double measure(std::span<const std::uint32_t> loop, std::span<double> misses) {
        Extent extent;
        for (const std::uint32_t i : loop) {
            extent.add(unknowns_[i].is_tangent ? values_[firsts_[unknowns_[i].spline]]
                                               : values_[i]);
            extent.add(values_[firsts_[unknowns_[i].spline]]);
            extent.add(values_[firsts_[unknowns_[i].spline] + role_count]);
            lengths_[unknowns_[i].spline].reset();
        }
        double worst = 0;
        for (std::size_t k = 0; k < loop.size(); ++k) {
            Unknown moved = unknowns_[loop[k]];
            moved.place = place_of(*moved.link);
            misses[k] = moved.place - unknowns_[loop[k]].place;
            worst = std::max(worst, glm::distance(value_of(moved), values_[loop[k]]));
        }
        return worst > 0 ? worst / extent.size() : 0;
    }

    // Aitken's relaxation speeds the iteration up where it crawls, and damps it where it swings.
    void solve_loop(std::span<const std::uint32_t> nodes) {
        constexpr int most_rounds = 100;
        std::vector<std::uint32_t> loop;
        std::ranges::copy_if(nodes, std::back_inserter(loop),
                             [&](std::uint32_t i) { return i < unknowns_.size(); });
        std::ranges::sort(loop);
        for (std::size_t k = 0; k < loop.size(); ++k) {
            slots_[loop[k]] = static_cast<int>(3 * k);
        }
        std::vector<double> misses(loop.size());
        double stride = 1;
        for (int round = 0;; ++round) {
            solve_linear(loop);
            const std::vector<double> before = misses;
            const double residual = measure(loop, misses);
            if (residual <= (round < most_rounds ? 0.1 : 1) * promised_residual) {
                break;
            }
            if (round == most_rounds) {
                fail_loop(loop, "does not settle");
            }
            double along = 0;
            double change = 0;
            for (std::size_t k = 0; k < loop.size(); ++k) {
                along += before[k] * (before[k] - misses[k]);
                change += (before[k] - misses[k]) * (before[k] - misses[k]);
            }
            stride = along > 0 ? std::clamp(stride * along / change, 0.05, 4.0) : 1;
            for (std::size_t k = 0; k < loop.size(); ++k) {
                Unknown& unknown = unknowns_[loop[k]];
                unknown.place =
                    std::clamp(unknown.place + stride * misses[k], 0.0,
                               static_cast<double>(segment_count(unknown.link->spline)));
            }
        }
        std::ranges::for_each(loop, [&](std::uint32_t i) { slots_[i] = -1; });
    }

    std::span<const LinkedSpline> splines_;
    std::vector<std::uint32_t> firsts_;  // Each spline's first unknown.
    std::vector<Unknown> unknowns_;
    std::vector<glm::dvec3> values_;
    std::vector<int> slots_;  // In the system being solved, or −1.
    std::vector<std::optional<ArcLength>> lengths_;
};

}  // namespace
}  // namespace linking

Result<std::vector<Curve>> solve_links(std::span<const LinkedSpline> splines) {
    return guarded<std::vector<Curve>>([&] { return linking::Solver(splines).solve(); });
}

}  // namespace patchloom
