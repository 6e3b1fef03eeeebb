#include "views/design/relations/curved_wall.h"

#include <cmath>

#include "views/design/format/precision.h"

namespace unmill::design {
namespace {

/// Whether a formula is zero whatever its variables. One that is not will not be for values that have nothing
/// to do with each other, such as logarithms of primes.
bool is_always_zero(const Expression& formula) {
    std::map<std::string, double> values;
    const Dual value = formula.evaluate([&](const Reference& name) {
        const auto count = static_cast<double>(values.size() + 1);
        return Dual{values.emplace(name.text(), std::log(count * count + count + 41)).first->second};
    });
    return std::abs(value.value) <= grain;
}

}  // namespace

Entity curved_wall(const StrokeFormula& stroke, const Expression& way, bool is_revolved) {
    Entity wall{Entity::Kind::axis, {}, {0, 0, 1}};
    wall.bulge = way * (stroke.is_line() ? stroke.dy : stroke.diameter ? 1 : stroke.turn);
    if (stroke.is_line()) {
        if (stroke.is_upright) wall.radius = stroke.to[0];
    } else if (!is_revolved) {
        wall.point = {stroke.centre()[0], stroke.centre()[1], 0};
        wall.radius = stroke.radius();
    } else if (is_always_zero(stroke.centre()[0])) {
        wall.point[2] = stroke.centre()[1];
        wall.algebra = {Entity::Form::ellipsoid, std::vector(3, stroke.radius())};
    }
    return wall;
}

}  // namespace unmill::design
