// A cap's control point is either one of its rim's, or follows the rim by moving least squares
// (Lancaster and Šalkauskas 1981). Those weights reproduce every affine map, so a flat cap stays
// flat while its section does.
#include <algorithm>
#include <numeric>

#include "model/loft/tracing.hpp"
#include "patch/assembly.hpp"
#include "patch/point_pool.hpp"
#include "spline/extent.hpp"

namespace patchloom::lofting {
namespace {

/// Of the rim's points that every inner one follows. It keeps the work linear in a long rim.
constexpr std::size_t most_samples = 48;

struct TracedPoint {
    glm::dvec3 place;
    Stencil stencil;
};

/// The weights of least norm that sum to 1 and give `place`. Near points count for more.
Stencil following(const glm::dvec3& place, std::span<const TracedPoint* const> rim, double tiny) {
    const auto dot = [](const std::vector<double>& a, const std::vector<double>& b) {
        return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
    };
    std::vector<std::vector<double>> basis;
    const auto make_square = [&](std::vector<double>& vector) {
        for (const std::vector<double>& unit : basis) {
            const double along = dot(vector, unit);
            std::ranges::transform(vector, unit, vector.begin(),
                                   [&](double own, double other) { return own - along * other; });
        }
    };
    std::vector<double> nearness(rim.size());
    std::ranges::transform(rim, nearness.begin(), [&](const TracedPoint* point) {
        return 1 / (glm::distance(point->place, place) + tiny);
    });
    for (int axis = 0; axis < 3; ++axis) {
        std::vector<double> offsets(rim.size());
        for (std::size_t i = 0; i < rim.size(); ++i) {
            offsets[i] = nearness[i] * (rim[i]->place[axis] - place[axis]);
        }
        make_square(offsets);
        // A flat rim has only two directions.
        if (const double norm = std::sqrt(dot(offsets, offsets));
            norm > tiny * std::sqrt(dot(nearness, nearness))) {
            std::ranges::for_each(offsets, [&](double& offset) { offset /= norm; });
            basis.push_back(std::move(offsets));
        }
    }
    std::vector<double> weights = nearness;
    make_square(weights);
    const double total = dot(weights, nearness);
    Stencil sum;
    for (std::size_t i = 0; i < rim.size(); ++i) {
        sum += weights[i] * nearness[i] / total * rim[i]->stencil;
    }
    return kept(sum);
}

}  // namespace

std::vector<std::vector<Stencil>> trace_cap(std::span<const Wall> walls, std::size_t row,
                                            std::span<const BezierPatch> cap, const Stack& stack) {
    std::vector<TracedPoint> rim;
    for (const Wall& wall : walls) {
        for (const Strip& strip : wall.strips) {
            for (std::size_t k = 0; k < strip.order; ++k) {
                rim.push_back(
                    {projected(strip.row(row)[k]), strip.stencils[row * strip.order + k]});
            }
        }
    }
    std::vector<glm::dvec3> places;
    std::ranges::transform(rim, std::back_inserter(places), &TracedPoint::place);
    for (const BezierPatch& patch : cap) {
        places.insert(places.end(), patch.points.begin(), patch.points.end());
    }
    Extent extent;
    std::ranges::for_each(places, [&](const glm::dvec3& place) { extent.add(place); });
    std::vector<std::uint32_t> numbers;
    PointPool({extent.min, extent.max}, rounding_reach({extent.min, extent.max}), places.size())
        .add(places, numbers);

    std::vector<const TracedPoint*> on_rim(places.size());
    std::vector<const TracedPoint*> samples;
    for (std::size_t i = 0; i < rim.size(); ++i) {
        on_rim[numbers[i]] = &rim[i];
        if (i % (rim.size() / most_samples + 1) == 0) {
            samples.push_back(&rim[i]);
        }
    }
    std::vector<Stencil> known(places.size());
    std::vector<std::vector<Stencil>> nets;
    std::span<const std::uint32_t> rest = std::span(numbers).subspan(rim.size());
    for (const BezierPatch& patch : cap) {
        std::vector<const TracedPoint*> followed = samples;
        for (const std::uint32_t number : rest.first(patch.points.size())) {
            followed.insert(followed.end(), on_rim[number] != nullptr ? 1 : 0, on_rim[number]);
        }
        std::vector<Stencil>& net = nets.emplace_back();
        for (std::size_t k = 0; k < patch.points.size(); ++k) {
            if (Stencil& own = known[rest[k]]; own.terms().empty()) {
                own = on_rim[rest[k]] != nullptr
                          ? on_rim[rest[k]]->stencil
                          : following(patch.points[k], followed, stack.tiny());
            }
            net.push_back(known[rest[k]]);
        }
        rest = rest.subspan(patch.points.size());
    }
    return nets;
}

}  // namespace patchloom::lofting
