// Each curve is reparameterised smoothly, so that all of a family cross the other at the same
// knots. Cubic splines then blend across them.
#include <algorithm>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "model/loft/cap.hpp"
#include "model/loft/stack.hpp"
#include "model/network/boolean_sum.hpp"
#include "model/network/weave.hpp"
#include "patch/rational_net.hpp"
#include "patchloom/spline/measure.hpp"
#include "spline/cubic_spline.hpp"

namespace patchloom {
namespace networks {
namespace {

/// The C² cubic on a family's knots.
class KnotSpline {
public:
    KnotSpline(std::vector<double> knots, bool closed) : knots_(std::move(knots)), closed_(closed) {
        std::vector<double> widths;
        for (std::size_t i = 1; i < knots_.size(); ++i) {
            widths.push_back(knots_[i] - knots_[i - 1]);
        }
        spline_.emplace(std::move(widths), closed);
    }

    [[nodiscard]] const std::vector<double>& knots() const { return knots_; }

    /// Each value, with a closed one's first again, followed by the slope there.
    [[nodiscard]] BezierCurve through(const BezierCurve& values) const {
        const std::size_t count = knots_.size() - (closed_ ? 1 : 0);
        const BezierCurve slopes = spline_->slopes(std::span(values).first(count));
        BezierCurve data;
        for (std::size_t i = 0; i < knots_.size(); ++i) {
            data.insert(data.end(),
                        {values[i % count], Homogeneous(glm::dvec3(slopes[i % count]), 1)});
        }
        return data;
    }

    [[nodiscard]] glm::dvec3 at(const BezierCurve& data, double t) const {
        const auto i = static_cast<std::size_t>(
            std::upper_bound(knots_.begin() + 1, knots_.end() - 1, t) - knots_.begin() - 1);
        const double width = knots_[i + 1] - knots_[i];
        return hermite_at(data[2 * i], width * data[2 * i + 1], data[2 * i + 2],
                          width * data[2 * i + 3], (t - knots_[i]) / width);
    }

private:
    std::vector<double> knots_;
    bool closed_;
    std::optional<CubicSpline> spline_;
};

std::vector<double> as_shares(std::vector<double> values) {
    const double first = values.front();
    const double range = values.back() - first;
    std::ranges::for_each(values, [&](double& value) { value = (value - first) / range; });
    return values;
}

/// The strands' own parameters if those agree, as on curves taken from one surface. Else by length.
std::vector<double> common_knots(const Strands& strands) {
    const std::vector<double> first =
        as_shares(std::ranges::find(strands.all, false, &Strand::is_point)->crossings);
    std::vector<double> sums(first.size());
    bool agree = true;
    for (const Strand& strand : strands.all) {
        if (strand.is_point) {
            continue;
        }
        agree &= std::ranges::equal(as_shares(strand.crossings), first,
                                    [](double a, double b) { return std::abs(a - b) < 1e-6; });
        const ArcLength length(strand.curve);
        for (std::size_t i = 0; i < sums.size(); ++i) {
            const double laps = std::floor(strand.crossings[i]);
            sums[i] += laps * length.total() + length.length_to(strand.crossings[i] - laps);
        }
    }
    return agree ? first : as_shares(sums);
}

/// A strand, by its family's parameter.
class PacedStrand {
public:
    PacedStrand(const Strand& strand, const KnotSpline& spline) : strand_(strand), spline_(spline) {
        const std::vector<double>& knots = spline.knots();
        const std::vector<double>& own = strand.is_point ? knots : strand.crossings;
        rate_ = own.back() - own.front();
        // What is left beside an even pace is periodic on a closed strand.
        BezierCurve leads(knots.size());
        for (std::size_t i = 0; i < knots.size(); ++i) {
            leads[i] = {own[i] - rate_ * knots[i], 0, 0, 1};
        }
        leads_ = spline.through(leads);
        for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
            const double secant = (own[i + 1] - own[i]) / (knots[i + 1] - knots[i]);
            for (const std::size_t end : {i, i + 1}) {
                leads_[2 * end + 1].x =
                    std::clamp(rate_ + leads_[2 * end + 1].x, secant / 20, 2.8 * secant) - rate_;
            }
        }
        if (!strand.offsets.empty()) {
            BezierCurve offsets(strand.offsets.size());
            std::ranges::transform(strand.offsets, offsets.begin(),
                                   [](auto v) { return lifted(v, 1); });
            offsets_ = spline.through(offsets);
        }
    }

    [[nodiscard]] glm::dvec3 at(double t) const {
        return strand_.curve.at(own_at(t)) +
               (offsets_.empty() ? glm::dvec3(0) : spline_.at(offsets_, t));
    }

    void add_joints(std::vector<double>& joints) const {
        for (const double joint : strand_.curve.breaks()) {
            const double own = joint < own_at(0) && strand_.curve.is_closed() ? joint + 1 : joint;
            double low = 0;
            double high = 1;
            for (int step = 0; step < 52; ++step) {
                (own_at((low + high) / 2) < own ? low : high) = (low + high) / 2;
            }
            joints.push_back(high);
        }
    }

private:
    [[nodiscard]] double own_at(double t) const { return rate_ * t + spline_.at(leads_, t).x; }

    const Strand& strand_;
    const KnotSpline& spline_;
    double rate_;
    BezierCurve leads_;
    BezierCurve offsets_;
};

Family family_of(const Strands& strands, const KnotSpline& along, const KnotSpline& across_them) {
    Family family{{}, along.knots(), {}};
    std::vector<PacedStrand> paced;
    for (const Strand& strand : strands.all) {
        paced.emplace_back(strand, along).add_joints(family.joints);
        family.degree = std::max(family.degree, highest_degree(strand.curve));
    }
    family.at = [paced = std::move(paced), &across_them](double t) {
        BezierCurve points(paced.size());
        std::ranges::transform(paced, points.begin(),
                               [&](const PacedStrand& strand) { return lifted(strand.at(t), 1); });
        return across_them.through(points);
    };
    return family;
}

std::vector<Homogeneous> spline_twists(const Family& along_v, const KnotSpline& v) {
    std::vector<BezierCurve> rows(along_v.knots.size());
    std::ranges::transform(along_v.knots, rows.begin(), along_v.at);
    const std::size_t count = rows[0].size() / 2;
    std::vector<Homogeneous> twists(count * rows.size());
    for (std::size_t i = 0; i < count; ++i) {
        BezierCurve slopes(rows.size());
        std::ranges::transform(rows, slopes.begin(),
                               [&](const BezierCurve& row) { return row[2 * i + 1]; });
        const BezierCurve data = v.through(slopes);
        for (std::size_t j = 0; j < rows.size(); ++j) {
            twists[j * count + i] = data[2 * j + 1];
        }
    }
    return twists;
}

/// With a row for each line between the patches' rows.
lofting::Wall wall_of(const SummedSurface& surface) {
    const std::size_t rows = surface.patches.size() / surface.columns;
    lofting::Wall wall{.is_loop = true};
    for (std::size_t i = 0; i < surface.columns; ++i) {
        lofting::Strip& strip = wall.strips.emplace_back(surface.patches[i].degree_u + 1, rows + 1);
        for (std::size_t row = 0; row <= rows; ++row) {
            const std::span net(
                surface.patches[std::min(row, rows - 1) * surface.columns + i].points);
            std::ranges::transform(row < rows ? net.first(strip.order) : net.last(strip.order),
                                   strip.row(row).begin(),
                                   [](auto point) { return lifted(point, 1); });
        }
    }
    return wall;
}

/// Turns a tube to face outward, and caps those of its ends that are not points.
void finish_tube(SummedSurface& surface, const Strands& profiles, bool has_caps,
                 std::vector<std::string>& warnings) {
    lofting::Wall wall = wall_of(surface);
    if (wall.rough_volume(false) < 0) {
        wall.turn_over();
        std::ranges::for_each(surface.patches, turn_over);
    }
    std::uint32_t face = 1;
    for (const std::size_t row : {std::size_t{0}, wall.rows() - 1}) {
        const Strand& end = row == 0 ? profiles.all.front() : profiles.all.back();
        if (has_caps && !end.is_point) {
            lofting::prepare_for_cap({&wall, 1}, row);
            for (BezierPatch& patch : lofting::cap({&wall, 1}, row, end.name, warnings)) {
                surface.patches.emplace_back(std::move(patch)).domain.face = face++;
            }
        }
    }
}

Result<PatchSet> woven(std::span<const NamedCurve> given_profiles,
                       std::span<const NamedCurve> given_guides, bool solid, bool whole_profiles) {
    check_model_size(given_profiles.size() * given_guides.size(), 0);
    Extent extent;
    for (const auto curves : {given_profiles, given_guides}) {
        std::ranges::for_each(curves, [&](const NamedCurve& named) { extent.add(named.curve); });
    }
    auto [profiles, guides] = weave(given_profiles, given_guides, extent);
    if (whole_profiles) {
        guide_free_ends(profiles, guides);
    }
    if ((guides.all.size() < 2 && !profiles.is_closed) ||
        (profiles.all.size() < 2 && !guides.is_closed)) {
        fail(ErrorCode::invalid_input,
             "each open curve of a network must meet at least two others");
    }
    if (solid && !profiles.is_closed) {
        fail(ErrorCode::invalid_input, "a solid needs closed profiles");
    }
    const KnotSpline u(common_knots(profiles), profiles.is_closed);
    const KnotSpline v(common_knots(guides), guides.is_closed);
    const Family along_v = family_of(guides, v, u);
    SummedSurface surface =
        boolean_sum(family_of(profiles, u, v), along_v, spline_twists(along_v, v), extent.centre(),
                    fit_share * extent.size());
    std::vector<std::string> warnings;
    if (profiles.is_closed) {
        finish_tube(surface, profiles, solid && !guides.is_closed, warnings);
    }
    return {
        value_or_fail(PatchSet::create(surface.patches, {.distance = fit_share * extent.size()})),
        std::move(warnings)};
}

NamedCurve outline_curve(const Section& section, const std::string& name,
                         const GuidedLoftOptions& options) {
    if (section.curves.size() + section.holes.size() + (section.points.empty() ? 0 : 1) != 1) {
        fail(ErrorCode::invalid_input, "with guides, section {} must be one outline", name);
    }
    if (section.points.size() == 1) {
        return {value_or_fail(Curve::create({{{section.points[0], section.points[0]}}})), name};
    }
    return {section.curves.empty()
                ? value_or_fail(profile_curve(section.points, options.profile, options.solid))
                : section.curves[0],
            name};
}

}  // namespace
}  // namespace networks

Result<PatchSet> gordon(std::span<const NamedCurve> profiles, std::span<const NamedCurve> guides,
                        bool solid) {
    return guarded<PatchSet>([&] { return networks::woven(profiles, guides, solid, false); });
}

Result<PatchSet> guided_loft(std::span<const Section> sections, std::span<const NamedCurve> guides,
                             const GuidedLoftOptions& options) {
    return guarded<PatchSet>([&] {
        std::vector<NamedCurve> profiles;
        for (std::size_t i = 0; i < sections.size(); ++i) {
            profiles.push_back(
                networks::outline_curve(sections[i], lofting::section_name(sections, i), options));
        }
        return networks::woven(profiles, guides, options.solid, true);
    });
}

}  // namespace patchloom
