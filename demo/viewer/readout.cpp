#include "viewer/readout.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include <fmt/format.h>
#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "support/must.hpp"

namespace patchloom::demo {
namespace {

// In the order of their enumerations.
constexpr std::array surface_names{"Plane", "Cylinder",  "Cone",       "Sphere",
                                   "Torus", "Extrusion", "Revolution", "Free-form"};
constexpr std::array curve_names{"Line", "Circle", "Ellipse", "Free-form"};

/// Where a feature points, and where it is, as far as it has either.
struct Bearing {
    std::optional<glm::dvec3> direction{};
    bool is_normal = false;              ///< The direction is square to the feature.
    std::optional<glm::dvec3> centre{};  ///< Of something round, or the point itself.
    bool is_on_axis = false;             ///< The centre may be anywhere along the direction.
};

class Writer {
public:
    Writer(const cad::Inspector& inspector, const Assembly& model)
        : inspector_(inspector),
          unit_(model.metres_per_unit == 1e-3 ? " mm"
                : model.metres_per_unit == 1  ? " m"
                                              : ""),
          noise_(1e-8 * bounds_of(model).diagonal()) {}

    void add(const std::string& name, const std::string& value = {}) {
        made.rows.push_back({name, value});
    }

    /// `power` is 1 for a length, 2 for an area and 3 for a volume.
    void add(const std::string& name, double value, int power = 1) {
        const bool has_power = power > 1 && !unit_.empty();
        add(name, fmt::format("{:.6g}{}{}", power == 1 ? cleaned(value) : value, unit_,
                              !has_power   ? ""
                              : power == 2 ? "²"
                                           : "³"));
    }

    void add(const std::string& name, const glm::dvec3& point) {
        add(name, fmt::format("{:.6g}, {:.6g}, {:.6g}", cleaned(point.x), cleaned(point.y),
                              cleaned(point.z)));
    }

    void add_angle(const std::string& name, double degrees) {
        add(name, fmt::format("{:.6g}°", degrees < 1e-6 ? 0 : degrees));
    }

    Bearing describe(const glm::dvec3& point) {
        add("Point", point);
        made.outlines.push_back({point});
        return {.centre = point};
    }

    Bearing describe(const cad::EdgeId& edge) {
        cad::EdgeFacts facts = must(inspector_.describe(edge));
        add("Edge", curve_names[static_cast<std::size_t>(facts.kind)]);
        add("Length", facts.length);
        add_radius(facts.radius);
        made.outlines.push_back(std::move(facts.points));
        if (!facts.axis) {
            return {};
        }
        const bool is_line = facts.kind == cad::CurveKind::line;
        return {facts.axis->direction, !is_line,
                is_line ? std::nullopt : std::optional(facts.axis->point)};
    }

    Bearing describe(const cad::FaceId& face) {
        using Kind = cad::SurfaceKind;
        const cad::FaceFacts facts = must(inspector_.describe(face));
        add("Face", surface_names[static_cast<std::size_t>(facts.kind)]);
        add_radius(facts.radius);
        if (facts.kind == Kind::torus) {
            add("Tube radius", facts.tube_radius);
        } else if (facts.kind == Kind::cone) {
            add_angle("Half angle", facts.half_angle);
        }
        add("Face area", facts.area, 2);
        for (const cad::EdgeId& edge : must(inspector_.edges_of(face))) {
            made.outlines.push_back(must(inspector_.describe(edge)).points);
        }
        if (!facts.axis) {
            return {};
        }
        const bool is_plane = facts.kind == Kind::plane;
        return {facts.kind == Kind::sphere ? std::nullopt : std::optional(facts.axis->direction),
                is_plane, is_plane ? std::nullopt : std::optional(facts.axis->point),
                !is_plane && facts.kind != Kind::sphere && facts.kind != Kind::torus};
    }

    void compare(const Bearing& a, const Bearing& b) {
        const bool have_directions = a.direction && b.direction;
        const glm::dvec3 first = a.direction.value_or(glm::dvec3(0));
        const glm::dvec3 second = b.direction.value_or(glm::dvec3(0));
        const double degrees = glm::degrees(
            std::atan2(glm::length(glm::cross(first, second)), std::abs(glm::dot(first, second))));
        if (have_directions) {
            add_angle("Angle", a.is_normal == b.is_normal ? degrees : 90 - degrees);
        }
        if (a.centre && b.centre && (a.direction || b.direction) &&
            (!a.is_on_axis || !b.is_on_axis || degrees < 1e-6)) {
            const glm::dvec3 apart = *b.centre - *a.centre;
            const glm::dvec3 axis = a.is_on_axis ? first : b.is_on_axis ? second : glm::dvec3(0);
            add("Between centres", glm::length(apart - glm::dot(apart, axis) * axis));
        }
    }

    Readout made;

private:
    [[nodiscard]] double cleaned(double length) const {
        return std::abs(length) < noise_ ? 0 : length;
    }

    void add_radius(double radius) {
        if (radius > 0) {
            add("Radius", radius);
            add("Diameter", 2 * radius);
        }
    }

    const cad::Inspector& inspector_;
    std::string unit_;
    double noise_;
};

/// The volume is that of the closed ones. Instances that are only moved or turned are measured
/// once.
cad::PartFacts sum_of(const cad::Inspector& inspector, const Assembly& model,
                      std::span<const std::uint32_t> parts) {
    std::map<std::pair<const PatchSet*, std::array<float, 3>>, cad::PartFacts> known;
    cad::PartFacts sum;
    for (const std::uint32_t number : parts) {
        const Part& part = model.parts[number];
        const auto scale = [&](int k) {
            return static_cast<float>(glm::length(part.placement[k]));
        };
        const auto [found, is_new] =
            known.try_emplace({part.patches.get(), {scale(0), scale(1), scale(2)}});
        const cad::PartFacts& own =
            is_new ? found->second = must(inspector.describe_part(number)) : found->second;
        sum.faces += own.faces;
        sum.area += own.area;
        sum.volume = own.volume ? std::optional(sum.volume.value_or(0) + *own.volume) : sum.volume;
    }
    return sum;
}

}  // namespace

std::string Readout::value_of(const std::string& name) const {
    const auto found = std::ranges::find(rows, name, &Row::name);
    return found == rows.end() ? "" : found->value;
}

Readout readout_of_parts(const cad::Inspector& inspector, const Assembly& model,
                         const std::string& name, std::span<const std::uint32_t> parts,
                         const std::optional<cad::FaceId>& face) {
    Writer writer(inspector, model);
    writer.add(name);
    if (face) {
        writer.describe(*face);
    }
    if (parts.size() > 1) {
        writer.add("Parts", std::to_string(parts.size()));
    }
    const cad::PartFacts facts = sum_of(inspector, model, parts);
    writer.add("Faces", std::to_string(facts.faces));
    writer.add("Area", facts.area, 2);
    if (facts.volume) {
        writer.add("Volume", *facts.volume, 3);
    } else {
        writer.add("Volume", "not closed");
    }
    return std::move(writer.made);
}

Readout readout_of_features(const cad::Inspector& inspector, const Assembly& model,
                            std::span<const cad::Feature> features) {
    Writer writer(inspector, model);
    std::vector<Bearing> bearings;
    for (const cad::Feature& feature : features) {
        bearings.push_back(
            std::visit([&](const auto& own) { return writer.describe(own); }, feature));
    }
    if (features.size() == 2) {
        const cad::Gap gap =
            writer.made.gap.emplace(must(inspector.gap_between(features[0], features[1])));
        writer.add("Between the two");
        writer.add("Distance", gap.distance);
        writer.add("Along x, y, z", glm::abs(gap.to - gap.from));
        writer.compare(bearings[0], bearings[1]);
    }
    return std::move(writer.made);
}

}  // namespace patchloom::demo
