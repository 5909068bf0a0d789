// Jacobs, Ward and Pinkerton, NACA Report 460, 1933.
#include "patchloom/model/wing.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "core/failure.hpp"
#include "patchloom/core/limits.hpp"
#include "patchloom/spline/interpolate.hpp"

namespace patchloom {
namespace {

std::string naca_digits(std::string_view designation) {
    std::string digits;
    for (const unsigned char c : designation) {
        if (c != ' ' && c != '-' && c != '_') {
            digits.push_back(static_cast<char>(std::tolower(c)));
        }
    }
    digits.erase(0, digits.starts_with("naca") ? 4 : 0);
    if (digits.size() != 4 || digits.find_first_not_of("0123456789") != std::string::npos) {
        fail(ErrorCode::invalid_input, "a NACA section is named by four digits, as in NACA 2412");
    }
    return digits;
}

}  // namespace

Result<Airfoil> naca_airfoil(std::string_view designation, std::size_t points_per_side) {
    return guarded<Airfoil>([&] {
        const std::string digits = naca_digits(designation);
        const double camber = (digits[0] - '0') / 100.0;
        const double crest = (digits[1] - '0') / 10.0;
        const double thickness = std::stoi(digits.substr(2)) / 100.0;
        if (thickness == 0 || (camber > 0 && crest == 0)) {
            fail(ErrorCode::invalid_input, "NACA {} has {}", digits,
                 thickness == 0 ? "no thickness" : "camber, but no place for it");
        }
        if (points_per_side < 3 || points_per_side > limits::current(limits::Kind::patches)) {
            fail(ErrorCode::invalid_argument, "an airfoil has from 3 to {} points on each side",
                 limits::current(limits::Kind::patches));
        }
        Airfoil airfoil{"NACA " + digits, std::vector<glm::dvec2>(2 * points_per_side - 1)};
        std::size_t from_nose = 0;
        for (const double x : chebyshev_nodes(points_per_side)) {
            const double half =
                5 * thickness *
                (0.2969 * std::sqrt(x) - x * (0.1260 + x * (0.3516 - x * (0.2843 - x * 0.1015))));
            const double arm = x < crest ? crest : 1 - crest;
            const double off = (x - crest) / arm;
            const glm::dvec2 mean(x, camber * (1 - off * off));
            const glm::dvec2 up = glm::normalize(glm::dvec2(2 * camber * off / arm, 1));
            airfoil.points[points_per_side - 1 - from_nose] = mean + half * up;
            airfoil.points[points_per_side - 1 + from_nose++] = mean - half * up;
        }
        return airfoil;
    });
}

std::vector<Section> wing_sections(std::span<const Station> stations) {
    std::vector<Section> sections;
    for (const Station& station : stations) {
        const double sine = std::sin(glm::radians(station.twist));
        const double cosine = std::cos(glm::radians(station.twist));
        std::vector<glm::dvec3> points;
        for (const glm::dvec2& point : station.airfoil.points) {
            const double aft = point.x - station.pivot;
            const glm::dvec2 placed =
                station.offset +
                station.chord * glm::dvec2(station.pivot + cosine * aft + sine * point.y,
                                           cosine * point.y - sine * aft);
            points.emplace_back(placed.x, station.span, placed.y);
        }
        if (!points.empty() && points.front() != points.back()) {
            points.push_back(points.front());
        }
        sections.push_back({std::move(points), station.name});
    }
    return sections;
}

}  // namespace patchloom
