#include "brep/step/units.h"

#include <array>
#include <cmath>
#include <numbers>

#include "brep/step/chains.h"
#include "brep/step/syntax/parameters.h"

namespace unmill::step {
namespace {

enum class Quantity { length, angle, other };

struct Unit {
    Quantity quantity = Quantity::other;
    double size = 1;  ///< In millimetres or radians.
};

int exponent_of(Parameters& prefix) {
    constexpr std::array<std::pair<Keyword, int>, 16> exponents{{{"EXA"_kw, 18},
                                                                 {"PETA"_kw, 15},
                                                                 {"TERA"_kw, 12},
                                                                 {"GIGA"_kw, 9},
                                                                 {"MEGA"_kw, 6},
                                                                 {"KILO"_kw, 3},
                                                                 {"HECTO"_kw, 2},
                                                                 {"DECA"_kw, 1},
                                                                 {"DECI"_kw, -1},
                                                                 {"CENTI"_kw, -2},
                                                                 {"MILLI"_kw, -3},
                                                                 {"MICRO"_kw, -6},
                                                                 {"NANO"_kw, -9},
                                                                 {"PICO"_kw, -12},
                                                                 {"FEMTO"_kw, -15},
                                                                 {"ATTO"_kw, -18}}};
    if (prefix.omitted()) return 0;
    const Keyword word = prefix.enumeration();
    for (const auto& [name, exponent] : exponents)
        if (name == word) return exponent;
    prefix.refuse("its prefix is none of the SI's");
}

Unit si_unit(Parameters parameters) {
    const int exponent = exponent_of(parameters);
    switch (parameters.enumeration()) {
        case "METRE"_kw: return {Quantity::length, std::pow(10.0, exponent + 3)};
        case "RADIAN"_kw: return {Quantity::angle, std::pow(10.0, exponent)};
        default: return {};
    }
}

/// Follows conversions down to an SI unit. Their names say nothing reliable, so only factors count.
Unit unit_of(const Records& records, const Record& named) {
    const Record* unit = &named;
    double factor = 1;
    for (int step = 0; step <= deepest_definition; ++step) {
        const int inherited = unit->is_complex ? 0 : 1;
        if (auto si = Parameters::of_part(records, *unit, "SI_UNIT"_kw)) {
            const Unit base = si_unit(si->skip(inherited));
            return {base.quantity, factor * base.size};
        }
        auto conversion = Parameters::of_part(records, *unit, "CONVERSION_BASED_UNIT"_kw);
        if (!conversion) return {};
        const Record& measure = conversion->skip(inherited + 1).reference();
        Parameters amount = Parameters::of_part(records, measure, "MEASURE_WITH_UNIT"_kw)
                                .value_or(Parameters(records, measure));
        factor *= amount.real();
        unit = &amount.reference();
    }
    refuse_chain(records, *unit);
}

/// Files give a degree to as few as five digits, which would open gaps on long cones.
double sharpened(double angle) {
    constexpr double degree = std::numbers::pi / 180, rounding = 1e-3;
    return std::abs(angle / degree - 1) < rounding ? degree : angle;
}

}  // namespace

std::optional<Units> units_of(const Records& records, const Record& context) {
    constexpr double most_extreme = 1e12;
    auto assigned = Parameters::of_part(records, context, "GLOBAL_UNIT_ASSIGNED_CONTEXT"_kw);
    if (!assigned) return {};
    std::optional<double> length;
    double angle = 1;
    for (const Record* named : assigned->skip(context.is_complex ? 0 : 2).references()) {
        const Unit unit = unit_of(records, *named);
        if (unit.quantity == Quantity::other) continue;
        if (!(unit.size > 1 / most_extreme && unit.size < most_extreme))
            records.refuse(*named, "the unit has an impossible size");
        if (unit.quantity == Quantity::length)
            length = unit.size;
        else
            angle = sharpened(unit.size);
    }
    return length ? std::optional(Units{*length, angle}) : std::nullopt;
}

}  // namespace unmill::step
