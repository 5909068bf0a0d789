#include "cad/step/units.hpp"

#include <algorithm>
#include <numbers>

#include "core/strings.hpp"

namespace patchloom::cad::step {
namespace {

double factor_of_prefix(Cursor& si) {
    constexpr std::array<std::pair<std::string_view, int>, 16> prefixes{{{"exa", 18},
                                                                         {"peta", 15},
                                                                         {"tera", 12},
                                                                         {"giga", 9},
                                                                         {"mega", 6},
                                                                         {"kilo", 3},
                                                                         {"hecto", 2},
                                                                         {"deca", 1},
                                                                         {"deci", -1},
                                                                         {"centi", -2},
                                                                         {"milli", -3},
                                                                         {"micro", -6},
                                                                         {"nano", -9},
                                                                         {"pico", -12},
                                                                         {"femto", -15},
                                                                         {"atto", -18}}};
    const std::string prefix = si.is_unset() ? "" : si.enumeration();
    const auto known =
        std::ranges::find(prefixes, prefix, &std::pair<std::string_view, int>::first);
    if (known == prefixes.end() && !prefix.empty()) {
        si.refuse(fmt::format("has the unknown prefix '{}'", excerpt(prefix)));
    }
    // By one power, so that a millimetre is exactly 1.
    const int power = (prefix.empty() ? 0 : known->second) + (si.enumeration() == "metre" ? 3 : 0);
    return std::pow(10.0, power);
}

double size_of_unit(const File& file, Id id) {
    constexpr int most_conversions = 16;
    double size = 1;
    for (int i = 0; i < most_conversions; ++i) {
        const Entity unit = file[id];
        if (!unit.is(Type::conversion_based_unit)) {
            Cursor si = unit.as(Type::si_unit);
            return size * factor_of_prefix(si);
        }
        Cursor conversion = unit.as(Type::conversion_based_unit);
        // Many files round a degree to a few digits.
        if (lower_case(conversion.text()).starts_with("deg")) {
            return size * std::numbers::pi / 180;
        }
        Cursor measure = file[conversion.reference()].as(Type::measure_with_unit);
        size *= measure.real();
        id = measure.reference();
        if (!(size > 1e-18 && size < 1e18)) {
            unit.refuse("is a unit of no size");
        }
    }
    file[id].refuse("is a unit that is defined by itself");
}

}  // namespace

Units units_of(const File& file, Id id) {
    const Entity context = file[id];
    if (!context.is(Type::representation_context)) {
        context.refuse_as_not(name_of(Type::representation_context));
    }
    Units units;
    if (context.is(Type::global_unit_assigned_context)) {
        for (const Id unit : context.as(Type::global_unit_assigned_context).references()) {
            if (file.is(unit, Type::length_unit)) {
                units.length = size_of_unit(file, unit);
            } else if (file.is(unit, Type::plane_angle_unit)) {
                units.angle = size_of_unit(file, unit);
            } else if (file.is(unit, Type::representation_item)) {
                file[unit].refuse_as_not("unit");
            }
        }
    }
    if (context.is(Type::global_uncertainty_assigned_context)) {
        // It is only a hint, so a broken one is passed over.
        static_cast<void>(guarded<Done>([&] {
            for (const Id given :
                 context.as(Type::global_uncertainty_assigned_context).references()) {
                Cursor measure = file[given].as(Type::measure_with_unit);
                const double value = measure.real();
                if (const Id unit = measure.reference(); file.is(unit, Type::length_unit)) {
                    units.uncertainty =
                        std::max(units.uncertainty, value * size_of_unit(file, unit));
                }
            }
            return Done{};
        }));
    }
    return units;
}

}  // namespace patchloom::cad::step
