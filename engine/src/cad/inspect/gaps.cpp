// Pairs of elements are tried in the order of the distance between their boxes, until none can be
// nearer. Each pair starts from its nearest samples, and projects from one to the other in turn.
#include <algorithm>

#include "cad/inspect/queries.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad {
namespace {

double between_boxes(const Box& a, const Box& b) {
    return glm::length(glm::max(glm::max(a.min - b.max, b.min - a.max), 0.0));
}

struct Foot {
    glm::dvec2 place;
    glm::dvec3 position;
};

std::vector<Foot> samples_of(const Element& element) {
    std::vector<Foot> samples;
    for (int j = 0; j <= element.intervals.y; ++j) {
        for (int i = 0; i <= element.intervals.x; ++i) {
            const glm::dvec2 place = glm::dvec2(i, j) / glm::dvec2(glm::max(element.intervals, 1));
            samples.push_back({place, element.at(place).position});
        }
    }
    return samples;
}

Foot foot_on(const Element& element, const glm::dvec3& point, const glm::dvec2& guess) {
    const glm::dvec2 place = least_squares(guess, [&](const glm::dvec2& tried) {
        FirstOrder at = element.at(tried);
        at.position -= point;
        return at;
    });
    return {place, element.at(place).position};
}

Gap gap_of_pair(const Element& first, std::span<const Foot> first_samples, const Element& second,
                std::span<const Foot> second_samples) {
    // Between surfaces that are nearly parallel the feet creep, but the distance has long settled.
    constexpr int most_turns = 200;
    Foot from = first_samples[0];
    Foot to = second_samples[0];
    for (const Foot& a : first_samples) {
        for (const Foot& b : second_samples) {
            if (squared_length(a.position - b.position) <
                squared_length(from.position - to.position)) {
                from = a;
                to = b;
            }
        }
    }
    double distance = glm::distance(from.position, to.position);
    for (int turn = 0; turn < most_turns; ++turn) {
        to = foot_on(second, from.position, to.place);
        from = foot_on(first, to.position, from.place);
        const double before = std::exchange(distance, glm::distance(from.position, to.position));
        if (distance >= (1 - 1e-11) * before) {
            break;
        }
    }
    return {from.position, to.position, distance};
}

}  // namespace

std::vector<Element> elements_of(const glm::dvec3& point) {
    return {{{point, point}, {0, 0}, [point](const glm::dvec2& /*place*/) {
                 return FirstOrder{point, glm::dvec3(0), glm::dvec3(0)};
             }}};
}

std::vector<Element> elements_of(const TrimmedCurve& curve) {
    std::vector<Element> elements;
    const std::vector<double> breaks = curve.breaks();
    for (std::size_t i = 1; i < breaks.size(); ++i) {
        const TrimmedCurve span = curve.part(breaks[i - 1], breaks[i]);
        const Extent extent = span.extent();
        elements.push_back({{extent.min, extent.max}, {8, 0}, [span](const glm::dvec2& place) {
                                const CurvePoint at = span.evaluate(span.parameter(place.x));
                                return FirstOrder{at.position,
                                                  (span.end() - span.start()) * at.derivative,
                                                  glm::dvec3(0)};
                            }});
    }
    return elements;
}

std::vector<Element> elements_of(const PlacedShape& placed, std::uint32_t face) {
    std::vector<Element> elements;
    for (const Region& region : placed.shape.regions_of(face)) {
        const RegionMap map(placed.shape.set, region, placed.placement);
        elements.push_back({placed_box(region.box, placed.placement), glm::ivec2(map.intervals()),
                            [map](const glm::dvec2& place) { return map.at(place); }});
    }
    return elements;
}

Gap least_gap(std::span<const Element> first, std::span<const Element> second) {
    std::vector<Box> boxes;
    std::ranges::transform(second, std::back_inserter(boxes), &Element::box);
    const BoxTree tree(boxes);

    // One point of each makes a first bound, which rules out most pairs.
    Gap best{.distance = std::numeric_limits<double>::infinity()};
    std::vector<glm::dvec3> middles;
    std::ranges::transform(second, std::back_inserter(middles),
                           [](const Element& other) { return other.at(glm::dvec2(0.5)).position; });
    for (const Element& element : first) {
        const glm::dvec3 middle = element.at(glm::dvec2(0.5)).position;
        tree.for_each_within(middle, best.distance, [&](std::uint32_t other) {
            if (const double distance = glm::distance(middle, middles[other]);
                distance < best.distance) {
                best = {middle, middles[other], distance};
            }
        });
    }
    std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
    for (std::size_t i = 0; i < first.size(); ++i) {
        tree.for_each_where(
            [&](const Box& box) { return between_boxes(box, first[i].box) < best.distance; },
            [&](std::uint32_t other) {
                pairs.emplace_back(between_boxes(boxes[other], first[i].box), i, other);
            });
    }
    std::ranges::sort(pairs);
    std::vector<std::vector<Foot>> samples(first.size() + second.size());
    const auto sampled = [&](std::size_t number, const Element& element) -> std::span<const Foot> {
        return samples[number].empty() ? samples[number] = samples_of(element) : samples[number];
    };
    for (const auto& [least, i, k] : pairs) {
        if (least >= (1 - 1e-9) * best.distance) {
            break;
        }
        const Gap gap = gap_of_pair(first[i], sampled(i, first[i]), second[k],
                                    sampled(first.size() + k, second[k]));
        best = gap.distance < best.distance ? gap : best;
    }
    return best;
}

}  // namespace patchloom::cad
