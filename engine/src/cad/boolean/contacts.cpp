#include "cad/boolean/contacts.hpp"

#include <algorithm>

#include "cad/boolean/root.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad::boolean {
namespace {

/// The two halves of a gentle turn stray less than this share of its chord from it.
constexpr double bulge_share = 0.06;

void add_stations(Path& path, const Path::Station& to, int depth) {
    constexpr int deepest = 8;  // A cusp never turns gently.
    const Path::Station from = path.stations.back();
    const Path::Station middle{(from.t + to.t) / 2, path.at((from.t + to.t) / 2)};
    const glm::dvec3 chord = to.at.position - from.at.position;
    const auto keeps_to_chord = [&](const Path::Station& station) {
        return angle_between(station.at.derivative, chord) <= 0.6 * gentle_turn;
    };
    if (depth == deepest ||
        (keeps_to_chord(from) && keeps_to_chord(middle) && keeps_to_chord(to))) {
        path.stations.push_back(to);
    } else {
        add_stations(path, middle, depth + 1);
        add_stations(path, to, depth + 1);
    }
}

class Scanner {
public:
    Scanner(const Path& path, const Target& target, double tolerance)
        : path_(path), target_(target), tolerance_(tolerance) {}

    std::vector<Contact> scan() && {
        for (std::size_t i = 1; i < path_.stations.size(); ++i) {
            cull(path_.stations[i - 1], path_.stations[i]);
        }
        end_stretch();
        return std::move(found_);
    }

private:
    struct Sample : Contact {
        double slope = 0;  ///< Of its height; for a curve, of half the square of that.
        bool is_extreme = false;
    };

    [[nodiscard]] Sample sample_at(const Path::Station& station) const {
        const auto& [point, velocity] = station.at;
        const Foot foot = target_.foot_of(point);
        const glm::dvec3 way = unit_or_zero(velocity);
        if (target_.is_curve) {
            return {{station.t, point, foot, glm::length(glm::cross(way, foot.bearing))},
                    glm::dot(point - foot.point, velocity)};
        }
        return {{station.t, point, foot, glm::dot(way, foot.bearing)},
                glm::dot(velocity, foot.bearing)};
    }
    [[nodiscard]] Sample sample_at(double t) const { return sample_at({t, path_.at(t)}); }

    [[nodiscard]] bool touches(const Sample& sample) const {
        return sample.foot.distance <= tolerance_;
    }

    void cull(const Path::Station& a, const Path::Station& b) {
        const double length = glm::distance(a.at.position, b.at.position);
        const double margin = bulge_share * length + tolerance_;
        const double grain = target_.grain({glm::min(a.at.position, b.at.position) - margin,
                                            glm::max(a.at.position, b.at.position) + margin});
        if (grain == 0) {
            end_stretch();
        } else if (length > std::max(grain, 100 * tolerance_)) {
            const Path::Station middle{(a.t + b.t) / 2, path_.at((a.t + b.t) / 2)};
            cull(a, middle);
            cull(middle, b);
        } else {
            if (!last_ || last_->t != a.t) {
                pass(sample_at(a));
            }
            refine(Sample(last_.value()), sample_at(b));
        }
    }

    void refine(const Sample& a, const Sample& b) {
        const double length = glm::distance(a.point, b.point);
        if (a.foot.distance + b.foot.distance > (1 + bulge_share) * length + 2 * tolerance_) {
            pass(b);
            return;
        }
        // Feet that are far apart, or one above the other, lie on different sheets.
        const glm::dvec3 stride = b.foot.point - a.foot.point;
        const bool is_rough =
            angle_between(a.foot.bearing, b.foot.bearing) > gentle_turn ||
            glm::length(stride) > 2 * length ||
            (!target_.is_curve && std::abs(glm::dot(stride, a.foot.bearing)) >
                                      gentle_turn * glm::length(stride) + tolerance_);
        if (length > 4 * tolerance_ && (is_rough || may_turn_twice(a, b))) {
            const Sample middle = sample_at((a.t + b.t) / 2);
            if (is_rough || !(touches(a) && touches(middle) && touches(b))) {
                refine(a, middle);
                refine(middle, b);
                return;
            }
        } else if (a.slope * b.slope < 0) {
            Sample extreme = sample_at(root_between([&](double t) { return sample_at(t).slope; },
                                                    a.t, a.slope, b.t, b.slope));
            extreme.is_extreme = true;
            cross(a, extreme);
            cross(extreme, b);
            return;
        }
        cross(a, b);
    }

    /// Whether it lies on the target at both ends, or a cubic with its heights and slopes would
    /// rise and fall and rise again.
    [[nodiscard]] bool may_turn_twice(const Sample& a, const Sample& b) const {
        if (touches(a) && touches(b)) {
            return true;
        }
        const double rise = (b.foot.height - a.foot.height) / (b.t - a.t);
        return !target_.is_curve && a.slope * b.slope >= 0 &&
               std::abs(a.slope + b.slope) * (b.t - a.t) > tolerance_ &&
               (a.slope + b.slope) * (a.slope + b.slope - 3.5 * rise) > 0;
    }

    /// The height is monotone between them.
    void cross(const Sample& a, const Sample& b) {
        if (!touches(a) && !touches(b) && a.foot.height * b.foot.height < 0) {
            pass(sample_at(root_between([&](double t) { return sample_at(t).foot.height; }, a.t,
                                        a.foot.height, b.t, b.foot.height)));
        }
        pass(b);
    }

    void pass(const Sample& sample) {
        const auto rank = [](const Sample& s) { return std::pair(!s.is_extreme, s.foot.distance); };
        if (!touches(sample)) {
            end_stretch();
        } else if (!best_ || rank(sample) < rank(*best_)) {
            best_ = sample;
        }
        last_ = sample;
    }

    void end_stretch() {
        if (!best_) {
            return;
        }
        // A sample may have fallen just beside a crossing.
        const double t = best_->t - best_->foot.height / best_->slope;
        if (!target_.is_curve && std::abs(best_->steepness) > 0.01 &&
            best_->foot.distance > 1e-4 * tolerance_ && t > path_.stations.front().t &&
            t < path_.stations.back().t) {
            const Sample nearer = sample_at(t);
            best_ = nearer.foot.distance < best_->foot.distance ? nearer : *best_;
        }
        found_.push_back(*best_);
        best_.reset();
    }

    const Path& path_;
    const Target& target_;
    double tolerance_;
    std::optional<Sample> last_;
    std::optional<Sample> best_;  // Of the stretch that it is in.
    std::vector<Contact> found_;
};

}  // namespace

Target target_of(const TrimmedCurve& curve, double tolerance) {
    const Box box = padded(curve.extent(), tolerance);
    return {[&curve](const glm::dvec3& point) {
                const double t = curve.nearest(point);
                const CurvePoint at = curve.evaluate(t);
                const double distance = glm::distance(point, at.position);
                return Foot{at.position, unit_or_zero(at.derivative), {t, 0}, distance, distance};
            },
            [box, grain = box.diagonal() / std::sqrt(curve.span_count())](const Box& other) {
                return boxes_meet(box, other) ? grain : 0;
            },
            true};
}

Path::Path(std::function<CurvePoint(double)> evaluate, std::span<const double> joints)
    : at(std::move(evaluate)), stations{{joints[0], at(joints[0])}} {
    for (const double joint : joints.subspan(1)) {
        add_stations(*this, {joint, at(joint)}, 0);
    }
}

Path::Path(const TrimmedCurve& curve)
    : Path([curve](double t) { return curve.evaluate(t); }, curve.breaks()) {}

std::vector<Contact> contacts(const Path& path, const Target& target, double tolerance) {
    return Scanner(path, target, tolerance).scan();
}

}  // namespace patchloom::cad::boolean
