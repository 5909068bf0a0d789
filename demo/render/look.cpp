#include "render/look.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "patchloom/patch/reference.hpp"
#include "render/parts.hpp"

namespace patchloom::demo {
namespace {

/// Up to 1, 2 or 5 times a power of ten.
double round_number(double value) {
    const double unit = std::pow(10.0, std::floor(std::log10(value)));
    return unit * (value <= unit ? 1 : value <= 2 * unit ? 2 : value <= 5 * unit ? 5 : 10);
}

/// measure(patch, uv) at a thousand or so places, in rising order.
template <class Measure>
std::vector<double> sampled(const PatchSet& set, const Measure& measure) {
    const std::size_t stride = set.patches().size() / 100 + 1;
    std::vector<double> values{0};
    for (std::size_t i = 0; i < set.patches().size(); i += stride) {
        for (int k = 0; k < 9; ++k) {
            const double value =
                measure(set.patches()[i], 0.1 + 0.4 * glm::dvec2(glm::ivec2(k % 3, k / 3)));
            values.push_back(std::isfinite(value) ? value : 0);
        }
    }
    std::sort(values.begin(), values.end());
    return values;
}

/// A few tight corners should not leave all the rest pale.
double usual_curvature(const PatchSet& set) {
    const auto values = sampled(set, [&](const Patch& patch, glm::dvec2 uv) {
        const SurfacePoint here = reference::evaluate(set, patch, uv);
        double mean = 0;
        for (const glm::dvec2 step : {glm::dvec2(1e-3, 0), {0, 1e-3}}) {
            const SurfacePoint there = reference::evaluate(set, patch, uv + step);
            const glm::dvec3 apart = there.position - here.position;
            mean += glm::dot(there.normal - here.normal, apart) / glm::dot(apart, apart) / 2;
        }
        return std::abs(mean);
    });
    return std::max(1.9 * values[values.size() / 2], 0.5 / set.bounds().diagonal());
}

/// At the middles of cells' diagonals.
double error_at_level(const PatchSet& set, std::uint32_t level) {
    const double cell = 1.0 / level;
    return sampled(
               set,
               [&](const Patch& patch, glm::dvec2 uv) {
                   const glm::dvec2 corner = glm::floor(uv / cell) * cell;
                   const SurfacePoint middle = reference::evaluate(set, patch, corner + cell / 2);
                   const glm::dvec3 ends = reference::evaluate(set, patch, corner).position +
                                           reference::evaluate(set, patch, corner + cell).position;
                   return std::abs(glm::dot(ends / 2.0 - middle.position, middle.normal));
               })
        .back();
}

}  // namespace

glm::vec3 Legend::colour_at(float share) const {
    const float place = std::clamp(share, 0.0F, 1.0F) * 4;
    const int below = std::min(static_cast<int>(place), 3);
    return glm::mix(colours[below], colours[below + 1], place - static_cast<float>(below));
}

std::string Legend::label(int place) const {
    return fmt::format("{:.3g}", std::lerp(low, high, place / 2.0));
}

Look live_look(Look asked, const Assembly& model) {
    const std::set<const PatchSet*> open =
        asked.open_edges ? open_sets(model) : std::set<const PatchSet*>();
    asked.open_lines = std::ranges::any_of(open, &PatchSet::is_trimmed);
    asked.open_edges = !std::ranges::all_of(open, &PatchSet::is_trimmed);
    asked.transparency |=
        asked.edges && has_colours(model, [](const glm::vec4& colour) { return colour.a < 0.99F; });
    return asked;
}

std::optional<Legend> legend_for(const Assembly& model, Mode mode, const Fineness& fineness,
                                 float pixels) {
    if (mode == Mode::curvature) {
        const double most = round_number(usual_curvature(*chief_part(model)));
        return Legend{"Mean curvature",
                      -most,
                      most,
                      false,
                      {{{0.13, 0.27, 0.66},
                        {0.42, 0.66, 0.89},
                        {0.94, 0.94, 0.92},
                        {0.96, 0.62, 0.38},
                        {0.76, 0.14, 0.16}}}};
    }
    if (mode != Mode::error) {
        return std::nullopt;
    }
    Legend legend{"Distance from the surface",
                  0,
                  fineness.tolerance,
                  false,
                  {{{0.15, 0.2, 0.52},
                    {0.1, 0.56, 0.7},
                    {0.42, 0.79, 0.45},
                    {0.98, 0.85, 0.25},
                    {0.9, 0.2, 0.15}}}};
    const double diagonal = bounds_of(model).diagonal();
    if (fineness.level > 0) {
        legend.high = round_number(
            std::max(error_at_level(*chief_part(model), fineness.level), 1e-5 * diagonal));
    } else if (fineness.tolerance == 0 && fineness.angle > 0) {
        legend.high = round_number(1e-3 * diagonal);
    } else if (fineness.tolerance == 0) {
        legend = {legend.title + ", in pixels", 0, pixels, true, legend.colours};
    }
    return legend;
}

}  // namespace patchloom::demo
