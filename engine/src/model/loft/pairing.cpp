// With both outlines centred, scaled alike and laid in one plane, twist is the mean squared
// distance between paired points. Loops first slide to its least. Corners then pull the pairing to
// them: all of them if their counts agree, and otherwise the best chain that keeps their order.
#include "model/loft/pairing.hpp"

#include <limits>
#include <numbers>
#include <tuple>

#include <glm/common.hpp>

#include "spline/vectors.hpp"

namespace patchloom::lofting {
namespace {

constexpr double sharp_turn = 0.6;    // Radians.
constexpr double greatest_turn = 2;   // Past this, no corner counts for more.
constexpr std::ptrdiff_t rivals = 3;  // On each side of where a corner would fall.

struct Corner {
    double share;
    glm::dvec3 position;
    glm::dvec3 turn;  ///< Its axis, times its angle.
};

std::vector<Corner> corners_of(const Outline& outline, const Pose& pose, const glm::dmat3& laying) {
    std::vector<Corner> corners;
    for (const double place : outline.corner_places()) {
        const glm::dvec3 in = outline.spans[outline.locate(place - 1).first].direction(1);
        const glm::dvec3 out = outline.spans[outline.locate(place).first].direction(0);
        const double angle = angle_between(in, out);
        // Which way a cusp turns is noise.
        const bool is_cusp = angle > 2.8 && outline.is_loop();
        const glm::dvec3 axis = is_cusp ? pose.normal : unit_or_zero(glm::cross(in, out));
        corners.push_back({outline.share(place), laying * pose.normalised(outline.at(place)),
                           laying * axis * std::min(angle, greatest_turn)});
    }
    return corners;
}

struct Link {
    std::size_t from;
    std::size_t to;
    double gain;
};

struct Chain {
    double gain = 0;
    std::optional<std::size_t> last{};  ///< Among the links.
};

/// The links of most gain in all that rise on both sides, by a Fenwick tree of best chains.
std::pair<double, std::vector<Link>> best_chain(std::vector<Link> links, std::size_t to_count) {
    std::ranges::sort(links, [](const Link& a, const Link& b) {
        return a.from != b.from ? a.from < b.from : a.to > b.to;
    });
    std::vector<Chain> tree(to_count + 1);
    const auto best_below = [&](std::size_t to) {
        Chain best;
        for (; to > 0; to &= to - 1) {
            best = tree[to].gain > best.gain ? tree[to] : best;
        }
        return best;
    };
    std::vector<std::optional<std::size_t>> previous(links.size());
    for (std::size_t i = 0; i < links.size(); ++i) {
        const Chain before = best_below(links[i].to);
        const Chain grown{before.gain + links[i].gain, i};
        previous[i] = before.last;
        for (std::size_t node = links[i].to + 1; node <= to_count; node += node & (0 - node)) {
            tree[node] = grown.gain > tree[node].gain ? grown : tree[node];
        }
    }
    const Chain best = best_below(to_count);
    std::vector<Link> chain;
    for (std::optional<std::size_t> i = best.last; i; i = previous[*i]) {
        chain.push_back(links[*i]);
    }
    return {best.gain, std::move(chain)};
}

class Pairer {
public:
    Pairer(const Outline& from, const Pose& from_pose, const Outline& to, const Pose& to_pose)
        : from_(from_pose), to_(to_pose), is_loop_(from.is_loop()) {
        const glm::dmat3 laying = laying_rotation(from_pose, to_pose);
        std::ranges::for_each(to_.shape, [&](glm::dvec3& point) { point = laying * point; });
        ours_ = corners_of(from, from_pose, glm::dmat3(1));
        theirs_ = corners_of(to, to_pose, laying);
        phase_ = is_loop_ ? best_phase() : 0;
    }

    [[nodiscard]] Pairing best(bool by_count) const {
        const Ramp free{{0, 1}, {phase_, phase_ + 1}, is_loop_};
        if (ours_.empty() || theirs_.empty()) {
            return {free, true};
        }
        if (const std::optional<Ramp> ramp = one_to_one(by_count)) {
            // A regular polygon may need to turn by half of its corners' angle, and no more.
            double turning = 0;
            for (std::size_t i = 0; i < ours_.size(); ++i) {
                turning += (squared_length(ours_[i].turn) + squared_length(theirs_[i].turn)) / 2;
            }
            const double allowed = std::min(1.2, 0.4 * turning / static_cast<double>(ours_.size()));
            if (by_count || twist_of(*ramp) <= twist_of(free) + allowed + 1e-3) {
                return {*ramp};
            }
        }
        const std::vector<Link> chain =
            is_loop_ ? best_cycle() : best_chain(links(), theirs_.size()).second;
        const std::optional<Ramp> ramp = chain.empty() ? std::nullopt : ramp_of(chain);
        return {ramp.value_or(free), !ramp};
    }

private:
    [[nodiscard]] double best_phase() const {
        constexpr std::size_t count = Pose::sample_count;
        std::array<double, count> agreement{};
        std::array<glm::dvec3, 2 * count> twice_round{};
        std::ranges::copy(to_.shape, std::ranges::copy(to_.shape, twice_round.begin()).out);
        for (std::size_t shift = 0; shift < count; ++shift) {
            std::array<glm::dvec3, 4> sums{};  // Apart, so that they fill vector lanes.
            for (std::size_t i = 0; i < count; i += sums.size()) {
                for (std::size_t k = 0; k < sums.size(); ++k) {
                    sums[k] += from_.shape[i + k] * twice_round[shift + i + k];
                }
            }
            agreement[shift] = glm::dot(sums[0] + sums[1] + sums[2] + sums[3], glm::dvec3(1));
        }
        const auto peak =
            static_cast<std::size_t>(std::ranges::max_element(agreement) - agreement.begin());
        const double before = agreement[(peak + count - 1) % count];
        const double after = agreement[(peak + 1) % count];
        const double bend = 2 * agreement[peak] - before - after;
        const double offset = bend > 0 ? (after - before) / (2 * bend) : 0;
        return to_.share_of(peak) + offset / count - from_.start;
    }

    [[nodiscard]] double twist_of(const Ramp& ramp) const {
        double sum = 0;
        for (std::size_t i = 0; i < Pose::sample_count; ++i) {
            sum += squared_length(from_.shape[i] - to_.shape_at(ramp(from_.share_of(i))));
        }
        return sum / Pose::sample_count;
    }

    [[nodiscard]] std::optional<Ramp> ramp_of(std::span<const Link> chain) const {
        std::vector<glm::dvec2> anchors;
        anchors.reserve(chain.size());
        for (const Link& link : chain) {
            anchors.emplace_back(ours_[link.from].share, theirs_[link.to].share);
        }
        return ramp_through(std::move(anchors), is_loop_);
    }

    /// The first of these corners at or after where one of ours would fall.
    [[nodiscard]] std::ptrdiff_t landing(std::span<const std::size_t> among,
                                         const Corner& ours) const {
        const double share = ours.share + phase_ - std::floor(ours.share + phase_);
        return std::ranges::lower_bound(among, share, {},
                                        [&](std::size_t i) { return theirs_[i].share; }) -
               among.begin();
    }

    [[nodiscard]] std::vector<std::size_t> theirs_sharper_than(double turn) const {
        std::vector<std::size_t> found;
        for (std::size_t i = 0; i < theirs_.size(); ++i) {
            if (glm::length(theirs_[i].turn) >= turn) {
                found.push_back(i);
            }
        }
        return found;
    }

    /// Infinite if a sharp corner would meet a flat place, or one that turns the other way.
    [[nodiscard]] double cost_of_shift(std::size_t shift, bool by_count) const {
        double cost = 0;
        for (std::size_t i = 0; i < ours_.size(); ++i) {
            const Corner& a = ours_[i];
            const Corner& b = theirs_[(i + shift) % ours_.size()];
            const double sharper = std::max(squared_length(a.turn), squared_length(b.turn));
            if (!by_count && sharper > sharp_turn * sharp_turn &&
                glm::dot(a.turn, b.turn) < sharper / 4) {
                return std::numeric_limits<double>::infinity();
            }
            cost += squared_length(a.position - b.position);
        }
        return cost;
    }

    [[nodiscard]] std::optional<Ramp> one_to_one(bool by_count) const {
        const std::size_t count = ours_.size();
        if (count != theirs_.size()) {
            return std::nullopt;
        }
        // Trying every shift would take time in the square of the count.
        const auto reach = is_loop_ ? std::min<std::ptrdiff_t>(std::ssize(ours_) / 2, 32) : 0;
        const auto sharpest = std::ranges::max_element(
            ours_, {}, [](const Corner& corner) { return squared_length(corner.turn); });
        const std::ptrdiff_t likely =
            is_loop_ ? landing(theirs_sharper_than(0), *sharpest) - (sharpest - ours_.begin()) : 0;
        double least = std::numeric_limits<double>::infinity();
        std::optional<std::size_t> chosen;
        for (std::ptrdiff_t shift = likely - reach; shift <= likely + reach; ++shift) {
            if (const double cost = cost_of_shift(wrapped(shift, count), by_count); cost < least) {
                least = cost;
                chosen = wrapped(shift, count);
            }
        }
        if (!chosen) {
            return std::nullopt;
        }
        std::vector<Link> chain(count);
        for (std::size_t i = 0; i < count; ++i) {
            chain[i] = {i, (i + *chosen) % count, 0};
        }
        return ramp_of(chain);
    }

    /// The pairs of corners that are alike enough to pay for the twist of joining them.
    [[nodiscard]] std::vector<Link> links() const {
        std::vector<Link> found;
        for (const auto& among : {theirs_sharper_than(0), theirs_sharper_than(sharp_turn / 2)}) {
            for (std::size_t i = 0; i < ours_.size() && !among.empty(); ++i) {
                const std::ptrdiff_t middle = landing(among, ours_[i]);
                for (std::ptrdiff_t k = middle - rivals; k < middle + rivals; ++k) {
                    const std::size_t j = among[wrapped(k, among.size())];
                    const double slip = theirs_[j].share - ours_[i].share - phase_;
                    const double radians =
                        2 * std::numbers::pi * (is_loop_ ? std::remainder(slip, 1.0) : slip);
                    const double gain =
                        2 * (glm::dot(ours_[i].turn, theirs_[j].turn) - radians * radians) -
                        squared_length(ours_[i].position - theirs_[j].position);
                    if (gain > 0) {
                        found.push_back({i, j, gain});
                    }
                }
            }
        }
        const auto rank = [](const Link& link) {
            return std::tuple(-link.gain, link.from, link.to);
        };
        std::ranges::sort(found, {}, rank);
        const auto is_repeat = [&](const auto& a, const auto& b) { return rank(a) == rank(b); };
        found.erase(std::unique(found.begin(), found.end(), is_repeat), found.end());
        return found;
    }

    /// Cuts the cycle open at each of the few best links in turn.
    [[nodiscard]] std::vector<Link> best_cycle() const {
        const std::vector<Link> all = links();
        const auto moved = [&](const Link& link, std::size_t from, std::size_t to) {
            return Link{(link.from + from) % ours_.size(), (link.to + to) % theirs_.size(),
                        link.gain};
        };
        double most = 0;
        std::vector<Link> chosen;
        for (const Link& first : std::span(all).first(std::min<std::size_t>(all.size(), 4))) {
            std::vector<Link> rest;
            for (const Link& link : all) {
                if (link.from != first.from && link.to != first.to) {
                    rest.push_back(
                        moved(link, ours_.size() - first.from, theirs_.size() - first.to));
                }
            }
            const auto [gain, chain] = best_chain(std::move(rest), theirs_.size());
            if (gain + first.gain > most) {
                most = gain + first.gain;
                chosen = {first};
                for (const Link& link : chain) {
                    chosen.push_back(moved(link, first.from, first.to));
                }
            }
        }
        return chosen;
    }

    const Pose& from_;
    Pose to_;
    bool is_loop_;
    std::vector<Corner> ours_;
    std::vector<Corner> theirs_;
    double phase_ = 0;
};

}  // namespace

Pairing pair_outlines(const Outline& from, const Pose& from_pose, const Outline& to,
                      const Pose& to_pose, bool by_count) {
    return Pairer(from, from_pose, to, to_pose).best(by_count);
}

std::optional<Ramp> ramp_through(std::vector<glm::dvec2> anchors, bool is_loop) {
    if (is_loop) {
        std::ranges::for_each(anchors, [](glm::dvec2& anchor) { anchor = glm::fract(anchor); });
    } else {
        anchors.insert(anchors.end(), {glm::dvec2(0), glm::dvec2(1)});
    }
    std::ranges::sort(anchors, {}, [](const glm::dvec2& anchor) { return anchor.x; });
    anchors.erase(std::unique(anchors.begin(), anchors.end()), anchors.end());
    if (is_loop) {
        const glm::dvec2 first = anchors.front();
        for (glm::dvec2& anchor : anchors) {
            anchor.y += anchor.y < first.y ? 1 : 0;
        }
        anchors.push_back(first + 1.0);
    }
    Ramp ramp{{}, {}, is_loop};
    for (const glm::dvec2& anchor : anchors) {
        if (!ramp.xs.empty() && (anchor.x <= ramp.xs.back() || anchor.y <= ramp.ys.back())) {
            return std::nullopt;
        }
        ramp.xs.push_back(anchor.x);
        ramp.ys.push_back(anchor.y);
    }
    return ramp;
}

}  // namespace patchloom::lofting
