#include "cad/boolean/marching.hpp"

#include <algorithm>

#include "cad/boolean/trouble.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad::boolean {
namespace {

class Marcher {
public:
    Marcher(const Operands& operands, const FacePair& pair, const Crossing& seed, double sense,
            Vertices& vertices)
        : operands_(operands),
          pair_(pair),
          vertices_(vertices),
          stops_(vertices.on_both(pair.numbers[0], pair.numbers[1])),
          seed_(seed),
          sense_(sense),
          longest_(pair.shapes[0]->is_plane() && pair.shapes[1]->is_plane() ? pair.size
                                                                            : pair.size / 4),
          here_(seed),
          stride_(longest_) {}

    std::optional<Trail> run() && {
        constexpr int most_tries = 200'000;  // Ten thousand turns of a thread.
        for (int tries = 0; tries < most_tries; ++tries) {
            if (stride_ < pair_.tolerance) {
                return leap();
            }
            if (const std::optional<Stop> stop = stop_ahead()) {
                if (reaches(*stop)) {
                    return std::move(trail_);
                }
                // From nearer, it is either reached or left aside.
                stride_ = std::min(stride_, glm::distance(stop->point, here_.point) / 2);
            }
            const std::optional<std::pair<Crossing, Crossing>> step = try_step();
            if (!step) {
                stride_ /= 2;
            } else if (!pair_.is_transversal(step->second)) {
                before_ = std::exchange(here_, step->second);
                trail_.steps.push_back(
                    {before_.value(), way_at(before_.value()), here_.point, step->first.point});
                return leap();
            } else if (has_left(step->second)) {
                return std::nullopt;
            } else {
                advance(step->first, step->second);
            }
        }
        throw Trouble(seed_.point, "the curve in which two faces meet has no end");
    }

private:
    struct Stop {
        glm::dvec3 point;
        std::optional<std::uint32_t> vertex;  ///< Or else it is the seed.
    };

    [[nodiscard]] glm::dvec3 way_at(const Crossing& crossing) const {
        return sense_ * crossing.tangent;
    }

    [[nodiscard]] bool lies_ahead(const glm::dvec3& point) const {
        const glm::dvec3 to = point - here_.point;
        return glm::dot(to, way_at(here_)) > std::cos(gentle_turn) * glm::length(to);
    }

    /// It looks past the next step, so that the last is never a sliver.
    [[nodiscard]] std::optional<Stop> stop_ahead() const {
        std::optional<Stop> nearest;
        double reach = 1.4 * stride_;
        const auto consider = [&](const Stop& stop) {
            const double distance = glm::distance(stop.point, here_.point);
            if (distance < reach && lies_ahead(stop.point)) {
                reach = distance;
                nearest = stop;
            }
        };
        for (const std::uint32_t vertex : stops_) {
            consider({vertices_.points()[vertex], vertex});
        }
        consider({seed_.point, std::nullopt});
        return nearest;
    }

    /// The section at a share of the way to a point, if it keeps to the parabola that leads there.
    /// The next branch over runs the other way, so it is never taken for this one.
    [[nodiscard]] std::optional<Crossing> toward(const glm::dvec3& end, double share) const {
        const glm::dvec3 chord = end - here_.point;
        const double length = glm::length(chord);
        const glm::dvec3 bow = length * across(way_at(here_), chord / length);
        const glm::dvec3 guess = here_.point + share * (chord + (1 - share) * bow);
        const std::optional<Crossing> found = pair_.settle(guess, chord, here_);
        const bool keeps_to_it =
            found &&
            angle_between(way_at(*found), chord + (1 - 2 * share) * bow) < gentle_turn / 2 &&
            glm::distance(found->point, guess) < 0.02 * length + 3 * pair_.tolerance / here_.sine;
        return keeps_to_it ? found : std::nullopt;
    }

    [[nodiscard]] bool is_like_here(const Crossing& there) const {
        return there.sine > 0.4 * here_.sine &&
               angle_between(there.tangent, here_.tangent) < gentle_turn &&
               angle_between(there.feet[0].bearing, here_.feet[0].bearing) < 1.5 * gentle_turn &&
               angle_between(there.feet[1].bearing, here_.feet[1].bearing) < 1.5 * gentle_turn;
    }

    /// From just short of it. The next turn of a thread may pass close by, and run the same way.
    [[nodiscard]] bool runs_into(const glm::dvec3& stop, const Crossing& last) const {
        const glm::dvec3 rest = stop - last.point;
        const double miss = glm::length(across(rest, last.tangent));
        const std::optional<Crossing> abreast = pair_.settle(stop, last.tangent, last);
        if (abreast && glm::distance(abreast->point, stop) < 4 * pair_.tolerance / last.sine) {
            return true;
        }
        // A vertex of a file is off its own surfaces by that file's gap.
        const Crossing own = pair_.at(stop);
        const double gap = own.feet[0].distance + own.feet[1].distance;
        const bool is_regular = abreast && angle_between(abreast->tangent, last.tangent) < 0.1 &&
                                abreast->sine > last.sine / 2;
        return is_regular ? glm::distance(abreast->point, stop) < 2 * gap / last.sine
                          : miss < 0.05 * glm::length(rest);
    }

    /// The surfaces may have no normals at the stop itself, so it is tried just short of that.
    bool reaches(const Stop& stop) {
        const std::optional<Crossing> middle = toward(stop.point, 0.5);
        if (!middle || !is_like_here(*middle)) {
            return false;
        }
        const std::optional<Crossing> last = toward(stop.point, 0.97);
        if (!last || last->sine < 0.3 * here_.sine ||
            angle_between(last->tangent, here_.tangent) > 1.3 * gentle_turn ||
            !runs_into(stop.point, *last)) {
            return false;
        }
        trail_.steps.push_back({here_, way_at(here_), stop.point, middle->point});
        trail_.end = stop.vertex;
        return true;
    }

    /// Its middle and its end.
    [[nodiscard]] std::optional<std::pair<Crossing, Crossing>> try_step() const {
        const glm::dvec3 guess = here_.point + stride_ * way_at(here_);
        const std::optional<Crossing> end = pair_.settle(guess, here_.tangent, here_);
        if (!end || !is_like_here(*end) ||
            glm::distance(end->point, guess) > 0.6 * gentle_turn * stride_) {
            return std::nullopt;
        }
        const std::optional<Crossing> middle = toward(end->point, 0.5);
        return middle && is_like_here(*middle) ? std::optional(std::pair(*middle, *end))
                                               : std::nullopt;
    }

    [[nodiscard]] bool has_left(const Crossing& crossing) const {
        return std::ranges::any_of(std::array{0, 1}, [&](int k) {
            return crossing.feet[k].distance > 10 * pair_.tolerance ||
                   !boxes_meet(pair_.shapes[k]->box(), {crossing.point, crossing.point});
        });
    }

    /// How far on the surfaces would be tangent, if the angle between them went on closing evenly.
    [[nodiscard]] double room() const {
        return before_ && before_->sine > here_.sine
                   ? here_.sine * glm::distance(before_->point, here_.point) /
                         (before_->sine - here_.sine)
                   : longest_;
    }

    void advance(const Crossing& middle, const Crossing& end) {
        trail_.steps.push_back({here_, way_at(here_), end.point, middle.point});
        const double turn = angle_between(here_.tangent, end.tangent);
        before_ = std::exchange(here_, end);
        stride_ =
            std::min({stride_ * std::min(2.0, 0.9 * gentle_turn / turn), room() / 2, longest_});
    }

    /// Where the surfaces are most nearly tangent, on the parabola that continues the last step.
    [[nodiscard]] Crossing tangency() const {
        constexpr int steps = 48;
        const glm::dvec3 bend = before_ ? (way_at(here_) - way_at(*before_)) /
                                              glm::distance(before_->point, here_.point)
                                        : glm::dvec3(0);
        const auto on = [&](double length) {
            const glm::dvec3 point = here_.point + length * (way_at(here_) + length / 2 * bend);
            return pair_.at(pair_.at(point, here_).feet[0].point, here_);
        };
        // An angle that closes as the square of the distance has over twice its room to go.
        double low = 0;
        double high = std::min(4 * room(), longest_);
        for (int step = 0; step < steps; ++step) {
            const double near = std::lerp(low, high, 0.4);
            const double far = std::lerp(low, high, 0.6);
            (on(near).sine <= on(far).sine ? high = far : low = near);
        }
        return on(low);
    }

    Trail leap() {
        const Crossing end = tangency();
        double reach = 1.1 * glm::distance(end.point, here_.point) + 100 * pair_.tolerance;
        for (const std::uint32_t vertex : stops_) {
            const double distance = glm::distance(vertices_.points()[vertex], end.point);
            if (distance < reach) {
                reach = distance;
                trail_.end = vertex;
            }
        }
        if (!trail_.end) {
            trail_.end = new_vertex(end, reach / 2);
        }
        const glm::dvec3 point = vertices_.points()[trail_.end.value()];
        // What is too short to leap is made part of the steps before.
        while (!trail_.steps.empty() &&
               (!lies_ahead(point) || glm::distance(point, here_.point) < 20 * pair_.tolerance)) {
            here_ = trail_.steps.back().from;
            trail_.steps.pop_back();
        }
        trail_.steps.push_back({here_, way_at(here_), point, std::nullopt});
        return std::move(trail_);
    }

    /// On an edge, if the faces touch along one there.
    std::uint32_t new_vertex(Crossing end, double reach) {
        const glm::dvec3 aim = end.point;
        for (const int k : {0, 1}) {
            for (const glm::dvec3& point : operands_.edges_near(pair_.numbers[k], aim, reach)) {
                const Crossing on_edge = pair_.at(point, end);
                if (on_edge.feet[1 - k].distance <= pair_.tolerance &&
                    glm::distance(point, aim) <= reach) {
                    reach = glm::distance(point, aim);
                    end = on_edge;
                }
            }
        }
        if (end.feet[1].distance > 10 * pair_.tolerance) {
            throw Trouble(here_.point, "two faces cross at too flat an angle");
        }
        const std::uint32_t vertex = vertices_.at(end.point);
        vertices_.put_on_face(vertex, pair_.numbers[0]);
        vertices_.put_on_face(vertex, pair_.numbers[1]);
        return vertex;
    }

    const Operands& operands_;
    const FacePair& pair_;
    Vertices& vertices_;
    std::vector<std::uint32_t> stops_;
    Crossing seed_;
    double sense_;
    double longest_;
    Crossing here_;
    std::optional<Crossing> before_;
    double stride_;
    Trail trail_;
};

}  // namespace

std::optional<Trail> march(const Operands& operands, const FacePair& pair, const Crossing& seed,
                           double sense, Vertices& vertices) {
    return Marcher(operands, pair, seed, sense, vertices).run();
}

}  // namespace patchloom::cad::boolean
